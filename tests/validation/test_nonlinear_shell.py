"""The nonlinear shell against outside answers. `pytest -s` prints the figures.

Sze, Liu and Lo's tables (Finite Elements in Analysis and Design 40, 2004) were read in the test files of Elmer.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from scipy.spatial.transform import Rotation

from radialgate.fem.collapse.element import NonlinearShell, Products
from radialgate.fem.collapse.equations import Equations, Linear
from radialgate.fem.collapse.path import PEAK, STANDS, Follower
from radialgate.fem.collapse.plasticity import History, Plates
from radialgate.fem.shell.facets import Facets
from radialgate.fem.standards.gb50017 import stability_factor
from radialgate.geometry.steel import POISSON, YOUNG

from .test_shell_benchmarks import TILT, facets_from, grid, nearest, simpson

FY, ELASTIC = 235.0, 1e30
DEPTH, WIDTH, WEB, FLANGE = 300.0, 200.0, 12.0, 20.0  # of an H, between mid-surfaces


def shell_of(facets, thickness, fy, imperfection=None, young=YOUNG, poisson=POISSON):
    plates = Plates(np.broadcast_to(thickness, len(facets)), np.full(len(facets), fy), young, poisson)
    return NonlinearShell(
        Products.of(facets), plates, 0 * facets.points if imperfection is None else imperfection
    )


def followed(shell, held, loads, stride, reach, until=math.inf, **springs):
    follows = shell.facets.owner != np.arange(len(held))
    linear = replace(Linear.none((held | follows[:, None]).ravel(), loads.ravel()), **springs)
    return Follower(Equations(shell.products, linear), shell, np.zeros(loads.size), stride, reach).follow(
        until
    )


def blank(facets):
    return np.zeros((len(facets.points), 6), dtype=bool), np.zeros((len(facets.points), 6))


@pytest.mark.parametrize("fy", [ELASTIC, 200.0])
def test_the_tangent_is_the_slope_of_the_forces(fy):
    facets = facets_from([np.array([(0, 0, 0), (120, 10, 0), (100, 90, 0), (-10, 70, 0)]) @ TILT.T])
    owner, rng = np.arange(10), np.random.default_rng(0)
    owner[facets.quads[0, 1]] = 9
    linked = Facets(np.vstack([facets.points, [30, 40, 50]]), facets.quads, owner)
    shell, history = shell_of(linked, 5.0, fy, 0.3 * rng.normal(size=(10, 3))), History.virgin(1)
    moved = rng.normal(size=(1, 9, 6)) * np.repeat([0.1, 0.003], 3)
    found = shell.stressed(moved, history)
    assert (found.usage > 2) == (fy < ELASTIC)
    matrix = found.stiffness().reshape(9, 9, 6, 6).swapaxes(1, 2).reshape(54, 54)
    steps = 1e-7 * np.eye(54).reshape(54, 1, 9, 6)
    slopes = [
        (shell.stressed(moved + d, history).forces - shell.stressed(moved - d, history).forces)[0] / 2e-7
        for d in steps
    ]
    sizes = np.sqrt(np.abs(np.diag(matrix)))
    assert np.abs((matrix - slopes) / np.outer(sizes, sizes)).max() < 1e-4


def test_a_large_rigid_turn_of_a_crooked_facet_costs_nothing():
    facets = facets_from([np.array([(0, 0, 0), (120, 10, 0), (100, 90, 2), (-10, 70, 0)])])
    crooked, turn = np.random.default_rng(1).normal(size=(9, 3)), np.array([1.2, -0.7, 0.9])
    points = (facets.points + crooked)[facets.quads[0]]
    moved = np.hstack([Rotation.from_rotvec(turn).apply(points) - points, np.tile(turn, (9, 1))])
    assert shell_of(facets, 5.0, FY, crooked).stressed(moved[None], History.virgin(1)).usage < 1e-9


@pytest.mark.parametrize(
    ("share", "back", "up"), [(0.25, 0.563, 3.015), (0.5, 1.604, 4.933), (1.0, 3.286, 6.698)]
)
def test_the_cantilever_of_sze_liu_and_lo(share, back, up):
    facets = facets_from(grid(lambda s, t: (10 * s, t, 0), 8, 1))
    (held, loads), x = blank(facets), facets.points[:, 0]
    held[x == 0], loads[x == 10, 2] = True, 4 * simpson(3)
    path = followed(shell_of(facets, 0.1, ELASTIC, young=1.2e6, poisson=0.0), held, loads, 0.1, 0.5, share)
    tip = path.highest.moved.reshape(-1, 6)[nearest(facets, (10, 0.5, 0))]
    print(f"\ncantilever at {share}: {-tip[0]:.3f} and {tip[2]:.3f} against {back} and {up}")
    assert (path.end, path.highest.factor) == (STANDS, pytest.approx(share))
    assert [-tip[0], tip[2]] == pytest.approx([back, up], rel=0.01)


def test_the_open_hemisphere_of_sze_liu_and_lo():
    def sphere(s, t):
        around, up = s * math.pi / 2, t * math.radians(72)
        return 10 * np.array([math.cos(around) * math.cos(up), math.sin(around) * math.cos(up), math.sin(up)])

    facets = facets_from(grid(sphere, 16, 16))
    (held, loads), (x, y, _) = blank(facets), facets.points.T
    out, inward = nearest(facets, (10, 0, 0)), nearest(facets, (0, 10, 0))
    held[np.abs(y) < 1e-9], held[np.abs(x) < 1e-9] = [0, 1, 0, 1, 0, 1], [1, 0, 0, 0, 1, 1]
    held[out, 2], loads[out, 0], loads[inward, 1] = True, 200.0, -200.0
    onto_sphere = facets.points * (10 / np.linalg.norm(facets.points, axis=1, keepdims=True) - 1)
    path = followed(shell_of(facets, 0.04, ELASTIC, onto_sphere, 6.825e7), held, loads, 0.15, 0.5, 1.0)
    moved = path.highest.moved.reshape(-1, 6)
    print(f"\nhemisphere: {moved[out, 0]:.3f} and {-moved[inward, 1]:.3f} against 4.067 and 8.178")
    assert path.end == STANDS
    assert [moved[out, 0], -moved[inward, 1]] == pytest.approx([4.067, 8.178], rel=0.01)


def h_bar(length, pieces):
    """Along x, with its web along y, divided across as a gate's arm is. Each end follows one of the last two nodes."""
    corners = grid(lambda s, t: (length * s, DEPTH * (t - 0.5), 0), pieces, 2)
    for side in (-0.5, 0.5):
        corners += grid(lambda s, t, side=side: (length * s, DEPTH * side, WIDTH * (t - 0.5)), pieces, 2)
    plain = facets_from(corners)
    count, x = len(plain.points), plain.points[:, 0]
    owner = np.append(
        np.select([x < 1e-6, x > length - 1e-6], [count, count + 1], np.arange(count)), [count, count + 1]
    )
    facets = Facets(np.vstack([plain.points, [(0, 0, 0), (length, 0, 0)]]), plain.quads, owner)
    held, loads = blank(facets)
    held[-2, :4] = held[-1, 1:4] = True
    return facets, np.repeat([WEB, FLANGE], [2 * pieces, 4 * pieces]), held, loads


@pytest.mark.parametrize(
    ("axis", "modulus"),
    [(5, WIDTH * FLANGE * DEPTH + WEB * DEPTH**2 / 4), (4, FLANGE * WIDTH**2 / 2 + DEPTH * WEB**2 / 4)],
    ids=["strong", "weak"],
)
def test_a_beam_carries_its_plastic_moment(axis, modulus):
    """Taken where its edges have stretched to ten times the yield strain."""
    facets, thickness, held, loads = h_bar(1200.0, 8)
    held[-2:, 9 - axis], loads[-2:, axis] = True, np.array([-1, 1]) * FY * modulus
    path = followed(shell_of(facets, thickness, FY), held, loads, 0.3, 0.3, 1.04)
    turns = [np.ptp(point.moved.reshape(-1, 6)[-2:, axis]) for point in path.points]
    wanted = 10 * FY / YOUNG * 1200.0 / ((DEPTH if axis == 5 else WIDTH) / 2)
    found = np.interp(wanted, turns, [point.factor for point in path.points])
    print(f"\nmoment over the plastic one: {found:.4f}")
    assert max(turns) > wanted
    assert found == pytest.approx(1.0, abs=0.02)


def fibre_column(length, bow, strong):
    """The greatest mean stress over fy of a pinned column with a sine bow, by shooting from its middle."""
    across = (np.arange(40) + 0.5) / 40 - 0.5
    if strong:
        at = np.concatenate([DEPTH * across, DEPTH / 2 + FLANGE * across, FLANGE * across - DEPTH / 2])
    else:
        at = np.concatenate([WEB * across, WIDTH * across, WIDTH * across])
    area = np.repeat([WEB * DEPTH, FLANGE * WIDTH, FLANGE * WIDTH], 40) / 40
    curvatures = np.append(0, np.geomspace(1e-3, 40, 300)) * FY / YOUNG / at.max()

    def end_deflection(share, middle):
        low, high = np.full((2, len(curvatures)), [[-0.1], [0.1]])
        for _ in range(36):
            strain = (low + high) / 2
            stress = np.clip(YOUNG * (strain[:, None] + np.outer(curvatures, at)), -FY, FY)
            under = stress @ area < share * FY * area.sum()
            low, high = np.where(under, strain, low), np.where(under, high, strain)
        moments, step, now, slope = stress @ (area * at), length / 400, middle, 0.0
        for index in range(200):
            moment = share * FY * area.sum() * (now + bow * math.cos(math.pi * index * step / length))
            slope -= np.interp(moment, moments, curvatures) * step * (0.5 if index == 0 else 1.0)
            now += slope * step
        return now

    def carried(middle):
        return brentq(end_deflection, 0.01, 0.999, args=(math.exp(middle),), xtol=1e-5)

    bounds = math.log(length / 5000), math.log(length / 40)
    return -minimize_scalar(lambda middle: -carried(middle), bounds=bounds, options={"xatol": 0.02}).fun


@pytest.mark.parametrize("strong", [False, True], ids=["weak", "strong"])
@pytest.mark.parametrize("slenderness", [40, 80, 120])
def test_a_bowed_column_against_a_fibre_beam(slenderness, strong):
    area = WEB * DEPTH + 2 * FLANGE * WIDTH
    inertia = WEB * DEPTH**3 / 12 + FLANGE * WIDTH * DEPTH**2 / 2 if strong else FLANGE * WIDTH**3 / 6
    length = slenderness * math.sqrt(inertia / area)
    facets, thickness, held, loads = h_bar(length, 14)
    held[:, 2] |= strong & (facets.points[:, 2] == 0)
    loads[-1, 0], bow = -FY * area, np.zeros(facets.points.shape)
    bow[:, 1 if strong else 2] = length / 350 * np.sin(math.pi * facets.points[:, 0] / length)
    path = followed(shell_of(facets, thickness, FY, bow), held, loads, 0.2, 3.0)
    expected, code = fibre_column(length, length / 350, strong), float(stability_factor(slenderness, FY, "b"))
    print(
        f"\nslenderness {slenderness}: {path.highest.factor:.3f}, fibre beam {expected:.3f}, GB 50017 curve b "
        f"{code:.3f}"
    )
    assert path.end == PEAK
    assert path.points[-1].factor < path.highest.factor
    assert path.highest.factor == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("ratio", [50, 80, 120])
def test_a_thin_plate_against_winter(ratio):
    """Square and simply supported. Its loaded edges stay straight and the others are free to pull in."""
    side, thickness = 600.0, 600.0 / ratio
    facets = facets_from(grid(lambda s, t: (side * s, side * t, 0), 4, 4))
    (held, loads), (x, y, _) = blank(facets), facets.points.T
    edge, first = np.flatnonzero(x == side)[1:], np.flatnonzero(x == side)[0]
    held[x * y * (side - x) * (side - y) == 0, 2] = held[x == 0, 0] = held[
        nearest(facets, (0, side / 2, 0)), 1
    ] = True
    loads[first, 0], bulge = -FY * side * thickness, np.zeros(facets.points.shape)
    bulge[:, 2] = side / 200 * np.sin(math.pi * x / side) * np.sin(math.pi * y / side)
    pairs = np.array([(a, b) for node in edge for a in (node, first) for b in (node, first)]).T
    blocks = np.zeros((2, pairs.shape[1], 36))
    blocks[0, :, 0] = 1e10 * np.tile([1, -1, -1, 1], len(edge))
    path = followed(
        shell_of(facets, thickness, FY, bulge), held, loads, 0.15, 1.0, pairs=pairs, blocks=blocks
    )
    slenderness = math.sqrt(FY * 12 * (1 - POISSON**2) * ratio**2 / (4 * math.pi**2 * YOUNG))
    winter = (1 - 0.22 / slenderness) / slenderness
    print(f"\nwidth over thickness {ratio}: {path.highest.factor:.3f}, Winter {winter:.3f}")
    assert path.end == PEAK
    assert path.highest.factor == pytest.approx(winter, rel=0.1)
