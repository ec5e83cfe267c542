"""Roughly how long a set would take interpreted, so that an engine can be chosen."""

from deckrun.fields import Job
from deckrun.program import Options
from saline.fields import is_rating
from saline.original.adjust import own_point, row_count, stage_counts
from saline.problem import difference_for_economy, filled
from saline.quirks import quirks_of

SECONDS_A_STAGE = 0.7e-3  # over all the passes of a balance
RATING_SECONDS_A_STAGE = 0.8e-3
CORRECTED_SLOWDOWN = 2.5
BALANCES_A_TARGET = 5
SEARCH_DESIGNS, CORRECTED_SEARCH_DESIGNS = 25, 400
WANDERS_BELOW = 2.5  # °F: with a smaller terminal difference, a balance may use all its passes
WANDERING_SECONDS = 30.0


def workload(job: Job, options: Options) -> float:
    if is_rating(job):
        return float(job["NSTG"] * RATING_SECONDS_A_STAGE)
    quirks, job = quirks_of(job, options), filled(job)
    if options.study:
        smallest, stages = own_point(job)
    elif job["B"] and "steam_economy" not in job:
        smallest = job["ATTD"]
        stages = (
            SEARCH_DESIGNS * job["NSTG"] if quirks.stalling_search else CORRECTED_SEARCH_DESIGNS * job["NMAX"]
        )
    else:
        smallest, stages = job["TMIN"], row_count(job) * sum(stage_counts(job)) + job["NMIN"]
    if "steam_economy" in job:
        stages *= BALANCES_A_TARGET
        smallest = difference_for_economy(job, job["NMIN"] or job["NSTG"])
        if smallest > (job["TFBO"] - job["TSEA"]) / 4.0:  # it may be out of reach this way too
            smallest = 0.0
    seconds = stages * SECONDS_A_STAGE * (1.0 if quirks.loose_balance else CORRECTED_SLOWDOWN)
    return seconds + (WANDERING_SECONDS if smallest < WANDERS_BELOW else 0.0)
