import pytest
from hypothesis import given
from hypothesis import strategies as st

from geomkit.sheet.drawing.text import split_runs, text_width, wrap


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C1", "C[1]"),
        ("ψ0 = 15°", "ψ[0] = 15°"),
        ("R_min, s′_max, θ_доп", "R[min], s′[max], θ[доп]"),
        ("12 mm", "12 mm"),
        ("cam_v2 of DIN5480", "cam_v2 of DIN5480"),
    ],
)
def test_only_a_one_letter_symbol_takes_a_subscript(text, expected):
    assert "".join(f"[{t}]" if low else t for t, low in split_runs(text)) == expected


@given(st.text("Wi Щ\n", max_size=200), st.floats(5, 100))
def test_wrapping_loses_nothing_and_keeps_to_the_width(text, width):
    lines = wrap(text, 3.5, width)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert all(text_width(line, 3.5) <= width + 1e-5 for line in lines)
