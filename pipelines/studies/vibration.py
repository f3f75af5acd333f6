"""Natural frequencies of the closed gate, dry and in its water, beside those that the user gives."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from ...fem.solution import Field
from ...fem.vibration.added_mass import acoustic_frequency
from ...fem.vibration.modes import NaturalMode, natural_modes, shape_field
from ...fem.vibration.motion import motion_of
from ...fem.vibration.seals import Seals
from ...geometry.message import Message, about
from ..errors import InputError
from ..files.output import check_writable, staged
from ..files.vtu import write_vtu
from ..inputs.gates.cautions import repair_cautions
from ..inputs.gates.load_cases import has_top_seal
from ..inputs.gates.read import GateSource, read_gate
from ..inputs.gates.schema import GateFile
from ..inputs.gates.vibration_table import MAX_MODES, Vibration
from .analysis import GateAnalysis, Progress, quiet
from .mode_words import described

# At this share of the pool's acoustic frequency, compressibility adds 15 % to the first term of the added mass.
_INCOMPRESSIBLE = 0.5
_MOVES_WATER = 0.1  # of a mode's kinetic energy


@dataclass(frozen=True)
class VibrationMode:
    frequency_Hz: float
    description: str
    part: str  # leaf, skin, girder, stiffener, rib, diaphragm, arm, bracing or cross_bracing
    way: str  # sideways, rocking, radial, vertical or local
    arm_level: int | None
    symmetric: bool
    water_share: float  # of the kinetic energy
    height_m: float  # of that part's largest movement, above the sill
    from_centre_m: float
    shape: Callable[[], Field] = field(repr=False, compare=False)


@dataclass(frozen=True)
class GivenFrequency:
    """Beside the wet mode that is nearest in frequency, which need not be the one that was measured."""

    kind: str  # measured or exciting
    frequency_Hz: float
    nearest_mode: int | None  # from 1; None above the highest that was computed, where a nearer one may lie
    difference: float | None  # of that mode's frequency, as a share of this one


@dataclass(frozen=True, kw_only=True)
class Frequencies:
    dry_Hz: tuple[float, ...]
    wet_Hz: tuple[float, ...]  # the dry ones, if there is no water
    dry_modes: tuple[VibrationMode, ...]
    wet_modes: tuple[VibrationMode, ...]
    has_water: bool
    seals: tuple[str, ...]  # those that act as springs: side, top
    given: tuple[GivenFrequency, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class ModesResult(Frequencies):
    name: str
    notes: str | None
    depths_mm: Mapping[str, float]
    mesh_size_mm: float
    files: tuple[Path, ...]


def modes(
    gate: GateSource,
    *,
    depth_mm: float | Mapping[str, float] = 0.0,
    modes: int | None = None,
    mesh_size_mm: float | None = None,
    out: str | Path | None = None,
    progress: Progress = quiet,
) -> ModesResult:
    """The lowest natural frequencies; as many as the gate file says, unless `modes` is given.

    Their shapes go into the folder `out` as VTU files.
    """
    if modes is not None and (type(modes) is not int or not 1 <= modes <= MAX_MODES):
        raise InputError(
            about(
                f"modes = {modes}",
                Message("must be a whole number from 1 to {most}", most=MAX_MODES),
            )
        )
    analysis = GateAnalysis(read_gate(gate), "shell", mesh_size_mm)
    depths = analysis.depths(depth_mm)
    thickness = analysis.gate.thickness(depths)
    if out is not None:
        check_writable(out)
    progress(Message("meshing"), 0.0)
    mesh = analysis.shell.mesh
    progress(Message("finding modes"), 0.15)
    found = frequencies_of(analysis, mesh.each(thickness), modes)
    return ModesResult(
        **vars(found),
        name=analysis.gate.name,
        notes=analysis.gate.notes,
        depths_mm=depths,
        mesh_size_mm=mesh.size,
        files=() if out is None else _write(found, Path(out)),
    )


def frequencies_of(analysis: GateAnalysis, thickness: np.ndarray, count: int | None = None) -> Frequencies:
    """From each element's thickness, which both sides of the gate take."""
    gate, table = analysis.gate, analysis.gate.vibration or Vibration()
    springs = table.seal_stiffness_N_per_mm3 * table.seal_width_mm
    seals = Seals(springs, top=has_top_seal(gate)) if springs else None
    in_air, in_water = natural_modes(
        analysis.shell,
        thickness,
        count or table.modes,
        head=analysis.head,
        tailwater=analysis.tailwater,
        seals=seals,
    )
    has_water = in_water is not in_air
    dry = tuple(_describe(analysis, thickness, mode) for mode in in_air)
    wet = tuple(_describe(analysis, thickness, mode) for mode in in_water) if has_water else dry
    wet_Hz = tuple(mode.frequency_Hz for mode in wet)
    given = tuple(
        beside(kind, value, wet_Hz)
        for kind, values in (("measured", table.measured_Hz), ("exciting", table.exciting_Hz))
        for value in sorted(values or ())
    )
    return Frequencies(
        dry_Hz=tuple(mode.frequency_Hz for mode in dry),
        wet_Hz=wet_Hz,
        dry_modes=dry,
        wet_modes=wet,
        has_water=has_water,
        seals=("side", "top")[: 1 + seals.top] if seals else (),
        given=given,
        warnings=(
            *_water_cautions(gate, wet, has_water),
            *_range_cautions(given, wet_Hz[-1]),
            *repair_cautions(gate),
        ),
    )


def beside(kind: str, frequency: float, computed: Sequence[float]) -> GivenFrequency:
    """`computed` are the lowest frequencies, rising."""
    nearest = int(np.abs(np.subtract(computed, frequency)).argmin())
    if frequency > computed[-1]:
        return GivenFrequency(kind, frequency, None, None)
    return GivenFrequency(kind, frequency, nearest + 1, computed[nearest] / frequency - 1)


def _describe(analysis: GateAnalysis, thickness: np.ndarray, mode: NaturalMode) -> VibrationMode:
    motion = motion_of(analysis.shell, thickness, mode)
    return VibrationMode(
        frequency_Hz=mode.frequency,
        description=described(motion, analysis.layout),
        part=motion.part,
        way=motion.way,
        arm_level=motion.level,
        symmetric=mode.symmetric,
        water_share=mode.water_share,
        height_m=float(motion.peak[1] - analysis.layout.sill_y) / 1e3,
        from_centre_m=float(motion.peak[2]) / 1e3,
        shape=partial(shape_field, analysis.shell.mesh, thickness, motion.shape, symmetric=mode.symmetric),
    )


def _water_cautions(gate: GateFile, wet: Sequence[VibrationMode], has_water: bool) -> Iterator[str]:
    if not has_water:
        yield Message("No water stands against the gate, so its wet frequencies are the dry ones.")
        return
    if gate.kind == "surface" and gate.water.head_m > gate.gate.height_m:
        yield Message(
            "The water is above the top of this surface gate. The wet frequencies take it as held by a wall there, "
            "not as flowing over."
        )
    acoustic = partial(acoustic_frequency, 1e3 * gate.water.head_m, 1e3 * gate.gate.width_m)
    if doubtful := [
        str(number)
        for number, mode in enumerate(wet, 1)
        if mode.water_share > _MOVES_WATER
        and mode.frequency_Hz > _INCOMPRESSIBLE * acoustic(symmetric=mode.symmetric)
    ]:
        yield Message(
            "Sound resonates in water of this depth from {acoustic:.1f} Hz. The added mass leaves that out, so these "
            "wet modes are less certain: {numbers}.",
            acoustic=acoustic(symmetric=True),
            numbers=", ".join(doubtful),
        )


def _range_cautions(given: Sequence[GivenFrequency], highest: float) -> Iterator[str]:
    if beyond := [f"{one.frequency_Hz:g}" for one in given if one.nearest_mode is None]:
        yield Message(
            "The computed modes end at {highest:.2f} Hz, below the given {values} Hz. Ask for more modes to compare "
            "those.",
            highest=highest,
            values=", ".join(beyond),
        )


def _write(found: Frequencies, out: Path) -> tuple[Path, ...]:
    states = {"dry": found.dry_modes, "wet": found.wet_modes if found.has_water else ()}
    shapes = {f"{state}_{n}.vtu": mode for state, own in states.items() for n, mode in enumerate(own, 1)}
    with staged(out) as folder:
        for name, mode in shapes.items():
            write_vtu(mode.shape(), folder / name)
    return tuple(out / name for name in shapes)
