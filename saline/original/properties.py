"""SALINE's own fits for steam, water and brine, in °F, psia and wt % of salt."""

from deckrun.kernels import fused_kernel, inline_exp, inline_log, log

CRITICAL_PRESSURE = 3206.1822  # psia
CRITICAL_TEMPERATURE = 647.27  # K
LN_10 = 2.3025851
KELVIN = 1.0 / 1.8  # in one °F. Dividing takes several times as long as multiplying
APPROACH = 0.7  # °F lost to incomplete flashing and to the demister


@fused_kernel
def psteam(temperature: float) -> float:
    """Vapour pressure of water."""
    kelvin = (temperature + 459.688) * KELVIN
    below = CRITICAL_TEMPERATURE - kelvin
    numerator = LN_10 * below * (3.2437814 + below * (0.00586826 + below * below * 1.1702379e-8))
    return CRITICAL_PRESSURE * inline_exp(-numerator / (kelvin + 0.21878462e-2 * kelvin * below))


def tsteam(pressure: float) -> float:
    """Saturation temperature of steam: ``psteam`` inverted by substitution, to 0.001 K."""
    decades = log(CRITICAL_PRESSURE / pressure) / log(10.0)
    kelvin = 350.0
    for _ in range(100):  # it takes about five
        before, below = kelvin, CRITICAL_TEMPERATURE - kelvin
        series = (below * below * 1.1702379e-8 + 0.00586826) * below + 3.2437814
        kelvin = CRITICAL_TEMPERATURE / ((decades * below * 0.21878462e-2 + decades) / series + 1.0)
        if abs(kelvin - before) < 0.001:
            break
    return kelvin * 1.8 - 459.688


@fused_kernel
def hsupst(pressure: float, temperature: float) -> float:
    """Enthalpy of steam, Btu/lb: that of the ideal gas, and a virial correction whose terms are b and f."""
    atmospheres = pressure * (1.0 / 14.696)
    kelvin = (temperature + 459.688) * KELVIN
    inverse = 1.0 / kelvin
    inverse_square = inverse * inverse
    density_squared = atmospheres * atmospheres * inverse_square
    ideal = 775.5963 + 0.63296 * kelvin + 0.162467e-3 * kelvin * kelvin + 20.569573 * inline_log(kelvin)
    b1 = 2641.62 * inverse * inline_exp(LN_10 * 80870.0 * inverse_square)
    b0 = 1.89 - b1
    f0 = 1.89 - b1 * (372420.0 * inverse_square + 2.0)
    b3 = 162460.0 * inverse
    b4 = 82.546 - b3
    b6 = b0 * b3 - 2.0 * f0 * b4
    b7 = 2.0 * f0 * 0.21828 * kelvin - (2.0 * f0 + b0) * 126970.0 * inverse
    higher_terms = 0.5 * b0 * density_squared * ((b4 + b7 * b0 * density_squared) * b0 - b6)
    return ideal + 0.043557 * (f0 * atmospheres + higher_terms)


@fused_kernel
def hsatl(t: float) -> float:
    """Enthalpy of boiling water at temperature ``t``, Btu/lb."""
    return (((t * 3.333334e-10 + 4.666663e-8) * t - 3.0833326e-5) * t + 1.0011833) * t - 31.92


@fused_kernel
def amda(temperature: float) -> float:
    """Latent heat of water, Btu/lb."""
    return hsupst(psteam(temperature), temperature) - hsatl(temperature)


@fused_kernel
def gamma(temperature: float, salinity: float) -> float:
    """Natural logarithm of the brine's activity coefficient."""
    constant = -0.26095438 + salinity * (-0.55744363e-1 + salinity * 0.35589404e-2)
    linear = 0.12154745e-3 + salinity * (0.64301725e-4 + salinity * 0.92009258e-5)
    quadratic = -0.15076632e-5 + salinity * (-0.39646057e-6 + salinity * -0.93361829e-8)
    return constant + temperature * (linear + temperature * quadratic)


@fused_kernel
def delbp(temperature: float, salinity: float) -> float:
    """How far the vapour is below the brine, °F: the boiling point elevation and ``APPROACH``.

    The report tabulates it from 77 to 572 °F and from 2 to 28 wt %.
    """
    rankine = temperature + 460.0
    osmotic = 1.0 + gamma(temperature, salinity) / 2.0
    return 0.681464e-3 * salinity * rankine * rankine * osmotic / amda(temperature) + APPROACH


@fused_kernel
def cpw(t: float) -> float:
    """Heat capacity of water at temperature ``t``, Btu/lb·°F."""
    # In two halves that do not wait for each other, since every stage waits for this.
    return (1.0011833 - 6.166652e-5 * t) + t * t * (1.3999989e-7 + 1.333333e-9 * t)


@fused_kernel
def cpb(temperature: float, salinity: float) -> float:
    """Heat capacity of brine, Btu/lb·°F."""
    return cpw(temperature) * (1.0 - salinity * (0.011311 - 0.00001146 * temperature))


@fused_kernel
def cuftsc(temperature: float, pressure: float, flow: float) -> float:
    """Volume flow of ``flow`` lb/hr of steam as an ideal gas, ft³/s."""
    return 10.731 / 64857.6 * (temperature + 460.0) * flow / pressure


@fused_kernel
def spgrv(concentration_ratio: float) -> float:
    """Specific gravity of brine that is so many times as salty as a sea of 3.5 wt %."""
    return ((concentration_ratio + 8.55) * concentration_ratio + 528.05) / 525.0
