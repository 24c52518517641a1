from geomkit import Construction

HOSTILE = '</script><script>alert(1)</script><img src=x onerror=alert(2)> {{7*7}} \\P %%c &amp; "'


def rocker_position(title="One position of a rocker"):
    c = Construction(title)
    with c.step("Draw the prime circle"):
        O = c.point(0, 0, label="O")
        prime = c.circle(O, c.parameter("R0", 50))
    with c.step("Swing the arm"):
        C = c.point(130, 0, label="C1")
        M = c.intersection(prime, c.circle(C, 120), left_of=(O, C), label="M1")
    with c.step("Measure"):
        c.distance(O, M, label="r")
        c.angle(O, C, M, label="ψ0")
    return c


def hostile():
    c = Construction(HOSTILE)
    with c.view("other"):
        c.circle((0, 0), 1)
    with c.view(HOSTILE, HOSTILE), c.step(HOSTILE):
        c.point(1, 2, label=HOSTILE)
    return c
