"""A sheet: panels in a frame, laid out once, and its files."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import get_args

from geomkit.errors import InputError
from geomkit.language import Lang, format_scale
from geomkit.sheet.drawing.shapes import Drawing
from geomkit.sheet.drawing.text import Text
from geomkit.sheet.dxf.sheet import dxf_bytes
from geomkit.sheet.frame import Frame, Paper, TitleBlock, draw_frame
from geomkit.sheet.layout import Layout, Panel, lay_out
from geomkit.sheet.render.pdf import pdf_bytes
from geomkit.sheet.render.png import png_bytes
from geomkit.sheet.render.svg import svg_bytes
from geomkit.units import Units, check_units


@dataclass(frozen=True, eq=False)
class Sheet:
    """Panels, in reading order, on paper that is chosen to suit them unless `paper` is given.

    `units` are those of the figures' coordinates. With `frame="none"` the page is cut to its
    content, as for a notebook.
    """

    panels: Sequence[Panel]
    title: TitleBlock | str = ""
    _: KW_ONLY
    frame: Frame = "eskd"
    paper: Paper | None = None
    lang: Lang = "en"
    units: Units = "mm"

    def __post_init__(self) -> None:
        check_units(self.units)
        for name, value, allowed in (
            ("frame", self.frame, get_args(Frame)),
            ("paper", self.paper or "A1", get_args(Paper)),
            ("lang", self.lang, get_args(Lang)),
        ):
            if value not in allowed:
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")

    @property
    def fits(self) -> bool:
        """Whether the panels can be laid out. If not, asking for anything else raises."""
        return self._attempt is not None

    @property
    def chosen_paper(self) -> Paper:
        return self._layout.paper

    @property
    def scales(self) -> dict[str, float]:
        """Each figure's scale, as paper over true size, by its `name` or else its title."""
        return {f.name or f.title: scale for f, scale in self._layout.scales.items()}

    @cached_property
    def drawing(self) -> Drawing:
        """Every line and text, in millimetres of paper. All the files show this."""
        _, page, style, cells, scales = self._layout
        data = TitleBlock(self.title) if isinstance(self.title, str) else self.title
        main = max((f for f in scales if f.to_scale), key=lambda f: f.size, default=None)
        scale = format_scale(scales[main], self.lang) if main else ""
        shapes = draw_frame(self.frame, page, data, scale, self.lang)
        for block, cell in cells:
            shapes += block.draw(cell, style)
        shown = (shape for shape in shapes if not isinstance(shape, Text) or shape.text.strip())
        return Drawing(*page, tuple(shown), data.title)

    def dxf(self) -> bytes:
        """The sheet as DXF. The same sheet always gives the same bytes."""
        return dxf_bytes(self.drawing)

    def pdf(self) -> bytes:
        """The sheet as PDF, at true size."""
        return pdf_bytes(self.drawing)

    def png(self, dpi: float | None = None) -> bytes:
        """The sheet as PNG: by default at 200 dpi on A4 and A3, falling to 100 on A1."""
        return png_bytes(self.drawing, dpi)

    def svg(self) -> bytes:
        """The sheet as SVG, at true size."""
        return svg_bytes(self.drawing)

    def _repr_svg_(self) -> str:
        return self.svg().decode()

    @property
    def _layout(self) -> Layout:
        if self._attempt is None:
            paper = self.paper or "A1"
            mend = "split it into several" if paper == "A1" else "choose larger paper"
            raise InputError(f"the sheet's content does not fit on {paper}: {mend}")
        return self._attempt

    @cached_property
    def _attempt(self) -> Layout | None:
        return lay_out(self.panels, self.paper, self.frame, self.lang, self.units)
