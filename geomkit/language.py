"""The two languages of sheets, reports and captions."""

from typing import Literal

Lang = Literal["en", "ru"]


def pick(lang: Lang, english: str, russian: str) -> str:
    """Return the wording for `lang`. Both stand side by side, so neither is forgotten."""
    return russian if lang == "ru" else english
