import ezdxf
import pytest


class Drawing:
    """A DXF document to draw in, through `space`; `save` gives its path."""

    def __init__(self, path, version="R2010", units=4):
        self.path = path
        self.document = ezdxf.new(version, setup=["linetypes"], units=units)
        self.space = self.document.modelspace()

    def rectangle(self, left, bottom, right, top, **attributes):
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        return self.space.add_lwpolyline(corners, close=True, dxfattribs=attributes)

    def lines(self, *points, **attributes):
        for index in range(1, len(points)):
            self.space.add_line(points[index - 1], points[index], dxfattribs=attributes)

    def save(self, **options):
        self.document.saveas(self.path, **options)
        return self.path


@pytest.fixture
def new_drawing(tmp_path):
    return lambda **options: Drawing(tmp_path / "деталь.dxf", **options)


@pytest.fixture
def drawing(new_drawing):
    return new_drawing()
