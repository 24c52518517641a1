import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from geomkit.errors import InputError
from geomkit.geometry import Circle, Line, Segment
from geomkit.sheet import (
    Angle,
    Column,
    Factor,
    Figure,
    Length,
    Limit,
    Mark,
    Notes,
    Plot,
    Radius,
    Row,
    Series,
    Sheet,
    Stroke,
    Table,
    TitleBlock,
)
from geomkit.sheet.drawing.shapes import Polyline, Round
from tests.sheet.checks import assert_tidy, texts_of, words_of
from tests.sheet.samples import every_panel


def disc(radius, title="disc", **options):
    return Figure([Stroke(Circle((0, 0), radius))], title, **options)


def outlines(sheet, kind):
    return [s for s in sheet.drawing.shapes if isinstance(s, kind) and s.pen.layer == "OUTLINE"]


def place_of(sheet, words):
    return next((text.x, text.y) for text in texts_of(sheet) if text.text == words)


@pytest.mark.parametrize("frame", ["eskd", "plain", "none"])
@pytest.mark.parametrize(("paper", "lang"), [(None, "ru"), ("A3", "en"), ("A1", "ru")])
def test_every_kind_of_panel_is_tidy(frame, paper, lang):
    assert_tidy(every_panel(frame=frame, paper=paper, lang=lang))


@pytest.mark.parametrize(
    ("radius", "scale", "stated"),
    [
        (70, 1, "Scale 1:1; μ_l = 0.001 m/mm"),
        (7, 10, "Scale 10:1; μ_l = 0.0001 m/mm"),
        (180, 0.4, "Scale 1:2.5; μ_l = 0.0025 m/mm"),
    ],
)
def test_the_largest_standard_scale_is_used_and_stated(radius, scale, stated):
    sheet = Sheet([disc(radius)])
    assert (sheet.chosen_paper, sheet.scales) == ("A4", {"disc": scale})
    assert outlines(sheet, Round)[0].radius == pytest.approx(radius * scale)
    assert stated in words_of(sheet)


def test_further_factors_follow_the_scale():
    figure = disc(10, scale=4, to_scale=False, factors=[Factor("φ", 0.1, "рад")])
    words = words_of(Sheet([figure], lang="ru"))
    assert "μ_φ = 0,025 рад/мм" in words
    assert "4:1" not in words


@pytest.mark.parametrize(("radius", "paper"), [(60, "A4"), (80, "A3"), (150, "A2"), (240, "A1")])
def test_the_smallest_paper_that_holds_the_content_is_chosen(radius, paper):
    assert Sheet([disc(radius, scale=1)]).chosen_paper == paper


def test_rows_and_columns_keep_their_panels_together():
    a, b, c = (disc(20, name, scale=1) for name in "abc")
    sheet = Sheet([Column([Row([a, b]), c])])
    (ax, ay), (bx, by), (_, cy) = (place_of(sheet, name) for name in "abc")
    assert ax < bx
    assert cy < min(ay, by) - 40


def test_a_window_cuts_curves_and_drops_points_outside():
    items = [Stroke(Line((0, 0), (1, 1))), Mark((1, 1), "in"), Mark((50, 50), "out")]
    sheet = Sheet([Figure(items, window=(0, 0, 4, 3), scale=20)])
    (diagonal,) = outlines(sheet, Polyline)
    assert np.ptp(diagonal.points, axis=0) == pytest.approx([60, 60])
    assert {text.text for text in texts_of(sheet)} & {"in", "out"} == {"in"}


def test_labels_with_no_room_are_left_out_and_counted():
    marks = [Mark((index / 100, 0), f"P{index}") for index in range(100)]
    sheet = Sheet([Figure([Stroke(Circle((0, 0), 60)), *marks])])
    shown = sum(text.text[1:].isdigit() for text in texts_of(sheet))
    assert 5 < shown < 100
    assert f"Labels left out for lack of room: {100 - shown}" in words_of(sheet)
    assert_tidy(sheet)


def test_a_crowded_series_is_labelled_evenly():
    marks = [Mark((n, 0), f"{n + 100}", degrees=270, series="axis") for n in range(101)]
    sheet = Sheet([Figure(marks, scale=1, to_scale=False)], frame="none")
    numbers = [text for text in texts_of(sheet) if text.text.isdigit()]
    assert [int(text.text) for text in numbers] == [*range(100, 195, 9), 200]
    assert len({round(text.y, 6) for text in numbers}) == 1


def test_a_label_keeps_off_the_lines_through_its_point():
    rays = [
        Stroke(Segment((0, 0), end)) for end in [(50, 0), (50, 50), (0, 50), (-50, 50), (-50, 0)]
    ]
    sheet = Sheet([Figure([*rays, Mark((0, 0), "O", degrees=90)])])
    assert place_of(sheet, "O")[1] < outlines(sheet, Polyline)[0].points[0, 1] - 3.5


def test_a_long_table_is_thinned_and_says_so():
    sheet = Sheet([Table(["n"], [[f"{n}."] for n in range(1, 243)], max_rows=30)])
    shown = [int(text.text[:-1]) for text in texts_of(sheet) if text.text[:-1].isdigit()]
    assert shown == [*range(1, 242, 9), 242]
    assert "One row in 9 is shown, of 242." in words_of(sheet)


def test_a_plot_puts_values_at_their_ticks_and_breaks_at_nan():
    series = Series([0, 90, 180, 270, 360], [0, 10, math.nan, -10, 0])
    sheet = Sheet([Plot([series], x_label="φ, °")])
    rising, falling = outlines(sheet, Polyline)
    assert rising.points[1, 0] == pytest.approx(place_of(sheet, "90")[0])
    assert falling.points[0, 1] == pytest.approx(place_of(sheet, "−10")[1] + 2.5 / 2)


def test_a_title_too_long_for_its_cell_is_cut_short():
    long = "Щ" * 40 + " word" * 400
    sheet = Sheet([disc(5)], TitleBlock(long, designation=long, author=long, organisation=long))
    assert "…" in words_of(sheet)
    assert_tidy(sheet)


words = st.text("WЩ i1_", max_size=30)
number = st.integers(-100, 100)
point = st.tuples(number, number)
radius = st.integers(1, 100)
item = st.one_of(
    st.builds(Mark, point, words),
    st.builds(Stroke, st.builds(Circle, point, radius), label=words, legend=words),
    st.builds(Stroke, st.builds(Line, point, st.tuples(radius, number)), label=words),
    st.builds(Length, point, point, words),
    st.builds(Radius, point, radius, words),
    st.builds(Angle, point, point, point, words),
)
values = st.lists(st.floats(-1e6, 1e6, width=32), min_size=3, max_size=3)
panel = st.one_of(
    st.builds(Figure, st.lists(item, max_size=12), words, note=words),
    st.builds(Notes, st.lists(words, max_size=4), words),
    st.builds(Table, st.tuples(words, st.tuples(words, words)), st.lists(st.tuples(words, words))),
    st.builds(
        Plot,
        st.lists(st.builds(Series, values, values, words), max_size=3),
        words,
        x_label=words,
        y_label=words,
        limits=st.lists(st.builds(Limit, number, words, st.booleans()), max_size=2),
    ),
)


@given(st.lists(panel, min_size=1, max_size=4), words, st.sampled_from(["eskd", "plain", "none"]))
def test_any_panels_make_a_tidy_sheet(panels, title, frame):
    assert_tidy(Sheet(panels, title, frame=frame))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Sheet([disc(500, scale=1)], paper="A3"), "does not fit on A3"),
        (lambda: Sheet([disc(1)], paper="B5"), "paper must be one of"),
        (lambda: Sheet([]), "at least one panel"),
        (lambda: Sheet([Row([])]), "at least one panel"),
        (lambda: Sheet([disc(1) for _ in range(21)]), "at most 20 panels"),
        (lambda: Sheet([Circle((0, 0), 1)]), "a panel is"),
        (lambda: Sheet([Figure([Circle((0, 0), 1)])]), "an item is"),
        (lambda: Sheet([Figure([Mark((math.nan, 0))])]), "not finite"),
        (lambda: Sheet([Figure([Stroke(Circle((0, 0), 1), "bold")])]), "role"),
        (lambda: Sheet([Figure([Mark((0, 0), colour="pink")])]), "colour"),
        (lambda: Sheet([disc(1, scale=0)]), "scale"),
        (lambda: Sheet([disc(1, window=(1, 1, 0, 0))]), "window"),
        (lambda: Sheet([Table(["a"], [["1", "2"]])]), "row 1"),
        (lambda: Sheet([Plot([Series([1, 2], [1])])]), "as many values"),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make().svg()
