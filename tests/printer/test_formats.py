"""FORMAT output. The expected text is what gfortran 12 prints."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deckrun.formats import Format
from deckrun.printer import Galley, new_printer

GFORTRAN = [
    ("F8.3", [1.2345], "   1.234\n"),
    ("F8.2", [0.125], "    0.12\n"),
    ("F8.2", [0.375], "    0.38\n"),
    ("F5.0", [2.5], "   2.\n"),
    ("F5.0", [0.0], "   0.\n"),
    ("F8.3", [-0.0001], "  -0.000\n"),
    ("F4.3", [0.5], ".500\n"),
    ("F5.3", [-0.5], "-.500\n"),
    ("F5.2", [123.0], "*****\n"),
    ("F5.2", [99.996], "*****\n"),
    ("E16.8", [250000000.0], "  0.25000000E+09\n"),
    ("E16.8", [0.0], "  0.00000000E+00\n"),
    ("E16.8", [-1.5e-07], " -0.15000000E-06\n"),
    ("E11.5", [10.3], "0.10300E+02\n"),
    ("E11.5", [-10.3], "-.10300E+02\n"),
    ("E10.4", [0.99996], "0.1000E+01\n"),
    ("E9.4", [-1.0], "*********\n"),
    ("E12.4", [1e120], "  0.1000+121\n"),
    ("E12.4", [1e-120], "  0.1000-119\n"),
    ("1P,E12.4", [12345.678], "  1.2346E+04\n"),
    ("-1P,E12.4", [12345.678], "  0.0123E+06\n"),
    ("-3P,F10.0", [611062052.8], "   611062.\n"),
    ("-3P,F10.0", [2500.0], "        2.\n"),
    ("-6P,F8.3,0P,F8.3", [1234567.0, 1.5], "   1.235   1.500\n"),
    ("2P,F8.1", [0.1234], "    12.3\n"),
    ("-3P,I5", [12], "   12\n"),
    ("I4", [-123], "-123\n"),
    ("I3", [-123], "***\n"),
    ("F8.2", [math.nan], "     NaN\n"),
    ("F10.2", [math.inf], "  Infinity\n"),
    ("F8.2", [math.inf], "Infinity\n"),
    ("F5.2", [math.inf], "  Inf\n"),
    ("F10.2", [-math.inf], " -Infinity\n"),
    ("E16.8", [math.inf], "        Infinity\n"),
    ("E16.8", [math.nan], "             NaN\n"),
    ("' A',I2,3X,' B',I2", [1], " A 1    B\n"),
    ("I2,5X/I2,5X", [1, 2], " 1\n 2\n"),
    ("2I3", [1, 2, 3], "  1  2\n  3\n"),
    ("' H'/(I2,F5.1)", [1, 1.0, 2, 2.0], " H\n 1  1.0\n 2  2.0\n"),
    ("2(I2,'x'),'!'//", [1, 2], " 1x 2x!\n\n\n"),
    ("' IT''S'", [], " IT'S\n"),
]


@pytest.mark.parametrize("engine", ["python", "compiled"])
@pytest.mark.parametrize(("form", "values", "expected"), GFORTRAN)
def test_prints_what_gfortran_prints(form, values, expected, engine):
    printer = new_printer(True, engine)
    printer.write(Format(form), *values)
    assert printer.take().decode() == expected


@pytest.mark.parametrize("engine", ["python", "compiled"])
def test_carriage_control_is_obeyed(engine):
    printer = new_printer(False, engine)
    printer.write(Format("'1PAGE'/'0SKIP'//' NEXT',I2/'-TWO'"), 7)
    printer.line("café\nau lait")
    assert printer.take().decode() == "\fPAGE\n\nSKIP\n\nNEXT 7\n\n\nTWO\ncafé au lait\n"
    assert printer.take() == b""


def test_text_is_cut_or_padded_and_none_is_blank():
    assert Format("A4,A4,F5.1,I2").write("ab", "abcdef", None, 3) == "ab  abcd      3\n"


def test_bad_formats_are_refused():
    with pytest.raises(ValueError, match="cannot read"):
        Format("G12.4").write(1.0)
    with pytest.raises(ValueError, match="too many values"):
        Format("' ONLY TEXT'").write(1.0)


EVERY_EDIT = Format("F8.4,F16.0,F5.2,F4.3,E16.8,E11.5,E10.4,I4,-3P,F10.0,-6P,F11.3,1P,E12.4")
NEAR_TIES = st.builds(
    lambda n, power: (n + 0.5) * 10.0**power, st.integers(-99999, 99999), st.integers(-9, 4)
)
NEAR_POWERS = st.builds(lambda n, gap: 10.0**n * (1 - 10.0**-gap), st.integers(-22, 22), st.integers(3, 17))


@settings(max_examples=300)
@given(
    st.lists(st.floats() | st.floats(-1e4, 1e4) | NEAR_TIES | NEAR_POWERS, min_size=1, max_size=20),
    st.booleans(),
)
def test_both_engines_print_the_same_bytes(numbers, asa):
    rows = np.repeat(np.array(numbers)[:, None], 11, axis=1)
    printers = [new_printer(asa, engine) for engine in ("python", "compiled")]
    for printer in printers:
        printer.rows(EVERY_EDIT, rows)
    assert printers[0].take() == printers[1].take()


def test_both_engines_agree_at_every_power_of_two_and_in_the_column_of_control():
    numbers = np.array([[2.0**n * f] for n in range(-70, 70) for f in (1, 1.999)] + [[1000], [-100], [0.125]])
    for form in map(Format, ("E16.8", "I4", "F5.3,' X'", "'','0',F9.1", "1X,I1/' é'")):
        python, compiled = (new_printer(False, engine) for engine in ("python", "compiled"))
        python.rows(form, numbers)
        compiled.rows(form, numbers)
        assert python.take() == compiled.take()


def numbers_of_every_kind(chance, count):
    """Of all sizes, beside ties and powers of ten, short as if typed, and a few that are no numbers."""
    powers = 10.0 ** chance.integers(-45, 45, count)
    everyday = 10.0 ** chance.integers(-9, 17, count)
    kinds = [
        chance.uniform(0.1, 1, count) * powers,
        chance.uniform(0.1, 1, count) * everyday,
        (chance.integers(0, 10 ** chance.integers(1, 12, count)) + 0.5) / everyday,
        everyday * (1 - chance.choice([4, 5, 6], count) * 10.0 ** -chance.integers(1, 17, count)),
        chance.integers(0, 2000, count) / 10.0 ** chance.integers(0, 5, count),
        [0.0, math.nan, math.inf, 5e-324, 1.7e308, 2.0**51, 2.0**52 + 1, 1e15, 1e15 - 1, 1e8, 1e8 - 1],
    ]
    numbers = np.concatenate(kinds)
    return chance.permutation(numbers * chance.choice([1, 1, -1], len(numbers)))


@pytest.mark.parametrize("asa", [False, True])
@pytest.mark.parametrize(
    "edit",
    [
        *(
            "I1",
            "I2",
            "I9",
            "I16",
            "I20",
            "F2.0",
            "F3.1",
            "F8.3",
            "F9.7",
            "F10.8",
            "F16.0",
            "F17.6",
            "F24.18",
        ),
        *(
            "E7.1",
            "E8.1",
            "E14.8",
            "E15.8",
            "E18.11",
            "E22.14",
            "-6P,F11.3",
            "3P,F9.1",
            "-80P,F9.1",
            "2P,E12.4",
        ),
    ],
)
def test_a_long_table_is_the_same_in_both_engines(edit, asa):
    """Its fields touch, and the first begins in the column of control."""
    form, numbers = Format(f"{edit},{edit},'é',{edit}"), numbers_of_every_kind(np.random.default_rng(21), 200)
    python, compiled = (new_printer(asa, engine) for engine in ("python", "compiled"))
    for printer in (python, compiled):
        printer.rows(form, numbers.reshape(-1, 3))
    assert python.take() == compiled.take()


@pytest.mark.parametrize("engine", ["python", "compiled"])
def test_a_galley_gives_each_report_its_own_rows_among_other_statements(engine):
    galley = Galley(Format("'0STAGE',I3,F6.1"), np.array([[1, 0.25], [2, -1.5], [3, math.nan]]))
    plain, asa = new_printer(False, engine), new_printer(True, engine)
    for printer in (plain, asa):
        printer.write(Format("'1CASE',I2"), 7)
        printer.paste(galley, 1, 3)
        printer.line("END")
        printer.paste(galley, 2, 2)
        printer.paste(galley, 0, 1)
    assert plain.take() == b"\fCASE 7\n\nSTAGE  2  -1.5\n\nSTAGE  3   NaN\nEND\n\nSTAGE  1   0.2\n"
    assert asa.take() == b"1CASE 7\n0STAGE  2  -1.5\n0STAGE  3   NaN\n END\n0STAGE  1   0.2\n"


@pytest.mark.parametrize("engine", ["python", "compiled"])
def test_a_galley_is_cut_at_the_right_row_after_one_that_came_out_longer(engine):
    galley, printer = Galley(Format("I4"), np.array([[-100], [1000], [25]])), new_printer(False, engine)
    printer.paste(galley, 2, 3)
    printer.paste(galley, 0, 2)
    printer.paste(Galley(Format("A3,I2"), np.array([[1.5, 4], [2.5, 5]])), 1, 2)
    assert printer.take() == b" 25\n\n\n100\n\f000\n.5 5\n"


def test_a_number_within_a_few_bits_of_a_tie_is_rounded_as_its_exact_value_is():
    """Scaling it by a power of ten that a float does not hold exactly can take it across."""
    chance = np.random.default_rng(21)
    ties = (chance.integers(10**7, 2 * 10**7, 3000) + 0.5) * 10.0 ** chance.integers(-30, 20, 3000)
    numbers = np.column_stack([np.nextafter(ties, 0), ties, np.nextafter(ties, np.inf)])
    python, compiled = (new_printer(True, engine) for engine in ("python", "compiled"))
    for printer in (python, compiled):
        printer.rows(Format("3E16.8"), numbers)
    assert python.take() == compiled.take()
