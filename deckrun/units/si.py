"""Putting results and messages in SI."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from deckrun.faults import DeckError, Notice, Quantity
from deckrun.results import Case, Table, is_packed
from deckrun.units.table import SI, Conversion

SiUnits = Mapping[str, Conversion] | None
"""For output in SI, the program's additions to the table of units, which may be none. Otherwise None."""

_RowPlan = tuple[NDArray[np.intp], NDArray[np.float64], NDArray[np.float64]]  # columns, offsets and factors


def conversion_of(unit: str, own_units: SiUnits) -> Conversion | None:
    """How a unit goes into SI, or None if it is left alone."""
    if own_units is None or not unit:
        return None
    if listed := own_units.get(unit) or SI.get(unit):
        return listed
    from deckrun.units.own import worked_out

    return worked_out(unit)


def _quantity_in_si(own_units: Mapping[str, Conversion], quantity: Quantity) -> Quantity:
    to = conversion_of(quantity.unit, own_units)
    return Quantity(to.apply(quantity.value), to.unit, converted=True) if to else quantity


def message_in_si(message: str, own_units: SiUnits) -> str:
    """A warning or a failure with its quantities in SI. Plain text has none."""
    if own_units is None or not isinstance(message, Notice):
        return message
    return message.converted(partial(_quantity_in_si, own_units))


@contextmanager
def refusals_in(units: str, own_units: Mapping[str, Conversion]) -> Iterator[None]:
    """With ``units`` of si, a DeckError that is raised inside comes out in SI."""
    try:
        yield
    except DeckError as error:
        if units != "si":
            raise
        raise error.converted(partial(_quantity_in_si, own_units)) from None


class _Plan:
    """The conversions of one set of units, which all the cases of a stack share."""

    def __init__(self, units: Mapping[str, str], own_units: Mapping[str, Conversion]) -> None:
        self.by_name = {name: to for name, unit in units.items() if (to := conversion_of(unit, own_units))}
        self.units = {**units, **{name: to.unit for name, to in self.by_name.items()}}
        self._rows: dict[np.dtype[np.void], _RowPlan] = {}

    def values(self, named: Mapping[str, Any]) -> dict[str, Any]:
        by_name = self.by_name
        return {name: by_name[name].apply(v) if name in by_name else v for name, v in named.items()}

    def table(self, table: Table) -> Table:
        names = table.dtype.names or ()
        converted = self.by_name.keys() & names
        if not (converted and is_packed(table.dtype) and all(table.dtype[n].kind == "f" for n in converted)):
            table = table.copy()
            for name in converted:
                table[name] = self.by_name[name].apply(table[name])
            return table
        # All the columns at once is many times faster. The others, whole numbers among them, are not touched.
        chosen, offsets, factors = self._rows.get(table.dtype) or self._plan_row(table.dtype)
        values = np.ascontiguousarray(table).view(np.float64).reshape(len(table), len(names)).copy()
        values[:, chosen] = (values[:, chosen] + offsets) * factors
        return values.reshape(-1).view(table.dtype)

    def _plan_row(self, row_type: np.dtype[np.void]) -> _RowPlan:
        names = enumerate(row_type.names or ())
        columns = {at: self.by_name[name] for at, name in names if name in self.by_name}
        self._rows[row_type] = (
            np.array(list(columns)),
            np.array([to.offset for to in columns.values()]),
            np.array([to.factor for to in columns.values()]),
        )
        return self._rows[row_type]


@lru_cache(maxsize=16)
def _plan(units: tuple[tuple[str, str], ...], own_units: tuple[tuple[str, Conversion], ...]) -> _Plan:
    return _Plan(dict(units), dict(own_units))


def to_si(case: Case, own_units: Mapping[str, Conversion], *, to_run_again: bool = True) -> Case:
    """The case with its inputs, results and messages in SI. ``own_units`` are the program's additions.

    Its inputs remember what they were, unless they are only to be written out.
    """
    from deckrun.units.carried import remembering  # a listing does without

    plan = _plan(tuple(case.units.items()), tuple(own_units.items()))
    inputs = plan.values(case.inputs)
    for name in plan.by_name.keys() & inputs.keys() if to_run_again else ():
        inputs[name] = remembering(inputs[name], case.inputs[name], case.units[name])
    return replace(
        case,
        message=message_in_si(case.message, own_units),
        warnings=[message_in_si(warning, own_units) for warning in case.warnings],
        inputs=inputs,
        summary=plan.values(case.summary),
        tables={name: plan.table(table) for name, table in case.tables.items()},
        units=plan.units.copy(),
    )
