"""Both meshes side by side, above the histograms of their least angles."""

import io

import numpy as np
from numpy.typing import NDArray

from geomkit.mesh.quality import GOOD_ANGLE
from geomkit.mesh.remeshing import Remeshed
from geomkit.mesh.surface import Surface, scatter

_PIXELS = 900
_COLUMN_INCHES, _HISTOGRAM_INCHES = 7.0, 2.0
_SAMPLE_STEP = 0.7  # in pixels: under 1/√2, so that every pixel of a face gets a sample
_TOWARDS_EYE = np.array([0.55, -0.65, 0.52])
_LIGHT = np.array([-0.35, 0.55, 0.76])  # in the viewer's frame: from above, on the left
_COLOURS = {"Before": (0.93, 0.72, 0.50), "After": (0.56, 0.76, 0.94)}


def comparison_png(source: Surface, result: Remeshed) -> bytes:
    from matplotlib.figure import Figure

    surfaces = source, result.surface
    images = list(map(_render, surfaces, _COLOURS.values()))
    heights = _COLUMN_INCHES * len(images[0]) / _PIXELS, _HISTOGRAM_INCHES
    figure = Figure(figsize=(2 * _COLUMN_INCHES, sum(heights) + 1), dpi=120, layout="constrained")
    columns = figure.subplots(2, 2, height_ratios=heights).T
    for (view, bars), (name, colour), surface, image in zip(
        columns, _COLOURS.items(), surfaces, images, strict=True
    ):
        angles = surface.angles.min(axis=1)
        view.imshow(image, origin="lower")
        view.set_axis_off()
        view.set_title(f"{name}: {len(angles):,} triangles, least angle {angles.min():.1f}°")
        shares = np.full(len(angles), 100 / len(angles))
        bars.hist(angles.clip(max=60), range(61), weights=shares, color=colour, edgecolor="0.3")
        bars.axvline(GOOD_ANGLE, color="0.3", linestyle="--")
        bars.set(xlabel="Least angle of a triangle, degrees", ylabel="Share, %", xlim=(0, 60))
        bars.spines[["top", "right"]].set_visible(False)
    figure.suptitle(f"Remeshed to h = {result.size:g}", fontweight="bold")
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()


def _render(surface: Surface, colour: tuple[float, float, float]) -> NDArray[np.uint8]:
    """A depth-buffered view. Sorting whole triangles, as matplotlib does, misplaces long ones."""
    eye = _TOWARDS_EYE / np.linalg.norm(_TOWARDS_EYE)
    right = np.cross([0, 0, 1], eye) / np.hypot(*eye[:2])
    frame = np.array([right, np.cross(eye, right), eye]).T
    seen = surface.vertices @ frame
    seen -= seen.min(axis=0)
    seen *= _PIXELS / seen[:, :2].max()
    seen[:, 2] *= 1e-3  # depth keeps its order, and no longer adds to the number of samples
    points, owners = scatter(seen[surface.triangles], _SAMPLE_STEP)
    column, row = points[:, :2].astype(int).T + 2
    depths = np.full((row.max() + 3, column.max() + 3), -np.inf)
    np.maximum.at(depths.ravel(), row * depths.shape[1] + column, points[:, 2])
    in_front = points[:, 2] == depths[row, column]
    nearest = np.full(depths.shape, -1)
    nearest[row[in_front], column[in_front]] = owners[in_front]
    light = 0.55 + 0.45 * np.abs(surface.normals @ frame @ _LIGHT)
    image = np.vstack([light[:, None] * colour, np.ones(3)])[nearest]
    image[(nearest != np.roll(nearest, 1, 0)) | (nearest != np.roll(nearest, 1, 1))] *= 0.45
    return np.asarray(255 * image.clip(max=1), dtype=np.uint8)
