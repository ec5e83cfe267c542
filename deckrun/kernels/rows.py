"""Interpreting a kernel on lists of dicts in place of its tables: numpy's records are twice as slow."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from deckrun.results import Table


def on_dicts(interpreted: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Any:
    """Call ``interpreted``, to the same bits, and perhaps twice. A keyword is passed on as it is."""
    interpreted = partial(interpreted, **keywords)
    copies = {at: _as_dicts(each) for at, each in enumerate(arguments) if _is_table(each)}
    try:
        result = interpreted(*[copies.get(at, each) for at, each in enumerate(arguments)])
    except ArithmeticError:  # a dict keeps a constant as Python's float, which will not divide by zero
        return interpreted(*arguments)
    with np.errstate(all="ignore"):
        for at, rows in copies.items():
            arguments[at][:] = [tuple(row.values()) for row in rows]
    return result


def _is_table(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.names is not None


def _as_dicts(table: Table) -> list[dict[str, Any]]:
    # A column that is itself an array comes as a view, and the table must stay untouched.
    names = table.dtype.names or ()
    return [
        {
            name: np.float64(value) if type(value) is float else value
            for name, value in zip(names, row, strict=True)
        }
        for row in table.copy().tolist()
    ]
