"""An analysis as a table and as a picture."""

import io

import numpy as np

from constructions.cam.inverse.analysis import Analysis
from geomkit.files import csv_bytes

_STILL = 0.01  # of the greatest speed: a slower fall is a dwell's noise, not a return


def analysis_files(analysis: Analysis) -> dict[str, bytes]:
    columns = analysis.columns()
    rows = [list(columns), *np.transpose(list(columns.values())).tolist()]
    return {"analysis.csv": csv_bytes(rows), "analysis.png": _picture(analysis)}


def _picture(analysis: Analysis) -> bytes:
    from matplotlib.figure import Figure

    design, degrees, scale = analysis.design, np.degrees(analysis.phi), analysis.lift_scale
    unit = "°" if design.follower.kind == "oscillating" else design.units
    curves = {f"Lift, {unit}": scale * analysis.lift}
    if analysis.deviation is not None:
        curves[f"Deviation, {unit}"] = scale * analysis.deviation
    if design.follower.tip != "flat":
        curves["Pressure angle, °"] = np.degrees(analysis.pressure_angle)
    figure = Figure(figsize=(9, 1 + 2.3 * len(curves)), dpi=130, layout="constrained")
    plots = figure.subplots(len(curves), sharex=True, squeeze=False)[:, 0]
    for plot, (name, values) in zip(plots, curves.items(), strict=True):
        plot.plot(degrees, values, linewidth=1.2, label="From the profile")
        plot.set(ylabel=name, xlim=(0, 360), xticks=range(0, 361, 30))
        plot.grid(color="0.9")
        plot.spines[["top", "right"]].set_visible(False)
    if analysis.motion is not None:
        wanted = scale * analysis.motion.evaluate(analysis.phi)
        plots[0].plot(degrees, wanted, "--", color="0.2", linewidth=0.9, label="Design")
        plots[0].legend(frameon=False)
    if design.follower.tip != "flat":
        slope = np.gradient(analysis.lift)
        rise, back = (design.pressure_limit(kind) or np.nan for kind in ("rise", "return"))
        allowed = np.where(slope < -_STILL * np.abs(slope).max(), back, rise)
        plots[-1].plot(degrees, np.outer(allowed, [-1, 1]), "--", color="firebrick", linewidth=0.9)
    plots[-1].set_xlabel("Cam angle, °")
    figure.suptitle(" ".join(design.title.split())[:80], parse_math=False)
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()
