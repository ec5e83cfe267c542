"""Why a case failed, and what to try."""

import math
from collections.abc import Sequence

import numpy as np

from deckrun.faults import Notice, Quantity
from deckrun.fields import Job
from ormef.blocks.block import Block
from ormef.blocks.rows import POSITION, Figures, as_matrix, span_of
from ormef.cautions.limit import Limit
from ormef.cautions.process import NEGATIVE_RECYCLE
from ormef.cautions.trays import NO_TRAY
from ormef.cautions.watch import notice
from ormef.original.stops import Reason, Stop
from ormef.quirks import CORRECTED, Quirks
from ormef.results import EFFECT_COLUMNS, STAGE_COLUMNS, SUMMARY_COLUMNS, UNIT_COST_COLUMNS, Row, Tables

MOST_EFFECTS_THAT_WORK = 7

_RESULTS = SUMMARY_COLUMNS | UNIT_COST_COLUMNS
_RESULTS_SPAN = span_of(_RESULTS)

# The results that are NaN because they are unknown, when a limit is passed.
_UNKNOWN = {
    "no_demisters": "product_salinity",
    "lost_salinity": "product_salinity",
    "reversed_pressure": "orifice_area",
}

_LOOPS = {
    Reason.NO_RECOVERY_STAGE: "the overall balance (TCVAL) leaves no recovery stage",
    Reason.NO_REJECT_STAGE: "the overall balance (TCVAL) leaves no reject stage",
    Reason.EFFECT_UNSETTLED: "the overall balance (TCVAL) does not converge",
    Reason.INLET_VAPOUR_UNSETTLED: "the inlet distillate's temperature (TCVAL) does not converge",
    Reason.STAGE_UNSETTLED: "the stage balance (GSC) does not converge",
    Reason.SHARES_UNSETTLED: "its share of the production (main loop) does not converge",
    Reason.TEMPERATURE_CROSS: "the temperatures cross (STAGEG)",
    Reason.COEFFICIENT_UNSETTLED: "the heat transfer coefficient (STAGEG) does not converge",
    Reason.HEATER_UNSETTLED: "the brine heater's coefficient (STAGEG) does not converge",
}


def explain_stop(stop: Stop, job: Job, tables: Tables, quirks: Quirks) -> Notice:
    """Which effect and loop failed, why, and what to try."""
    code = stop.reason.name.lower()
    if stop.reason == Reason.BLANK_RATIO:
        advice = "give a concentration ratio above 1, such as 2"
        return Notice(code, f"CR is blank or zero, so the original drops the case; {advice}")
    where = f"effect {stop.effect}" + (f", stage {stop.stage}" if stop.stage else "")
    return Notice(code, f"{where}: {_LOOPS[stop.reason]}: {{cause}}", cause=_cause(stop, job, tables, quirks))


def _cause(stop: Stop, job: Job, tables: Tables, quirks: Quirks) -> str:
    number, effect = stop.effect, tables.effects[stop.effect - 1]
    span = job["THS"][number - 1] - [*job["THS"], job["TBE"]][number]
    rise = effect["top_temperature"] - effect["tube_outlet_temperature"]
    is_unstable = quirks.blowdown_from_salt and job["E"] > MOST_EFFECTS_THAT_WORK
    # The rise is about the span over RS. Any other large rise is only the debris of a divergence.
    ratio = effect["performance_ratio"]
    if ratio < (1.0 if is_unstable else 1.15) and span <= rise < 1.5 * span / ratio:
        return Notice(
            "low_ratio",
            "the effect spans {span:.3g}, less than the {rise:.3g} by which its brine must be heated, "
            "so no such plant can exist; raise RS({number}) well above {least}",
            span=Quantity(span, "Δ°F"),
            rise=Quantity(float(rise), "Δ°F"),
            number=number,
            least=Quantity(1.0, "lb/kBtu"),
        )
    if is_unstable:
        return "the original's blowdown formula is unstable with this many effects; try --corrected"
    if stop.reason == Reason.NO_REJECT_STAGE:
        advice = f"give it more stages, ANS({number}), or a lower RS({number})"
        return advice + ("; or try --corrected" if quirks.loose_loops else "")
    if stop.reason in (Reason.TEMPERATURE_CROSS, Reason.COEFFICIENT_UNSETTLED):
        stage = tables.stages[sum(job["ANS"][: number - 1]) + stop.stage - 1]
        if stage["terminal_difference"] <= 0.0:
            return _explain_cross(stage, number, stop.stage > effect["recovery_stage_count"], job)
    if stop.reason == Reason.HEATER_UNSETTLED:
        return "check the heater's tubes and the steam temperature TS"
    if quirks.loose_loops:
        return f"try --corrected, or change RS({number}) or ANS({number}) a little"
    return f"check THS({number}), RS({number}) and ANS({number}), the salinities and the demister velocities"


def _explain_cross(stage: Row, number: int, in_reject: bool, job: Job) -> str:
    advice = f"lower RS({number}), or give the effect more stages or a wider span"
    if number == job["E"] and job["TOTALR"]:
        advice = f"{'raise' if in_reject else 'lower'} TOTALR or {advice}"
    return Notice(
        "temperature_cross",
        "the vapour, at {vapour:.2f}, is no hotter than the brine that it should heat to {brine:.2f}, "
        "so no such plant can exist; {advice}",
        vapour=Quantity(float(stage["vapour_temperature"]), "°F"),
        brine=Quantity(float(stage["tube_outlet_temperature"]), "°F"),
        advice=advice,
    )


def why_unbuildable(passed: Sequence[Limit], plant: Figures, quirks: Quirks) -> Notice | None:
    """What is wrong with a plant whose balances converged, if it is too wrong to have results.

    The original printed a plant with a negative flow or width, so only a corrected run fails it for that.
    """
    has_cost = math.isfinite(plant[POSITION["water_cost"]])
    for limit in passed if quirks == CORRECTED or not has_cost else ():
        if limit is NEGATIVE_RECYCLE or limit is NO_TRAY:
            return notice(limit, plant, impossible=True)
    if not has_cost:
        return Notice("overflow", "the cost (COST) is not a number; check the prices, heads and tube sizes")
    return None


def lost_results(block: Block) -> list[list[str]]:
    """For each case, the results that are not numbers. The items of cost are if their sum is."""
    first_effects, first_stages = zip(*block.starts[:-1], strict=True)
    lost: list[list[str]] = [[] for _ in block.jobs]
    for figures, first_rows, columns in (
        (block.figures[:, _RESULTS_SPAN], range(len(block.jobs)), _RESULTS),
        (as_matrix(block.effects), first_effects, EFFECT_COLUMNS),
        (as_matrix(block.stages), first_stages, STAGE_COLUMNS),
    ):
        if not (is_finite := np.isfinite(figures)).all():
            names = list(columns)
            for number, column in np.argwhere(~np.logical_and.reduceat(is_finite, first_rows)).tolist():
                lost[number].append(names[column])
    return lost


def find_overflow(names: Sequence[str], passed: Sequence[Limit]) -> Notice | None:
    """The first of a case's lost results that is not one that is known to be unknown."""
    if NO_TRAY in passed:  # whatever takes a root or a logarithm of its width is unknown
        return None
    unknown = [_UNKNOWN.get(limit.code) for limit in passed]
    for name in (name for name in names if name not in unknown):
        return Notice(
            "overflow", "{name} overflows; look for an input that is many powers of ten out", name=name
        )
    return None
