"""Results as JSON or CSV. Each writer streams: it holds no case once it is written."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from deckrun.faults import DeckError
from deckrun.output.cells import RowForm
from deckrun.results import Case, Results, Table

JSON_SCHEMA = 1

_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def json_document(program: str, cases: Iterable[Case]) -> Iterator[bytes]:
    """One case a line. The units come last, when all of them are known."""
    yield f'{{"schema": {JSON_SCHEMA}, "program": "{program}", "cases": ['.encode()
    units: dict[str, str] = {}
    for number, case in enumerate(cases):
        units.update(case.units)
        yield b"".join([b",\n" if number else b"\n", *_json_case(case)])
    yield b'\n], "units": ' + _json({name: unit for name, unit in units.items() if unit}) + b"}\n"


def _json(value: object) -> bytes:
    """In ASCII, which reads the same whatever encoding a reader assumes."""
    import orjson

    try:
        text = orjson.dumps(value, default=plain, option=orjson.OPT_INDENT_2)
    except orjson.JSONEncodeError:  # a lone surrogate, a key that is no text, or a huge integer
        return json.dumps(plain(value), allow_nan=False).encode()
    # On one line, with a blank after each comma and colon: scripts look for '"status": "failed"'.
    text = b"".join(map(bytes.lstrip, text.replace(b",\n", b", \n").split(b"\n")))
    return text if text.isascii() else _NOT_ASCII.sub(_escaped, text.decode()).encode()


@lru_cache(maxsize=256)  # the same few names come in every case
def _json_text(text: str) -> bytes:
    return _json(text)


def _json_cell(value: object) -> bytes:
    return _json_text(value) if type(value) is str else _json(value)


def _escaped(match: re.Match[str]) -> str:
    return json.dumps(match[0])[1:-1]


def _json_case(case: Case) -> Iterator[bytes]:
    head = {
        "status": case.status,
        **({"message": case.message} if case.status == "failed" else {}),
        "warnings": case.warnings,
        "inputs": case.inputs,
        "summary": case.summary,
    }
    yield _json(head)[:-1] + b', "tables": {'
    for at, (name, table) in enumerate(case.tables.items()):
        yield b"%b%b: [" % (b", " if at else b"", _json_text(name))
        yield _json_form(table.dtype).text_of(table, [b"{"] + [b", {"] * (len(table) - 1))
        yield b"]"
    yield b"}}"


@lru_cache(maxsize=64)
def _json_form(row_type: np.dtype[np.void]) -> RowForm:
    names = enumerate(row_type.names or ())
    keys = {name: b"%b%b: " % (b", " if at else b"", _json(name)) for at, name in names}
    return RowForm(row_type, keys, b"}", _json_cell, b"null")


def table_rows(table: Table) -> list[Results]:
    names = table.dtype.names or ()
    return [dict(zip(names, map(plain, row), strict=True)) for row in table.tolist()]


def plain(value: Any) -> Any:
    """A value in Python's own types, with None for NaN and infinity."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return plain(value.tolist()) if hasattr(value, "tolist") else value


def csv_line(cells: Iterable[object]) -> bytes:
    """One row. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return (b",".join(map(_csv_cell, cells)) or b'""') + b"\n"


def _csv_cell(value: object) -> bytes:
    if isinstance(value, float):
        return float.__repr__(value).encode() if math.isfinite(value) else b""
    if isinstance(value, str):
        text = f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    elif type(value) in (int, bool):
        return str(value).encode()
    else:
        text = "" if (value := plain(value)) is None else str(value)
    if _NEEDS_QUOTES.search(text):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode(errors="replace")


def csv_summaries(names: Iterable[str], cases: Iterable[Case]) -> Iterator[bytes]:
    """One row a case."""
    names = list(names)
    yield csv_line(["case", "status", "message", *names])
    for number, case in enumerate(cases, 1):
        yield csv_line([number, case.status, case.message, *map(case.summary.get, names)])


def csv_table(name: str, cases: Iterable[Case]) -> Iterator[bytes]:
    """The rows of one table, case after case. A case with further columns gets a heading of its own."""
    columns: tuple[str, ...] = ()
    others: dict[str, None] = {}
    for number, case in enumerate(cases, 1):
        others.update(dict.fromkeys(case.tables))
        if name not in case.tables:
            continue
        table = case.tables[name]
        own_columns = table.dtype.names or ()
        if not set(own_columns) <= set(columns):
            columns = own_columns
            yield csv_line(["case", *columns])
        yield _csv_form(table.dtype, columns).text_of(table, [b"%d" % number] * len(table))
    if others and not columns:
        raise DeckError(f"--table {name}: the tables are {', '.join(others)}")


@lru_cache(maxsize=64)
def _csv_form(row_type: np.dtype[np.void], columns: tuple[str, ...]) -> RowForm:
    """Under the heading of ``columns``, of which the table may lack some."""
    before, commas = {}, b""
    for name in columns:
        commas += b","
        if name in (row_type.names or ()):
            before[name], commas = commas, b""
    return RowForm(row_type, before, commas + b"\n", _csv_cell, b"")
