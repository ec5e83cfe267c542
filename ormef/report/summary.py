"""OUTNEW: the summary of a plant, its effects, its pumps and its costs.

Each line of names below is one printed line. ``zero`` stands where the original prints a variable to which
it gives no value.
"""

from typing import NamedTuple

import numpy as np

from deckrun.formats import Format
from deckrun.printer import Galley, Printer
from deckrun.results import Columns
from ormef.blocks.block import Block
from ormef.blocks.rows import PLANT, Matrix, as_matrix
from ormef.report import formats
from ormef.results import CAPITAL_ITEMS, EFFECT, EFFECT_COLUMNS, RUNNING_ITEMS, row_type

_PLANT = """
    zero zero recovery_area reject_area tube_sheet_cost stage_count
    G production BDEPH
    performance_ratio blowdown_flow HST
    stage_count steam_flow shown_width_factor
    CO AMODU COEFA
    CP ALEV shell_volume
    CR TSTH zero
    TS FREBD reactor_size
    TOE generator_size
    TBE SPL
    SH DOH heater_area
    RH DIH heater_length
    BIKTH heater_flow heater_tube_count
    VH heater_coefficient
"""
_EFFECT = """
    effect
    SE SR performance_ratio
    RE RSR recovery_ratio
    VE VR coolant_ratio
    BIKTE BIKTR top_temperature
    DOE DOR tube_outlet_temperature
    DIE DIR blowdown_temperature
    recovery_stage_drop reject_stage_drop coolant_temperature
    recovery_tube_flow reject_tube_flow blowdown_flow
    recovery_stage_count reject_stage_count production
    recovery_coefficient reject_coefficient recycle_flow
    recovery_area reject_area return_flow
    recovery_length reject_length
    recovery_tube_count reject_tube_count mean_difference
    mean_coefficient
"""
_HEADS = """
    SMALLE
    HD reject_height HH
    HBL HPR
    recovery_height
    delivery_head delivery_power
    makeup_head makeup_power
"""
_POWER_AND_UNIT_COSTS = """
    HBL blowdown_power
    HPR product_power
    deaerator_power
    total_power
    deaerator_per_flow pumps_per_flow electrical_price
    deaerator_per_power motors_per_power
    piping_per_flow intake_price site_per_flow
    SMA1 SMA2 A3
    A4 shell_per_volume buildings_per_flow
    sheets_per_stage
    chemicals_per_flow operation_per_flow maintenance_charge
    SMALLD SMALLB SMALLP
    evaporator_retubing_charge heater_retubing_charge RATEIN
    indirect_factor CAPF FACID
    ACACID
"""
_TOTALS = """
    annual_cost water_cost
    capital_cost capital_per_capacity capital_water_cost
    reactor_cost
    generator_cost
    retubing_cost retubing_water_cost
"""
_RECOVERY_TUBES, _REJECT_TUBES = "SE RE VE BIKTE DOE DIE", "SR RSR VR BIKTR DOR DIR"


def _joined(*statements: Format) -> Format:
    return Format("/".join(each.text for each in statements))


_OPENING = _joined(formats.SUMS, formats.PLANT, formats.HEATER)
_CLOSING = _joined(
    formats.POWER, formats.UNIT_COSTS, formats.CAPITAL_COSTS, formats.RUNNING_COSTS, formats.TOTALS
)

_OF_PLANTS = [Columns(PLANT, names) for names in (_PLANT, _HEADS, _POWER_AND_UNIT_COSTS, _TOTALS)]
_TUBES_OF_INNER, _TUBES_OF_COLDEST = (
    Columns(PLANT, f"{_RECOVERY_TUBES} {reject}") for reject in (_RECOVERY_TUBES, _REJECT_TUBES)
)
_EFFECT_AND_TUBES = row_type(EFFECT_COLUMNS | dict.fromkeys(f"{_RECOVERY_TUBES} {_REJECT_TUBES}".split(), ""))
_OF_EFFECTS = Columns(_EFFECT_AND_TUBES, _EFFECT)
_OF_RECYCLE_PUMPS = Columns(EFFECT, "effect recycle_head recycle_power")

# Among the three amounts of each item of cost: a running cost has no first, which is a direct cost.
_AMOUNTS = np.array(
    [n for n in range(3 * len(CAPITAL_ITEMS + RUNNING_ITEMS)) if n % 3 or n < 3 * len(CAPITAL_ITEMS)]
)


class Summaries(NamedTuple):
    """``effects`` and the two of pumps have a row for each effect of a block, and the rest for each case."""

    openings: Galley
    effects: Galley
    heads: Galley
    first_pumps: Galley
    further_pumps: Galley
    closings: Galley


def lay_out_summaries(block: Block) -> Summaries:
    openings, heads, rates, totals = (columns.of(block.plants) for columns in _OF_PLANTS)
    pumps = _OF_RECYCLE_PUMPS.of(block.effects)
    return Summaries(
        Galley(_OPENING, openings),
        Galley(formats.EFFECT, _effects(block)),
        Galley(formats.HEADS, heads),
        Galley(formats.FIRST_RECYCLE_PUMP, pumps),
        Galley(formats.FURTHER_RECYCLE_PUMP, pumps),
        Galley(_CLOSING, np.concatenate((rates, _amounts(block), totals), axis=1)),
    )


def _effects(block: Block) -> Matrix:
    """Only the coldest effect has the plant's reject tubes. The others' are recovery tubes, continued."""
    tubes = _TUBES_OF_INNER.of(block.plants).repeat([job["E"] for job in block.jobs], axis=0)
    tubes[[effect - 1 for effect, _ in block.starts[1:]]] = _TUBES_OF_COLDEST.of(block.plants)
    both = np.concatenate((as_matrix(block.effects), tubes), axis=1)
    return _OF_EFFECTS.of(np.frombuffer(both, _EFFECT_AND_TUBES))


def _amounts(block: Block) -> Matrix:
    amounts = as_matrix(block.costs)[:, -3:]  # they follow the item's name
    return amounts.reshape(len(block.jobs), -1).take(_AMOUNTS, axis=1)


def outnew(summaries: Summaries, block: Block, number: int, printer: Printer) -> None:
    first, end = block.starts[number][0], block.starts[number + 1][0]  # among the block's effects
    printer.paste(summaries.openings, number, number + 1)
    printer.paste(summaries.effects, first, end)
    printer.paste(summaries.heads, number, number + 1)
    printer.paste(summaries.first_pumps, first, first + 1)
    if end > first + 1:
        printer.paste(summaries.further_pumps, first + 1, end)
    else:  # the original's one statement has begun the next line by then
        printer.line(control="")
    printer.paste(summaries.closings, number, number + 1)
