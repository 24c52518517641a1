"""The base of every design file's tables, and the wording of what is wrong with one."""

import difflib
import re
import reprlib
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from geomkit.errors import InputError
from geomkit.files import parse_number

FORMAT_VERSION = 1
LARGEST = 1e12  # beyond any machine in any unit, and its fourth power is still a float
SMALLEST = 1e-12
LONGEST_TEXT = 500
_SHOWN_ERRORS = 5


class KeyFault(ValueError):
    """Raised by a table's validator to blame one of the table's keys."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def _as_number(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"must be a number, not {str(value).lower()}")
    number = parse_number(value) if isinstance(value, str) else value
    if not isinstance(number, int | float):
        raise ValueError(f"must be a number, not {reprlib.repr(value)}")
    if number != number:
        raise ValueError("is NaN (not a number); give a finite number")
    if abs(number) > LARGEST:
        raise ValueError(f"must be a finite number no larger than {LARGEST:g}")
    return number


def _as_positive(value: object) -> object:
    number = _as_number(value)
    if isinstance(number, float) and 0 < number < SMALLEST:
        raise ValueError(f"must be at least {SMALLEST:g}, not {number:g}")
    return number


def _as_text(value: object) -> object:
    """A variant's number or a drawing's designation is often typed without quotes."""
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        return unicodedata.normalize("NFC", str(value))  # macOS may type й as two characters
    return value


Number = Annotated[float, BeforeValidator(_as_number)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_as_positive)]
NonNegative = Annotated[float, Field(ge=0), BeforeValidator(_as_number)]
Count = Annotated[int, BeforeValidator(_as_number)]
Text = Annotated[str, Field(max_length=LONGEST_TEXT), BeforeValidator(_as_text)]


def fold(word: str) -> str:
    """Return a key or a choice with its letter case and its kind of separator levelled."""
    return re.sub(r"[\s_–−-]+", "_", unicodedata.normalize("NFKC", word).strip().lower())


def suggestion(word: str, known: Iterable[str]) -> str | None:
    """Return the known word that `word` is most likely a slip for."""
    by_fold = {fold(name): name for name in known}
    close = difflib.get_close_matches(fold(word), by_fold, n=1, cutoff=0.6)
    return by_fold[close[0]] if close else None


def choose(word: str, choices: Iterable[str]) -> str:
    """Return the choice that `word` spells in any letter case, or raise with a suggestion."""
    by_fold = {fold(choice): choice for choice in choices}
    if fold(word) in by_fold:
        return by_fold[fold(word)]
    near = suggestion(word, by_fold.values())
    hint = f'; did you mean "{near}"?' if near else "."
    listed = ", ".join(f'"{choice}"' for choice in by_fold.values())
    raise ValueError(f"{reprlib.repr(word)} is not known{hint} The choices are {listed}")


class Table(BaseModel):
    """A frozen table of a design file. Keys and choices may be in any letter case."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _level_spelling(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        fields = cls.model_fields
        levelled = {}
        for written, value in data.items():
            key = written if written in fields else fold(str(written))
            if key in levelled:
                raise KeyFault(key, "is given twice, in different spellings; keep one")
            if key in fields and isinstance(value, str):
                value = _level_choice(key, value, fields[key].annotation)
            levelled[key] = value
        return levelled


class DesignFile(Table):
    """The top level of a design, which knows where it came from."""

    version: Annotated[Count, Field(ge=1)] = FORMAT_VERSION
    title: Text = ""

    _source: str = PrivateAttr("design")

    @classmethod
    def parse(cls, data: Mapping[str, Any], source: str) -> Self:
        """Return the design that `data` describes, or raise an InputError naming key and mend."""
        try:
            design = cls.model_validate(data)
        except ValidationError as error:
            raise InputError(_word_errors(cls, error, source)) from None
        design._source = source
        return design

    @property
    def source(self) -> str:
        """Where the design came from, as messages name it."""
        return self._source

    def fault(self, key: str, message: str) -> InputError:
        """Return the error to raise about a key, for faults that show only in solving."""
        return InputError(f"{self.source}: {key}: {message}")

    @model_validator(mode="before")
    @classmethod
    def _readable_version(cls, data: Any) -> Any:
        """Comes before the keys are looked at: a later format may have keys unknown here."""
        version = data.get("version") if isinstance(data, Mapping) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise KeyFault(
                "version", f"this geomkit reads format {FORMAT_VERSION}, not {version}; upgrade it"
            )
        return data


def _leaves(annotation: Any) -> list[Any]:
    """The plain types and Literals within a type hint."""
    arguments = get_args(annotation)
    if not arguments or get_origin(annotation) is Literal:
        return [annotation]
    return [leaf for argument in arguments for leaf in _leaves(argument)]


def _level_choice(key: str, value: str, annotation: Any) -> str:
    leaves = _leaves(annotation)
    choices = [c for leaf in leaves if get_origin(leaf) is Literal for c in get_args(leaf)]
    if not choices or not all(isinstance(choice, str) for choice in choices):
        return value
    if float in leaves and parse_number(value) is not None:
        return value
    try:
        return choose(value, choices)
    except ValueError as error:
        raise KeyFault(key, f"{error}{', or a number' if float in leaves else ''}") from None


def _inner_table(table: type[Table], key: str) -> type[Table] | None:
    for leaf in _leaves(table.model_fields[key].annotation):
        if isinstance(leaf, type) and issubclass(leaf, Table):
            return leaf
    return None


def all_keys(table: type[Table], prefix: str = "") -> list[str]:
    """Every key and table, dotted, as in `cam.rotation`."""
    keys = []
    for key in table.model_fields:
        keys.append(prefix + key)
        if inner := _inner_table(table, key):
            keys += all_keys(inner, f"{prefix}{key}.")
    return keys


def _word_errors(root: type[Table], error: ValidationError, source: str) -> str:
    details = error.errors(include_url=False)
    # A misspelt key is also a missing one; its suggestion says both.
    unknown = [item for item in details if item["type"] == "extra_forbidden"]
    by_place: dict[str, str] = {}
    for item in unknown or details:
        by_place.setdefault(*_word_error(root, item))
    lines = [
        f"{source}: {place}: {fault}" if place else f"{source}: {fault}"
        for place, fault in by_place.items()
    ]
    if len(lines) > _SHOWN_ERRORS:
        lines[_SHOWN_ERRORS:] = [f"and {len(lines) - _SHOWN_ERRORS} more"]
    return "\n".join(lines)


def _word_error(root: type[Table], item: ErrorDetails) -> tuple[str, str]:
    """Return the place, such as `motion[2].angle` counting from one, and the fault."""
    place = ""
    table: type[Table] | None = root
    for part in item["loc"]:
        if isinstance(part, int):
            place += f"[{part + 1}]"
        elif table and part in table.model_fields:
            place, table = f"{place}.{part}", _inner_table(table, part)
        elif table and item["type"] == "extra_forbidden" and part == item["loc"][-1]:
            return f"{place}.{part[:60]}".lstrip("."), _unknown_key(root, table, part)
    cause = item.get("ctx", {}).get("error")
    if isinstance(cause, KeyFault):
        place += f".{cause.key}"
    return place.lstrip("."), str(cause) if cause else _plain_fault(item)


def _unknown_key(root: type[Table], table: type[Table], key: str) -> str:
    here = list(table.model_fields)
    homes = {path.rpartition(".")[2]: path for path in reversed(all_keys(root))}
    if key not in homes and (near := suggestion(key, here)):
        return f'unknown key; did you mean "{near}"?'
    if near := suggestion(key, homes):
        home = homes[near].rpartition(".")[0]
        where = f"under [{home}]" if home else "at the top, before any table"
        return f'unknown key here; did you mean "{near}", {where}?'
    return f"unknown key. The keys here are {', '.join(here)}"


_FAULTS = {
    "missing": "is missing; add it",
    "greater_than": "must be more than {gt:g}, not {input}",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "less_than": "must be less than {lt:g}, not {input}",
    "less_than_equal": "must be at most {le:g}, not {input}",
    "int_from_float": "must be a whole number, not {input}",
    "literal_error": "must be {expected}, not {input}",
    "model_type": "must be a table of keys under a [heading], not {input}",
    "tuple_type": "must be a list, not {input}; a list of tables has [[double brackets]]",
    "string_type": "must be text in quotes, not {input}",
    "string_too_long": "is longer than the limit of {max_length} characters",
    "too_long": "has more than the limit of {max_length} entries",
    "too_short": "needs at least {min_length} entries",
    "bool_parsing": "must be true or false, not {input}",
    "bool_type": "must be true or false, not {input}",
}


def _plain_fault(item: ErrorDetails) -> str:
    if item["type"] not in _FAULTS:
        return item["msg"]
    return _FAULTS[item["type"]].format(input=reprlib.repr(item["input"]), **item.get("ctx", {}))
