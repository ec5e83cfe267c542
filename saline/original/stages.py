"""Sweeps down the stages: the brine flashes, its vapour heats the coolant, and that takes tube area.

Each step is a loop of its own, so that the processor can work on several stages at once. For that, a loop
must count its stages by index, and use the inline ``exp`` and ``log``.
A stage's ``latent_heat`` is always that of its ``vapour_temperature``, so it is evaluated only once.
"""

from deckrun.kernels import fused_kernel, inline_log
from deckrun.results import Table
from saline.original.tubes import ovralu, size_recovery_tubes, size_reject_tubes
from saline.problem import Duty, Plant, Tube
from saline.quirks import Quirks
from saline.results import Record
from saline.water.chosen import Modern, brine_heat_capacity, elevation, latent_heat, water_heat_capacity

LANES = 8


@fused_kernel
def flash(modern: Modern, stage: Record, temperature: float, salinity: float) -> float:
    """How far brine that enters so is cooled, in °F, for each unit of it that flashes.

    The vapour's temperature and elevation are those of the last pass.
    """
    entering = brine_heat_capacity(modern, temperature, salinity)
    leaving = brine_heat_capacity(modern, stage["vapour_temperature"], stage["salinity"])
    drop: float = 2.0 * stage["latent_heat"] / (entering + leaving) - stage["boiling_point_elevation"]
    return drop


@fused_kernel
def reflash(modern: Modern, above: Record) -> float:
    """The heat that the distillate from above gives up for each degree that it cools, Btu/hr·°F."""
    heat: float = above["distillate_flow"] * water_heat_capacity(modern, above["vapour_temperature"])
    return heat


@fused_kernel
def heater_load(plant: Plant, design: Record, first_stage: Record, rise: float) -> float:
    """What it takes to heat the recycle brine by ``rise`` °F, Btu/hr."""
    capacity = brine_heat_capacity(plant.modern, first_stage["brine_temperature"], design["recycle_salinity"])
    load: float = rise * design["recycle_flow"] * capacity
    return load


@fused_kernel
def flash_first_stage(plant: Plant, design: Record, stage: Record) -> None:
    """The brine leaving stage 1, and from that the heater's load."""
    recycle, top = design["recycle_flow"], plant.top_temperature
    drop = stage["distillate_made"] * flash(plant.modern, stage, top, design["recycle_salinity"]) / recycle
    stage["brine_temperature"] = top - drop
    stage["brine_flow"] = recycle - stage["distillate_made"]
    stage["salinity"] = design["salt_flow"] / stage["brine_flow"]
    stage["boiling_point_elevation"] = elevation(plant.modern, top - drop, stage["salinity"])
    rise = design["terminal_difference"] + stage["boiling_point_elevation"] + drop
    design["heater_load"] = heater_load(plant, design, stage, rise)


@fused_kernel
def flash_brine(modern: Modern, stages: Table, first: int, end: int, salt_flow: float) -> None:
    temperature = stages[first - 1]["brine_temperature"]
    for index in range(first, end):
        above, stage = stages[index - 1], stages[index]
        made, flow = stage["distillate_made"], above["brine_flow"]
        stage["brine_flow"] = flow - made
        stage["salinity"] = salt_flow / (flow - made)
        stage["distillate_flow"] = above["distillate_flow"] + made
        temperature -= made / flow * flash(modern, stage, temperature, above["salinity"])
        stage["brine_temperature"] = temperature


@fused_kernel
def release_vapour(modern: Modern, stages: Table) -> None:
    """From each stage's brine to its vapour."""
    # The processor takes LANES stages at once, and any left over one by one. It is quicker to do some twice.
    whole = len(stages) - len(stages) % LANES
    for first, end in ((0, whole), (max(len(stages) - LANES, 0), len(stages) if whole < len(stages) else 0)):
        some = stages[first:end]
        for index in range(len(some)):
            stage = some[index]
            brine = stage["brine_temperature"]
            stage["boiling_point_elevation"] = lost = elevation(modern, brine, stage["salinity"])
            stage["vapour_temperature"] = brine - lost
        for index in range(len(some)):
            some[index]["latent_heat"] = latent_heat(modern, some[index]["vapour_temperature"])


@fused_kernel
def heat_coolant(
    modern: Modern, design: Record, stages: Table, first: int, end: int, flow: float, salinity: float
) -> None:
    """Each stage condenses its own vapour, and what flashes from the distillate of the stages above."""
    if first == 0:
        outlet = stages[0]["vapour_temperature"] - design["terminal_difference"]
    else:
        outlet = stages[first - 1]["coolant_temperature"] - stages[first - 1]["coolant_rise"]
    for index in range(first, end):
        stage = stages[index]
        vapour = stage["vapour_temperature"]
        heat = stage["distillate_made"] * stage["latent_heat"]
        difference = design["terminal_difference"]
        if index > 0:
            above = stages[index - 1]
            heat += reflash(modern, above) * (above["vapour_temperature"] - vapour)
            difference = vapour - outlet
            if difference <= 0.0:  # a later pass may yet mend it
                design["negative_stage"] = index + 1
                difference = difference if difference < 0.0 else 0.1
        stage["heat_flow"] = heat
        stage["coolant_temperature"] = outlet
        stage["terminal_difference"] = difference
        stage["coolant_rise"] = rise = heat / flow / brine_heat_capacity(modern, outlet, salinity)
        outlet -= rise


@fused_kernel
def size_condensers(stages: Table, tube: Tube, velocity: float, is_hot_end: bool) -> float:
    """Give each stage its area, and return their sum, ft²."""
    for index in range(len(stages)):
        stage = stages[index]
        rise, difference = stage["coolant_rise"], stage["terminal_difference"]
        narrow_end = difference if is_hot_end and index == 0 else abs(difference)
        stage["log_mean_difference"] = rise / inline_log((narrow_end + rise) / narrow_end)
        coefficient = ovralu(stage["coolant_temperature"], velocity, tube, stage["vapour_temperature"])
        stage["heat_transfer_coefficient"] = coefficient
        stage["area"] = stage["heat_flow"] / (coefficient * stage["log_mean_difference"])
    total = 0.0
    for index in range(len(stages)):
        total += stages[index]["area"]
    return total


@fused_kernel
def sweep_recovery(plant: Plant, duty: Duty, design: Record, stages: Table) -> None:
    """The stages that heat the recycle brine. Stage 1 has already flashed."""
    end, recycle = len(stages) - plant.reject_stages, design["recycle_flow"]
    design["negative_stage"] = 0
    stages[0]["distillate_flow"] = stages[0]["distillate_made"]
    flash_brine(plant.modern, stages, 1, end, design["salt_flow"])
    release_vapour(plant.modern, stages[:end])
    heat_coolant(plant.modern, design, stages, 0, end, recycle, design["recycle_salinity"])
    design["recovery_area"] = size_condensers(stages[:end], plant.tube, design["recovery_velocity"], True)
    size_recovery_tubes(plant.tube, duty, design, design["recovery_area"] / end)
    design["recovery_sweeps"] += 1
    if design["recovery_sweeps"] == 1:
        design["reject_velocity"] = design["recovery_velocity"]  # its first guess


@fused_kernel
def sweep_reject(plant: Plant, duty: Duty, quirks: Quirks, design: Record, stages: Table) -> None:
    """The stages that give their heat to sea water."""
    first, end = len(stages) - plant.reject_stages, len(stages)
    # QUIRK wrong_coolant: the sea water's rise is worked out from the recycle flow, about 3 % larger.
    flow = design["recycle_flow"] if quirks.wrong_coolant else design["sea_water_flow"]
    flash_brine(plant.modern, stages, first, end, design["salt_flow"])
    release_vapour(plant.modern, stages[first:])
    heat_coolant(plant.modern, design, stages, first, end, flow, plant.sea_salinity)
    design["reject_area"] = size_condensers(stages[first:], plant.tube, design["reject_velocity"], False)
    # QUIRK shrinking_tubes: tubes once shortened, even by a passing guess, never get their length back.
    if not quirks.shrinking_tubes:
        design["reject_tube_length"] = duty.reject_length
    size_reject_tubes(plant.tube, duty, design, design["reject_area"] / plant.reject_stages)
