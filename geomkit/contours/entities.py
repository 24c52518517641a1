"""Walking a drawing: into blocks, through the layer filter, counting what is passed over."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from geomkit.contours.document import ENTITY_LIMIT, too_many
from geomkit.contours.shapes import KINDS, UnusableError, curves_of
from geomkit.errors import GeometryError, InputError
from geomkit.geometry import Curve

if TYPE_CHECKING:
    from ezdxf.document import Drawing
    from ezdxf.entities.dxfentity import DXFEntity
    from ezdxf.entities.insert import Insert
    from ezdxf.math import Matrix44

DEPTH_LIMIT = 32  # of blocks within blocks; real drawings stay under ten

_BROKEN_LINE = re.compile("CENTER|DASH|HIDDEN|PHANTOM|DOT|DIVIDE|AXLED", re.IGNORECASE)


class Stroke(NamedTuple):
    """The curves of one entity, in order, and the layer that it shows on."""

    pieces: tuple[Curve, ...]
    layer: str


class _Parent(NamedTuple):
    """What an entity inherits from the block references around it."""

    matrix: Matrix44
    layers: tuple[str, ...]
    linetype: str


class Survey:
    """The strokes of a drawing's model space, and the count of the rest by reason."""

    def __init__(self, document: Drawing, wanted: Iterable[str]) -> None:
        from ezdxf.math import Matrix44

        self.strokes: list[Stroke] = []
        self.skipped: Counter[str] = Counter()
        self.layers: dict[str, str] = {}  # those in use, by their case-folded names
        self.notes: dict[str, None] = {}
        self._document = document
        self._wanted = {name.strip().casefold() for name in wanted}
        self._broken: list[Stroke] = []
        self._pieces = 0
        self._sizes: dict[str, int] = {}
        if self._size(document.modelspace(), ()) > ENTITY_LIMIT:
            raise InputError(f"with its blocks expanded it has {too_many()}")
        self._walk(document.modelspace(), _Parent(Matrix44(), ("0",), "CONTINUOUS"))
        if not self.strokes:  # a drawing that is all dashed means its dashes
            self.strokes = self._broken
        elif self._broken:
            self.skipped["dashed or centre lines"] = len(self._broken)

    def _size(self, entities: Iterable[DXFEntity], within: tuple[str, ...]) -> int:
        """Count the entities that expanding the blocks would give, without expanding them."""
        from ezdxf.entities.insert import Insert

        total = 0
        for entity in entities:
            if not isinstance(entity, Insert):
                total += 1
                continue
            name = entity.dxf.name
            if name in within or len(within) >= DEPTH_LIMIT:
                raise InputError(
                    f"block {name!r} contains itself, or lies more than {DEPTH_LIMIT} blocks deep"
                )
            if name not in self._sizes:
                self._sizes[name] = self._size(entity.block() or (), (*within, name))
            copies = max(entity.dxf.row_count, 1) * max(entity.dxf.column_count, 1)
            total += copies * (1 + self._sizes[name])
        return total

    def _walk(self, entities: Iterable[DXFEntity], parent: _Parent) -> None:
        from ezdxf.entities.insert import Insert

        for entity in entities:
            if not entity.dxf.is_supported("layer"):
                self.skipped[entity.dxftype()] += 1
                continue
            layer = parent.layers[-1] if entity.dxf.layer == "0" else entity.dxf.layer
            layers = (layer,) if parent.layers == ("0",) else (*parent.layers, layer)
            linetype = self._linetype(entity, layer, parent)
            if isinstance(entity, Insert):
                for matrix in self._placements(entity):
                    inner = _Parent(matrix @ parent.matrix, layers, linetype)
                    self._walk(entity.block() or (), inner)
            elif reason := self._reason_to_skip(entity, layers):
                self.skipped[reason] += 1
            else:
                self._take(entity, _Parent(parent.matrix, layers, linetype))

    def _placements(self, insert: Insert) -> Iterator[Matrix44]:
        block = insert.block()
        if block is None or (block.block is not None and block.block.is_xref):
            self.skipped["references to blocks that are not in the file"] += 1
        elif insert.dxf.invisible:
            self.skipped["hidden"] += 1
        else:
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                yield copy.matrix44()

    def _reason_to_skip(self, entity: DXFEntity, layers: tuple[str, ...]) -> str | None:
        names = {name.casefold(): name for name in map(_readable, layers)}
        self.layers.update(names)
        if self._wanted and not self._wanted & names.keys():
            return "on other layers"
        if entity.dxftype() not in KINDS:
            return entity.dxftype()
        if entity.dxf.invisible or (not self._wanted and any(map(self._is_hidden, layers))):
            return "hidden"
        return None

    def _is_hidden(self, name: str) -> bool:
        if name not in self._document.layers:
            return False
        layer = self._document.layers.get(name)
        return layer.is_off() or layer.is_frozen() or name.lower() == "defpoints"

    def _linetype(self, entity: DXFEntity, layer: str, parent: _Parent) -> str:
        name = str(entity.dxf.linetype).upper()
        if name == "BYLAYER" and layer in self._document.layers:
            return str(self._document.layers.get(layer).dxf.linetype)
        return parent.linetype if name == "BYBLOCK" else name

    def _is_broken(self, linetype: str) -> bool:
        if linetype in self._document.linetypes:
            return len(self._document.linetypes.get(linetype).simplified_line_pattern()) > 1
        return bool(_BROKEN_LINE.search(linetype))

    def _take(self, entity: DXFEntity, own: _Parent) -> None:
        layer = _readable(own.layers[-1])
        try:
            pieces = tuple(curves_of(entity, own.matrix))
        except UnusableError as reason:
            self.skipped[str(reason)] += 1
            return
        except GeometryError as error:
            raise InputError(
                f"a {entity.dxftype()} on layer {layer!r} (handle {entity.dxf.handle}): {error}"
            ) from None
        self._pieces += len(pieces)
        if self._pieces > ENTITY_LIMIT:
            raise InputError(f"counting each side of a polyline it has {too_many()}")
        if not pieces:
            self.skipped["of zero length"] += 1
            return
        if entity.dxftype() == "SPLINE" and not entity.dxf.n_control_points:
            self.notes[
                "a spline is given by fit points alone; between them it may differ from what "
                "your CAD program shows, so export control points for exact work"
            ] = None
        strokes = self._broken if self._is_broken(own.linetype) else self.strokes
        strokes.append(Stroke(pieces, layer))


def _readable(name: str) -> str:
    """Old files spell letters outside their code page as \\U+0416."""
    return re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda code: chr(int(code[1], 16)), name).strip()
