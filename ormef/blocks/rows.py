"""A *plant row*: every figure of which a case has just one, all as floats.

So a block's plant rows are also one matrix, from which the limits and the report take whole columns.
"""

import numpy as np
from numpy.typing import NDArray

from deckrun.results import Table
from ormef.cautions.gauges import GAUGE_COLUMNS
from ormef.fields import FIELDS
from ormef.results import PER_GPM, SUMMARY_COLUMNS, UNIT_COST_COLUMNS

Matrix = NDArray[np.float64]
Figures = NDArray[np.float64]  # one plant row, by POSITION

CARD_COLUMNS = {name: field.unit for name, field in FIELDS.items() if not (field.repeated or field.optional)}

_PRINTED_COLUMNS = {
    "zero": "",
    "heading_recovery_ratio": "",
    "heading_coolant_ratio": "",
    "heading_blowdown_temperature": "°F",
    "heading_stage_count": "",
    "shown_width_factor": "",
    "heater_flow": "lb/hr",
    "reject_height": "ft",
    "recovery_height": "ft",
    "electrical_price": "$/kW",
    "intake_price": PER_GPM,
    "maintenance_charge": "1/yr",
    "capital_per_capacity": "$/(gal/day)",
    "capital_water_cost": "$/kgal",
    "retubing_water_cost": "$/kgal",
}

COMPUTED_COLUMNS = SUMMARY_COLUMNS | UNIT_COST_COLUMNS | _PRINTED_COLUMNS | GAUGE_COLUMNS

# The escalation is the case's dollars for one of 1965.
PLANT_COLUMNS = CARD_COLUMNS | {"escalation": ""} | COMPUTED_COLUMNS
PLANT = np.dtype([(name, float) for name in PLANT_COLUMNS])
POSITION = {name: position for position, name in enumerate(PLANT_COLUMNS)}


def span_of(columns: dict[str, str]) -> slice:
    """Where one of the groups of columns above stands in a plant row."""
    first = POSITION[next(iter(columns))]
    return slice(first, first + len(columns))


def as_matrix(table: Table) -> Matrix:
    """The same memory, with a float for each column. A count reads as a tiny float."""
    return np.ndarray((len(table), table.itemsize // 8), np.float64, table)
