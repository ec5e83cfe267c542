"""The line-printer report of a case: its messages, OUTNEW's summary and OUTPUT's stage tables."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from deckrun.fields import Job
from deckrun.inputs import dollars_per_1965_dollar
from deckrun.printer import Galley, Printer
from deckrun.results import Case, Columns, Passage
from ormef.blocks.block import Block
from ormef.blocks.rows import PLANT
from ormef.fields import MOST_EFFECTS
from ormef.original.stops import ORIGINAL_LIMIT, Reason, Stop
from ormef.quirks import CORRECTED, FAITHFUL, Quirks
from ormef.report import formats
from ormef.report.demisters import Message, lay_out_messages
from ormef.report.summary import Summaries, lay_out_summaries, outnew
from ormef.results import STAGE
from ormef.solver import Detail

# These loops could run for ever, so the original has no message for them.
_UNLIMITED_LOOPS = {
    Reason.INLET_VAPOUR_UNSETTLED: "TCVAL",
    Reason.STAGE_UNSETTLED: "GSC",
    Reason.SHARES_UNSETTLED: "MAIN",
    Reason.COEFFICIENT_UNSETTLED: "STAGEG",
    Reason.HEATER_UNSETTLED: "STAGEG",
}

_HEAT = """stage terminal_difference tube_salinity brine_inlet_salinity brine_outlet_salinity heat_load
    overall_coefficient inside_coefficient outside_coefficient log_mean_difference area length tube_count"""
_FLOW = """stage vapour_flow brine_outlet_flow distillate_outlet_flow vapour_temperature
    brine_inlet_temperature brine_outlet_temperature tube_inlet_temperature tube_outlet_temperature
    brine_vapour_volume product_vapour_volume"""
_TRAY = """stage vapour_velocity tray_loading tray_width residence_time pressure pressure_drop_available
    pressure_drop_required orifice_area temperature_loss vapour_path_loss"""
_DEMISTER = (
    "stage demister_area demister_pressure_drop demister_temperature_loss product_salinity demister_width"
)

_EFFECT_NUMBERS = np.arange(1.0, MOST_EFFECTS + 1).reshape(-1, 1)
_PAGES = (
    (Galley(formats.HEAT_PAGE, _EFFECT_NUMBERS), formats.HEAT_ROW, Columns(STAGE, _HEAT)),
    (Galley(formats.FLOW_PAGE, _EFFECT_NUMBERS), formats.FLOW_ROW, Columns(STAGE, _FLOW)),
    (Galley(formats.TRAY_PAGE, _EFFECT_NUMBERS), formats.TRAY_ROW, Columns(STAGE, _TRAY)),
    (Galley(formats.DEMISTER_PAGE, _EFFECT_NUMBERS), formats.DEMISTER_ROW, Columns(STAGE, _DEMISTER)),
)

_HEADING = Columns(
    PLANT,
    """CASE performance_ratio CR heading_recovery_ratio heading_coolant_ratio heading_blowdown_temperature
    heading_stage_count zero""",
)


class Layout(NamedTuple):
    """The figures of a whole block's reports, in the order in which they are printed."""

    headings: Galley
    cost_indexes: Galley
    messages: list[list[Message]]
    summaries: Summaries
    pages: list[tuple[Galley, Galley]]  # the top of the page for each effect, and a line for each stage


@lru_cache(maxsize=1)  # a block's cases are printed one after another
def _lay_out(block: Block) -> Layout:
    pages = [(tops, Galley(row, columns.of(block.stages))) for tops, row, columns in _PAGES]
    headings = Galley(formats.HEADING, _HEADING.of(block.plants))
    indexes = Galley(formats.COST_INDEX, np.array([[job.get("cost_index", 0.0)] for job in block.jobs]))
    return Layout(headings, indexes, lay_out_messages(block), lay_out_summaries(block), pages)


def report(case: Case | Passage, printer: Printer) -> None:
    assert isinstance(case, Case)  # all of ORMEF's report belongs to some case
    detail: Detail = case.detail
    quirks, block, number, stop, is_unbuildable = detail
    layout, job = _lay_out(block), block.jobs[number]
    if case.summary:
        printer.paste(layout.headings, number, number + 1)
    else:
        printer.write(formats.HEADING, job["CASE"], job["RPE"], *layout.headings.rows[number, 2:].tolist())
    if quirks != FAITHFUL:
        _name_mends(quirks, printer)
    if dollars_per_1965_dollar(job) != 1.0:
        printer.paste(layout.cost_indexes, number, number + 1)
    for galley, row in layout.messages[number]:
        printer.paste(galley, row, row + 1)
    if stop:
        _stop_message(stop, printer)
    elif is_unbuildable:
        printer.line(f"THIS PLANT CANNOT BE BUILT: {case.message.upper()}")
    else:
        outnew(layout.summaries, block, number, printer)
        output(layout.pages, job, block.starts[number + 1][1], printer)


def _name_mends(quirks: Quirks, printer: Printer) -> None:
    if quirks == CORRECTED:
        printer.write(formats.CORRECTED)
    else:
        printer.line(f"MENDED: {', '.join(name for name, kept in quirks._asdict().items() if not kept)}")


def _stop_message(stop: Stop, printer: Printer) -> None:
    if stop.reason == Reason.TEMPERATURE_CROSS:
        printer.write(formats.TEMPERATURE_CROSS, stop.effect, stop.stage)
    elif stop.reason in _UNLIMITED_LOOPS:
        printer.line(f"THIS CASE WILL NOT CONVERGE IN {_UNLIMITED_LOOPS[stop.reason]} (ADDED LIMIT)")
    elif stop.reason != Reason.BLANK_RATIO:
        printer.write(formats.WILL_NOT_CONVERGE, ORIGINAL_LIMIT)


def output(pages: list[tuple[Galley, Galley]], job: Job, end: int, printer: Printer) -> None:
    """Three pages an effect, coldest first, and a fourth if the case has demisters.

    ``end`` is where the case's stages end among those of its block.
    """
    wanted = pages[: 4 if job["UMAX"] and job["UALP"] else 3]
    for number in range(job["E"], 0, -1):
        start = end - job["ANS"][number - 1]
        for tops, lines in wanted:
            printer.paste(tops, number - 1, number)
            printer.paste(lines, start, end)
        end = start
