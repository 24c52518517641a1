"""The two languages of sheets, reports and captions, and how each writes numbers."""

import math
from typing import Literal

from geomkit.errors import InputError

Lang = Literal["en", "ru"]


def pick(lang: Lang, english: str, russian: str) -> str:
    """Return the wording for `lang`. Both stand side by side, so neither is forgotten."""
    if lang not in ("en", "ru"):
        raise InputError(f"lang must be one of en, ru, not {lang!r}")
    return russian if lang == "ru" else english


def format_number(value: float, lang: Lang, decimals: int, *, trim: bool = False) -> str:
    """`value` with a true minus sign, and a decimal comma in Russian; `trim` drops end zeros."""
    text = f"{value:z.{max(decimals, 0)}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return text.replace("-", "−").replace(".", pick(lang, ".", ","))


def format_significant(value: float, lang: Lang, digits: int = 4) -> str:
    """`value` to so many significant digits, with no exponent."""
    magnitude = math.floor(math.log10(abs(value))) if value and math.isfinite(value) else 0
    return format_number(value, lang, digits - 1 - magnitude, trim=True)


def format_scale(scale: float, lang: Lang) -> str:
    """The scale as 2:1 or 1:2.5."""
    if scale >= 1:
        return f"{format_significant(scale, lang)}:1"
    return f"1:{format_significant(1 / scale, lang)}"
