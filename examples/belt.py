"""An open belt round two pulleys. Run it to get a dimensioned sheet and a player in out/."""

from geomkit import Construction


def belt_drive() -> Construction:
    c = Construction("Belt round two pulleys")
    with c.step("Draw the pulleys"):
        O1 = c.point(0, 0, label="O1")
        O2 = c.polar(O1, c.parameter("a", 150), 0, label="O2")
        c.segment(O1, O2, role="axis")
        small = c.circle(O1, c.parameter("r1", 25))
        large = c.circle(O2, c.parameter("r2", 55))
    with c.step("Draw the two outer tangents"):
        upper = c.common_tangent(small, large, side="left")
        lower = c.common_tangent(small, large, side="right")
        A, B = c.contact(upper, small, label="A"), c.contact(upper, large, label="B")
        C, D = c.contact(lower, large, label="C"), c.contact(lower, small, label="D")
    with c.step("Join the tangents and the arcs of contact"):
        round_large, round_small = c.trim(large, C, B), c.trim(small, A, D)
        belt = c.join([upper, round_large, lower, round_small], closed=True, role="outline")
    with c.step("Measure"):
        c.distance(O1, O2, label="a")
        c.distance(A, B, label="l")
        c.radius(small, label="r1")
        c.radius(large, label="r2")
        c.angle(A, O1, D, label="α1")
        c.length(belt, label="L")
    return c


if __name__ == "__main__":
    drive = belt_drive()
    print(f"The belt is {drive.measurements['L']:.2f} mm long.")
    for name in ("out/belt.dxf", "out/belt.html"):
        print("Wrote", drive.save(name))
