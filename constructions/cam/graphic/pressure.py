"""The pressure angle, measured on the drawing, and its diagram."""

from collections.abc import Sequence

from constructions.cam.graphic.diagrams import Scale, angle_scale, draw_axes, round_factor
from constructions.cam.graphic.followers import Station
from constructions.cam.graphic.task import UNDRAWN, Task
from geomkit.engine import CurveElement, Number, Role

_HEIGHT = 32.0  # of the largest ordinate, in millimetres of paper


def measure_pressure_angles(
    task: Task, stations: Sequence[Station], tangents: Sequence[CurveElement]
) -> list[Number]:
    """From the direction of rise to the normal; positive where the cam drives the follower up."""
    c, sense = task.c, task.mechanism.sense
    caption = task.say(
        "Measure the angle between the normal and the follower's direction of travel",
        "Измеряем угол между нормалью и направлением скорости толкателя",
    )
    angles = []
    with c.step(caption):
        for station, tangent in zip(stations, tangents, strict=True):
            travel = c.line_at(station.point, station.rise, base=station.guide, **UNDRAWN)
            normal = c.line_at(station.point, 90 * sense, base=tangent, **UNDRAWN)
            sides = (travel, normal)[::sense]
            label = f"θ{station.position.number}"
            angles.append(c.angle_between(*sides, signed=True, label=label, role=Role.UNDRAWN))
    return angles


def draw_pressure_diagram(task: Task, angles: Sequence[Number]) -> list[Scale]:
    c, across = task.c, angle_scale(task)
    limits = [task.design.pressure_limit(stroke.kind) or 0.0 for stroke in task.strokes]
    signed = [-x if s.kind == "return" else x for x, s in zip(limits, task.strokes, strict=True)]
    values = [0.0, *(angle.value for angle in angles), *signed]
    factor = round_factor(max(*map(abs, values), 1.0) / _HEIGHT)
    with c.step(task.say("Plot the measured angles", "Строим график угла давления")):
        draw_axes(task, 0, min(values) / factor, max(values) / factor, "θ")
        measured = iter(angles)
        numbered = set()
        for stroke, limit in zip(task.strokes, signed, strict=True):
            points = []
            for position in stroke.positions:
                foot = c.point(position.degrees / across.factor, 0, **UNDRAWN)
                points.append(c.polar(foot, next(measured) / factor, 90))
                if abs(points[-1].value.y) > 1e-6:
                    c.segment(foot, points[-1])
                if position.degrees not in numbered:
                    c.note(foot, str(position.number))
                    numbered.add(position.degrees)
            task.smooth(points, role=Role.OUTLINE)
            if limit:
                start, end = ((points[i].value.x, limit / factor) for i in (0, -1))
                c.segment(start, end, role=Role.ALERT)
                c.note(end, f"[θ] = {abs(limit):g}°")
    return [across, Scale("μ_θ", factor, "°")]
