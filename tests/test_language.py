import pytest

from geomkit import Construction, InputError
from geomkit.language import format_number, format_scale
from geomkit.units import format_length


def test_numbers_follow_the_language():
    assert format_number(-1.254, "ru", 2) == "−1,25"
    assert format_number(-0.001, "en", 2) == "0.00"
    assert format_number(100, "en", 2, trim=True) == "100"


@pytest.mark.parametrize(
    ("units", "value", "expected"),
    [("mm", 178.3221, "178.32"), ("m", 0.1783221, "0.17832"), ("mm", 0.001234, "0.00123")],
)
def test_lengths_keep_a_hundredth_of_a_millimetre_and_three_digits(units, value, expected):
    assert format_length(value, "en", units) == expected


def test_scales_are_ratios():
    assert [format_scale(scale, "ru") for scale in (2.5, 1, 0.4)] == ["2,5:1", "1:1", "1:2,5"]


@pytest.mark.parametrize("name", ["c.html", "c.steps.pdf", "c.svg"])
def test_an_unknown_language_is_not_taken_for_english(tmp_path, name):
    c = Construction()
    c.point(0, 0)
    with pytest.raises(InputError, match="en, ru, not 'RU'"):
        c.save(tmp_path / name, lang="RU")
