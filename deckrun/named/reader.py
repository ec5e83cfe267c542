"""Named cases: reading the TOML form of any program's input.

Keys at the top apply to every ``[[cases]]`` table; a file with no such table is one case.
A key inside a table has a dotted name, such as ``brine.flow``.
"""

import re
from collections.abc import Iterator
from typing import Any

from deckrun.faults import DeckError, Fault, Findings, Place, printable, suggest
from deckrun.fields import REFUSED, Field, Schema
from deckrun.inputs import Inputs
from deckrun.inputs.bare import bare_number_warning, doubt_lost_units
from deckrun.inputs.numbers import LONGEST_SHOWN
from deckrun.inputs.values import find_field, shown, typed_value
from deckrun.source import HEAD_LINES, Source
from deckrun.source.typography import plain_signs

SCHEMA_VERSION = 1
MOVE_UP = "move it above the first table"

_STRING_OR_ELSE = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')|[^"']+""")

TomlTable = dict[str, Any]
"""As tomllib gives it: no value has been checked yet."""


def parse(source: Source) -> TomlTable:
    """A TOML file's tables. Outside quotes, no-break spaces and Unicode minus signs are taken as ASCII."""
    if len(source.head) == HEAD_LINES:
        # A long file that is wrong at its top is refused before the rest is read.
        try:
            _parse_text(source.name, "\n".join([*source.head, ""]))
        except DeckError as error:
            if error.faults[0].place.where:
                raise
    return _parse_text(source.name, source.text())


def _parse_text(file: str, text: str) -> TomlTable:
    import tomllib

    from deckrun.named.limits import check_size

    check_size(file, text)
    if plain_signs(text) != text:
        text = _STRING_OR_ELSE.sub(lambda match: match[1] or plain_signs(match[0]), text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise DeckError([_syntax_fault(file, text, str(error))]) from None
    except MemoryError:
        pass  # what was read is let go only once we are out of this clause
    raise DeckError(f"{file}: is too large for the memory that there is; split it into smaller files")


def _syntax_fault(file: str, text: str, error: str) -> Fault:
    from deckrun.named.habits import hint_for

    match = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", error, re.DOTALL)
    if not match:
        return Fault(Place(file), f"not valid TOML: {error}")
    number, column = int(match[2]), int(match[3])
    line = text.split("\n")[number - 1]
    hint = "is the key given twice?" if "overwrite" in error else hint_for(line, column)
    place = Place(file, f"line {number}, column {column}", line, column, column)
    return Fault(place, f"not valid TOML: {match[1]}", hint)


def read_named(source: Source, fields: Schema, findings: Findings) -> Iterator[Inputs]:
    """Each case of a TOML file, with defaults filled in."""
    document = parse(source)
    pop_key(document, "program")
    version = pop_key(document, "schema")
    if version is not None and type(version) is not int:
        raise DeckError(f"{source.name}: schema is {shown(version)}; write schema = {SCHEMA_VERSION}")
    if version not in (None, SCHEMA_VERSION):
        raise DeckError(
            f"{source.name}: schema {shown(version)} is not one that this release reads; upgrade deckrun"
        )
    cases = pop_key(document, "cases")
    if cases is not None and not (isinstance(cases, list) and all(isinstance(c, dict) for c in cases)):
        raise DeckError(f"{source.name}: cases must be written as [[cases]] tables")
    if any(key.casefold() in ("case", "cases") and isinstance(v, list) for key, v in document.items()):
        raise DeckError(f"{source.name}: head every case with [[cases]], spelled just so")
    shared = Inputs(fields, source.name, findings)
    read_table(shared, document)
    tables: list[TomlTable] = cases or [{}]
    strays = _only_in_the_last(tables, fields)
    for number, table in enumerate(tables, 1):
        inputs = shared.branch()
        where = f"case {number}" if cases else ""
        read_table(inputs, table, where)
        if inputs.with_unit:
            doubt_lost_units(inputs)
        _refuse_strays(inputs, strays, number)
        fill_defaults(inputs, where)
        findings.stop_if_overwhelmed()
        yield inputs


def _only_in_the_last(tables: list[TomlTable], fields: Schema) -> list[Field]:
    """Required keys that only the last of several cases has, as when one is added at the file's end."""
    *others, last = tables
    keys = {key.casefold() for key in last} if others else set()
    for table in others:
        keys.difference_update(map(str.casefold, table))
    found = filter(None, (find_field(fields, key) for key in sorted(keys)))
    return [field for field in found if field.default is None and not field.optional]


def _refuse_strays(inputs: Inputs, strays: list[Field], case: int) -> None:
    """Each is blamed once, and not for every case that lacks it."""
    for name in (field.name for field in strays if field.name not in inputs.values):
        inputs.put(name, REFUSED, Place(inputs.file, f"case {case}"))
        if case == 1:
            hint = f"{name} fell into the last [[cases]] table; for all cases, {MOVE_UP}"
            inputs.findings.fault(inputs.place(name), "is missing", hint)


def pop_key(table: TomlTable, name: str) -> Any:
    """Remove a key in any letter case and return its value, or None."""
    return next((table.pop(key) for key in list(table) if key.casefold() == name), None)


def read_table(inputs: Inputs, table: TomlTable, where: str = "") -> None:
    """Put a table's values into ``inputs``, refusing unknown, repeated and mistyped keys."""
    seen = set()
    for typed, value in _flattened(inputs.fields, table, ""):
        inputs.findings.stop_if_overwhelmed()
        field, key = find_field(inputs.fields, typed), printable(typed[:LONGEST_SHOWN])
        if field is None or field.name in seen:
            place = Place(inputs.file, f"{where}, key {key}" if where else f"key {key}")
            if field:
                inputs.findings.fault(place, "is given twice, in different letter cases")
            else:
                inputs.findings.fault(place, "is not a known key", _likely_key(key, inputs.fields))
            continue
        seen.add(field.name)
        inputs.put(field.name, REFUSED, Place(inputs.file, where))
        try:
            inputs.values[field.name] = typed_value(field, value)
            inputs.note_unit(field.name, value if field.unit else None)
            if inputs.has_unit(field.name) and (doubt := bare_number_warning(field, value, {})):
                inputs.findings.warn(inputs.place(field.name), doubt)  # a list in which only some have one
        except ValueError as reason:
            inputs.findings.fault(inputs.place(field.name), str(reason))


def _likely_key(key: str, fields: Schema) -> str:
    """A key that is added at the end of a file belongs to whichever table is last."""
    if (item := re.fullmatch(r"(.+)[(\[]\d+[)\]]", key)) and find_field(fields, item[1]):
        return f"give the whole of {item[1]} here, or change one item with set"
    table, _, last_part = key.partition(".")
    if last_part and (find_field(fields, last_part) or last_part in ("program", "schema")):
        return f"{last_part} fell into the table [{table}]; {MOVE_UP}"
    homes = [name for name in fields if name.casefold().endswith(f".{(last_part or key).casefold()}")]
    if len(homes) == 1 and not suggest(table, {homes[0].partition(".")[0]}):
        return f"move it under [{homes[0].partition('.')[0]}]"
    return suggest(key, fields)


def _flattened(fields: Schema, table: TomlTable, prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict) and not prefix and not find_field(fields, key):
            yield from _flattened(fields, value, f"{key}.")
        else:
            yield prefix + key, value


def fill_defaults(inputs: Inputs, where: str = "") -> None:
    """Give absent fields their defaults, and refuse the case if one is required."""
    for name, field in inputs.fields.items():
        if name in inputs.values or field.optional:
            continue
        if field.default is None:
            inputs.put(name, REFUSED, Place(inputs.file, where))
            inputs.findings.fault(inputs.place(name), "is missing")
        else:
            inputs.put(name, field.default, Place(inputs.file, "default"))
            inputs.by_default |= {name}
