"""Kernels that find a number's *figure*: the digits which, added to the characters of a zero, print it.

In F8.3 a zero is ``0.000``, so the figure of 12.5 is 120500. In E12.3 it is ``0.000E+00``, and the figure
1250002. They give the digits that ``Edit.write`` gives, or else UNSURE: next to a rounding tie, and for NaN.
"""

import math

import numpy as np

from deckrun.kernels import lean_kernel
from deckrun.kernels.elementary import EXPONENT_BIAS, FRACTION_BITS, TO_WHOLE, TO_WHOLE_BITS, bits_of

BLANK, MINUS, PLUS, ZERO = b" -+0"
MOST_DIGITS = 15  # a longer figure is not exact, and must not be used
MOST_EXPONENT = 40
MOST_SHIFT = 63
POWERS_OF_TEN = np.array([float(f"1e{n}") for n in range(-MOST_SHIFT, MOST_SHIFT + 1)])
UNSURE = math.nan


@lean_kernel
def power_of_ten(exponent: int) -> float:
    return float(POWERS_OF_TEN[np.uint64(min(max(exponent, -MOST_SHIFT), MOST_SHIFT) + MOST_SHIFT)])


@lean_kernel
def rounded(scaled: float) -> float:
    """The nearest whole number, unless the roundings in scaling it, four at most, may have crossed a tie."""
    nearest = scaled + TO_WHOLE - TO_WHOLE
    return nearest if 0.5 - abs(scaled - nearest) > scaled * 5e-16 else UNSURE


@lean_kernel
def whole_part(magnitude: float) -> float:
    """It stays a float, which any processor can work on several at a time."""
    nearest = magnitude + TO_WHOLE - TO_WHOLE
    return nearest if nearest <= magnitude else nearest - 1.0


@lean_kernel
def figure_in_fixed(magnitude: float, decimals: int, scale: int) -> float:
    number, unit = rounded(magnitude * power_of_ten(decimals + scale)), power_of_ten(decimals)
    return number + 9.0 * unit * whole_part(number / unit)  # with a zero where the point is


@lean_kernel
def figure_in_exponential(magnitude: float, decimals: int) -> float:
    """Its last four digits are for ``E+00``, where the second may turn the plus into a minus."""
    # The binary exponent times log10(2), which is nearly 1233/4096, gives the decimal one or one less.
    binary_exponent = (bits_of(magnitude) >> FRACTION_BITS) - EXPONENT_BIAS
    exponent = (binary_exponent * 1233 >> 12) + 1 if magnitude else 0
    scaled = magnitude * power_of_ten(decimals - exponent)
    number = rounded(scaled)
    if number >= power_of_ten(decimals):
        number, exponent = rounded(scaled * 0.1), exponent + 1
    figure = number * 1e4 + (exponent if exponent >= 0 else (MINUS - PLUS) * 100 - exponent)
    return figure if abs(exponent) <= MOST_EXPONENT else UNSURE


@lean_kernel
def digits_of(number: float) -> int:
    """The eight digits of a number under 10⁸, a byte each. Each step halves every group of digits at once."""
    eight = bits_of(number + TO_WHOLE) - TO_WHOLE_BITS
    upper = eight * 109951163 >> 40  # these products and shifts divide by 10,000, by 100 and by 10
    fours = upper | (eight - upper * 10_000) << 32
    upper = fours * 10486 >> 20 & 0x7F0000007F
    twos = upper | (fours - upper * 100) << 16
    upper = twos * 103 >> 10 & 0x000F000F000F000F
    return upper | (twos - upper * 10) << 8
