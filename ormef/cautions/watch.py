"""Holding a block's cases against all the limits at once. Only a limit that is passed is put in words."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from string import Formatter

import numpy as np

from deckrun.faults import Notice, Quantity
from ormef.blocks.rows import PLANT_COLUMNS, POSITION, Figures, Matrix
from ormef.cautions import bugs, costs, process, trays, tubes
from ormef.cautions.limit import Limit
from ormef.quirks import Quirks

LIMITS = (
    *(*process.FLOWS, *process.TEMPERATURES, *process.SALT, *tubes.TUBES, *trays.TRAYS, *trays.ORIFICES),
    *(*costs.COSTS, *bugs.BITES),
)

SLACK = 1e-9  # relative: a value that is on its bound but for rounding has not passed it

# These are the same in SI, and the words supply them.
_UNSHOWN_UNITS = ("", "$", "$/yr", "1/yr")


class Watch:
    """Some limits, as arrays. A bound is a column plus a constant, one of which is zero."""

    def __init__(self, limits: Sequence[Limit]) -> None:
        self._limits = limits
        bounds = [limit.bound for limit in limits]
        self._columns = np.array([POSITION[limit.column] for limit in limits])
        self._bound_columns = np.array([POSITION[b if isinstance(b, str) else "zero"] for b in bounds])
        self._constants = np.array([0.0 if isinstance(bound, str) else bound for bound in bounds])
        self._signs = np.array([1.0 if limit.under is None else -1.0 for limit in limits])

    def passed(self, plants: Matrix) -> list[list[Limit]]:
        """For each plant row, the limits that it passes."""
        with np.errstate(all="ignore"):
            bounds = plants.take(self._bound_columns, axis=1) + self._constants
            excess = (plants.take(self._columns, axis=1) - bounds) * self._signs
            rows, positions = (excess > np.minimum(SLACK * abs(bounds), 1e300)).nonzero()
        found: list[list[Limit]] = [[] for _ in range(len(plants))]
        for row, position in zip(rows.tolist(), positions.tolist(), strict=True):
            found[row].append(self._limits[position])
        return found


@lru_cache(maxsize=64)
def watch_for(quirks: Quirks) -> Watch:
    """The limits that hold with these bugs kept."""
    kept = {"", *(name for name, is_kept in quirks._asdict().items() if is_kept)}
    return Watch([limit for limit in LIMITS if limit.quirk in kept])


def notices(passed: Sequence[Limit], plant: Figures) -> Iterator[Notice]:
    """A warning for each cause. One that stands for an impossibility is impossible too."""
    explained = [code for limit in passed for code in limit.explains]
    for limit in passed:
        if limit.code not in explained:
            yield notice(limit, plant, _is_impossible(limit, passed) if limit.explains else limit.impossible)


def _is_impossible(limit: Limit, passed: Sequence[Limit]) -> bool:
    return limit.impossible or any(
        _is_impossible(each, passed) for each in passed if each.code in limit.explains
    )


def notice(limit: Limit, plant: Figures, impossible: bool) -> Notice:
    parts: dict[str, object] = {}
    for name, position, constant, unit in _parts_of(limit):
        value = plant.item(position) + constant
        parts[name] = Quantity(value, unit) if unit else value
    return Notice(limit.code, limit.words, place=None, impossible=impossible, **parts)


@cache
def _parts_of(limit: Limit) -> list[tuple[str, int, float, str]]:
    """Each name in a limit's words, with the column and the constant that make its value, and its unit."""
    parts = []
    for name in {name for _, name, _, _ in Formatter().parse(limit.words) if name}:
        source = {"value": limit.column, "number": limit.column, "limit": limit.bound}.get(name, name)
        column, constant = (source, 0.0) if isinstance(source, str) else ("zero", source)
        unit = PLANT_COLUMNS[source if isinstance(source, str) else limit.column]
        parts.append(
            (name, POSITION[column], constant, "" if name == "number" or unit in _UNSHOWN_UNITS else unit)
        )
    return parts
