"""A mapping of inputs from Python, turned into a named case."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from os import PathLike, fspath
from typing import Any

from deckrun.faults import DeckError
from deckrun.fields import Field, Schema
from deckrun.inputs.numbers import read_typed, split_unit
from deckrun.inputs.values import find_field
from deckrun.named.values import toml_key, toml_value
from deckrun.program import Program
from deckrun.registry import installed
from deckrun.runner.deck import MAPPING
from deckrun.units.carried import as_typed

NAMES_THAT_TELL_A_PROGRAM = 6


def toml_lines(inputs: Mapping[str, object], expected: Program | None) -> Iterator[str]:
    """As a named case, a mapping is read and checked just as a file is."""
    given = {str(name): value for name, value in inputs.items() if value is not None}
    units = _take_units(given)
    program = given.pop("program", None) or _program_with(given, expected).name
    known = expected or installed().get(str(program))
    for name, value in {"program": program, **given}.items():
        try:
            typed = fspath(value) if isinstance(value, PathLike) else as_typed(value)
            typed = _as_in_toml(typed, name, known.fields if known else {}, units)
            yield f"{toml_key(name)} = {toml_value(typed)}\n"
        except (TypeError, ValueError) as reason:
            raise DeckError(f"{MAPPING}: key {name}: {reason}") from None
        except RecursionError:
            raise DeckError(f"{MAPPING}: key {name}: it is nested too deeply") from None


def _take_units(given: dict[str, Any]) -> dict[str, str]:
    """The key ``units``, to be looked up by a name as it is or folded. A model may have a number so named."""
    if isinstance(given.get("units"), str):
        raise DeckError(f'{MAPPING}: key units: give each name\'s, as {{"TBE": "degC"}} or as run.units')
    units = given.pop("units") if isinstance(given.get("units"), Mapping) else {}
    return {str(name).casefold(): unit for name, unit in units.items()} | dict(units)


def _as_in_toml(value: Any, name: str, fields: Schema, units: Mapping[str, str]) -> Any:
    """Each bare number gets its unit from ``units``. In Python it may be text, but not in TOML."""
    field = find_field(fields, name) or Field(name, "")
    if isinstance(value, dict):
        prefix = "" if name == "cases" else f"{name}."
        return {
            key: _as_in_toml(item, name if field.kind is dict else f"{prefix}{key}", fields, units)
            for key, item in value.items()
        }
    if isinstance(value, list):
        return [_as_in_toml(item, name, fields, units) for item in value]
    if isinstance(value, str) and field.kind is not str and not split_unit(value)[1]:
        with suppress(ValueError):
            value = read_typed(field, value)
    unit = units.get(name, units.get(name.casefold()))
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return f"{value} {unit}" if unit and is_number else value


def _program_with(inputs: Mapping[str, object], expected: Program | None) -> Program:
    """The program that knows the most of these names. A user's model may share a few with any."""
    cases = inputs.get("cases")
    first = cases[0] if isinstance(cases, list) and cases and isinstance(cases[0], Mapping) else {}
    names = {str(name).partition(".")[0].casefold() for name in (*inputs, *first)}
    known = {
        name: len(names & {key.partition(".")[0].casefold() for key in each.fields})
        for name, each in installed().items()
    }
    best, *others = sorted(known, key=known.__getitem__, reverse=True)
    is_alone = known[best] > max(map(known.__getitem__, others), default=0)
    if expected and not (is_alone and known[best] == len(names) >= NAMES_THAT_TELL_A_PROGRAM):
        return expected
    if not is_alone:
        raise DeckError(f'{MAPPING}: add "program", with one of {", ".join(installed())}')
    if expected and expected.name != best and expected.name in known:
        raise DeckError(f"{MAPPING}: these inputs are for {best}; try: {best}.run")
    return expected or installed()[best]
