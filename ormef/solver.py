"""From jobs to cases."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from deckrun.faults import Notice
from deckrun.fields import Job
from deckrun.kernels import in_engine, map_ahead
from deckrun.program import Options
from deckrun.results import EXTRAPOLATED, Case, Table
from ormef.blocks.block import Block, blocks_of
from ormef.blocks.designs import design_plants
from ormef.blocks.rows import as_matrix, span_of
from ormef.cautions import failures
from ormef.cautions.limit import Limit
from ormef.cautions.process import FROZEN_SEA
from ormef.cautions.watch import notices, watch_for
from ormef.fields import FIELDS
from ormef.money import escalate
from ormef.original.common import CARRIED
from ormef.original.stops import Reason, Stop
from ormef.quirks import CORRECTED, Quirks, quirks_of
from ormef.results import STAGE, SUMMARY_COLUMNS, UNIT_COST, UNIT_COST_COLUMNS, UNITS

ALL_UNITS = {name: field.unit for name, field in FIELDS.items()} | UNITS
STAGES_IN_A_BLOCK = 6000  # about 10 ms of compiled work

_SUMMARY, _UNIT_COSTS = span_of(SUMMARY_COLUMNS), span_of(UNIT_COST_COLUMNS)

# The stages' columns that are not computed when a limit is passed. The report prints the original's zeros.
_UNKNOWN = {
    "no_demisters": ("entrained_salt", "product_salinity"),
    "no_orifice_coefficient": ("orifice_area",),
}


class Detail(NamedTuple):
    """Where the report finds a case."""

    quirks: Quirks
    block: Block
    number: int
    stop: Stop | None
    is_unbuildable: bool  # so there is no report but the reason


def solve(jobs: Iterable[Job], options: Options) -> Iterator[Case]:
    quirks = quirks_of(options)
    design = in_engine(design_plants, options.engine, by_rows=True)
    common = None if quirks == CORRECTED or options.study else np.zeros(1, CARRIED)

    def fill(block: Block) -> Block:
        commons = np.zeros(len(block.jobs), CARRIED) if common is None else common
        tables = (block.plants, block.effects, block.stages, block.costs, commons)
        design(quirks, np.array(block.starts), block.stops, *tables)
        return block

    if options.engine == "compiled":
        # Corrected cases are slower, but take nothing from each other. A study's workers fill the cores.
        threads = 2 if common is None and not options.study else 1
        filled = map_ahead(fill, blocks_of(jobs, STAGES_IN_A_BLOCK), threads)
    else:
        filled = map(fill, blocks_of(jobs, 1))
    for block in filled:
        escalate(block)
        yield from _cases(block, quirks)


def _cases(block: Block, quirks: Quirks) -> Iterator[Case]:
    unit_costs = block.figures[:, _UNIT_COSTS].copy().view(UNIT_COST)
    lost, limits_passed = failures.lost_results(block), watch_for(quirks).passed(block.figures)
    summaries = block.figures[:, _SUMMARY].tolist()
    rows = zip(block.jobs, block.stops.tolist(), block.figures, limits_passed, strict=True)
    for number, (job, (reason, effect, stage), plant, passed) in enumerate(rows):
        tables, stop = block.tables_of(number), Stop(Reason(reason), effect, stage) if reason else None
        failure: Notice | None
        if stop:
            failure = failures.explain_stop(stop, job, tables, quirks)
        else:
            failure = failures.why_unbuildable(passed, plant, quirks)
        detail = Detail(quirks, block, number, stop, bool(failure) and quirks == CORRECTED)
        if lost[number] and not failure:
            failure = failures.find_overflow(lost[number], passed)
        case = Case(inputs=job, units=ALL_UNITS, detail=detail)
        if failure:
            case.status, case.message = "failed", failure
            case.warnings += notices([FROZEN_SEA] if FROZEN_SEA in passed else [], plant)  # a likely cause
        else:
            case.summary = _summary(summaries[number])
            case.tables = {
                "effects": tables.effects,
                "stages": _with_unknowns(tables.stages, passed),
                "costs": tables.costs,
                "unit_costs": unit_costs[number],
            }
            case.warn(notices(passed, plant))
        yield case


def _summary(figures: list[float]) -> dict[str, float]:
    summary = dict(zip(SUMMARY_COLUMNS, figures, strict=True))
    summary["effect_count"], summary["stage_count"] = (
        int(summary["effect_count"]),
        int(summary["stage_count"]),
    )
    summary[EXTRAPOLATED] = False
    return summary


def _with_unknowns(stages: Table, passed: list[Limit]) -> Table:
    if columns := [column for limit in passed for column in _UNKNOWN.get(limit.code, ())]:
        stages = np.frombuffer(as_matrix(stages).copy(), STAGE)  # numpy would copy it column by column
        for column in columns:
            stages[column] = math.nan
    return stages
