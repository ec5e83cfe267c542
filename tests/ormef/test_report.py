"""A block's reports are laid out all at once. Each must still show its own case, in the original's order."""

import re

import pytest

import ormef

ONE_EFFECT = {"E": 1, "THS": [250.0], "RS": [10.0], "ANS": [30], "RPE": 10.0}
CROWDED = {"UMAX": 3.0, "UALP": 2.0}
MESSAGE = re.compile(r"AREA DM IS GREATER THAN ADMMAX\. STAGE NO +(\d+) *(\d+\.\d{8})")


def reports(run):
    return run.listing().split("\fCASE")[1:]


def test_each_crowded_demister_is_told_in_its_own_report_from_the_coldest_effect_up(stack):
    all_crowded = {"UMAX": 0.05, "UALP": 0.04}
    run = ormef.run(stack({}, CROWDED, all_crowded, {}, all_crowded | ONE_EFFECT), engine="compiled")
    counts = []
    for case, report in zip(run.cases, reports(run), strict=True):
        stages = case.tables["stages"]
        crowded = [
            (str(stage["stage"]), f"{stage['demister_area_wanted']:.8f}")
            for effect in (3, 2, 1)
            for stage in stages[stages["effect"] == effect]
            if stage["demister_area_wanted"] > stage["demister_area_limit"]
        ]
        assert MESSAGE.findall(report) == crowded
        counts.append(len(crowded))
    assert counts[0] == counts[3] == 0 < counts[1] < counts[2] == 66


@pytest.mark.parametrize("engine", ["python", "compiled"])
def test_a_lone_recycle_pump_has_a_blank_line_under_it(stack, engine):
    """gfortran prints the original's statement so."""
    one, three = reports(ormef.run(stack(ONE_EFFECT, {}), engine=engine))
    assert re.search(r"\nRECYCLE PUMP EFFECT  1 .*\n\nBLOWDOWN PUMP", one)
    assert re.search(r"\nRECYCLE PUMP EFFECT  1 .*\n {21}2 .*\n {21}3 .*\nBLOWDOWN PUMP", three)


def test_each_report_names_its_own_cost_index(solve):
    cases = [{"cost_index": 500}, {}, {"cost_index": 800}]
    run = ormef.run({**solve().inputs, "cases": cases}, engine="compiled")
    assert [re.findall(r"COST INDEX OF +(\S+)", report) for report in reports(run)] == [
        ["500.0"],
        [],
        ["800.0"],
    ]


def test_a_failed_case_is_headed_by_the_ratio_that_it_asked_for(stack):
    run = ormef.run(stack({}, {"CASE": 7.0, "RPE": 12.5, "RS": [4.203, 6.726, 0.01]}), engine="compiled")
    assert [case.status for case in run.cases] == ["converged", "failed"]
    assert reports(run)[1].split()[:3] == ["7.", "RP", "12.50000"]


def test_an_unknown_column_is_listed_as_the_zeros_that_the_original_had(stack):
    run = ormef.run(stack({}, COEFA=0.0), engine="compiled")
    assert str(run.cases[0].tables["stages"]["orifice_area"][0]) == "nan"
    assert "NaN" not in run.listing()


def test_a_result_of_one_stage_that_overflows_fails_that_case_alone(solve):
    run = ormef.run({**solve().inputs, "cases": [{}, {"COEFA": 1e-320}, {}]}, engine="compiled")
    assert [case.status for case in run.cases] == ["converged", "failed", "converged"]
    assert run.cases[1].message.startswith("orifice_area overflows")
