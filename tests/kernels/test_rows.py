"""Interpreting by rows gives what numpy's records give."""

import math

import numpy as np
import pytest

from deckrun.kernels import in_engine, lean_kernel

ROW = np.dtype([("count", "i8"), ("x", "f8"), ("root", "f8"), ("history", "f8", 2)])


@lean_kernel
def take_roots(table, divisor):
    for index in range(len(table)):
        row = table[index]
        row["count"] += 1
        row["history"][0] += row["x"]
        row["root"] = row["x"] ** 0.5 / divisor
    return len(table)


@lean_kernel
def divide_by_a_stored_zero(table):
    table[0]["count"] += 1
    table[0]["history"][1] += 1.0
    table[0]["x"] = 0.0
    table[0]["root"] = 1.0 / table[0]["x"]


@pytest.mark.parametrize(("divisor", "root"), [(2.0, 1.5), (0.0, math.inf)])
def test_the_table_is_filled_in_and_arithmetic_never_raises(divisor, root):
    table = np.zeros(2, ROW)
    table["x"] = 9.0, -9.0
    assert in_engine(take_roots, "python", by_rows=True)(table, divisor) == 2
    assert table["count"].tolist() == [1, 1]
    assert table["history"].tolist() == [[9.0, 0.0], [-9.0, 0.0]]
    assert table["root"][0] == root and math.isnan(table["root"][1])


def test_a_second_try_starts_from_the_table_as_it_was():
    table = np.zeros(1, ROW)
    in_engine(divide_by_a_stored_zero, "python", by_rows=True)(table)
    assert (table["count"][0], table["root"][0], table["history"][0, 1]) == (1, math.inf, 1.0)


def test_a_number_may_be_given_by_keyword_as_in_the_compiled_engine():
    table = np.zeros(1, ROW)
    table["x"] = 9.0
    in_engine(take_roots, "python", by_rows=True)(table, divisor=2.0)
    assert table["root"].tolist() == [1.5]
