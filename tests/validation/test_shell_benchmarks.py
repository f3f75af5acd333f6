"""The shell element against closed forms and the standard benchmarks. `pytest -s` prints the figures.

The patch, the roof and the twisted beam are from MacNeal and Harder's standard set (1985); docs/validation.md
says where each figure was read.
"""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

from radialgate.fem.buckling.eigen import Pencil
from radialgate.fem.cholesky import Cholesky
from radialgate.fem.shell.assembly import Pattern, Stiffnesses, rigid_links
from radialgate.fem.shell.element import nodal_shares, strains
from radialgate.fem.shell.facets import Facets, gauss
from radialgate.fem.shell.geometric import Membranes, add_link_softening, pressure_softening
from radialgate.geometry.steel import POISSON, YOUNG

TILT = Rotation.from_rotvec([0.3, -0.7, 0.5]).as_matrix()


def facets_from(corners):
    """Nine-node facets with straight sides, as the gate's mesh has, from (facets, 4, 3) corners."""
    corners = np.asarray(corners, dtype=float)
    nodes = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2, corners.mean(axis=1)[:, None]])
    nodes = nodes.reshape(-1, 3)
    _, first, quads = np.unique(nodes.round(9) + 0.0, axis=0, return_index=True, return_inverse=True)
    return Facets.free(nodes[first], quads.reshape(-1, 9))


def grid(surface, along, across):
    """Corners of the cells of `surface(s, t)` over the unit square."""
    steps = ((0, 0), (1, 0), (1, 1), (0, 1))
    return [
        [surface((i + a) / along, (j + b) / across) for a, b in steps]
        for i in range(along)
        for j in range(across)
    ]


def matrix(facets, thickness, young, poisson):
    each = np.full(len(facets), thickness)
    return Stiffnesses.of(facets, young, poisson).sum(each, each**3).tocsr()


def solved(stiff, held, loads):
    return Cholesky(stiff, held.ravel()).solve(loads.ravel()).reshape(-1, 6)


def area_load(facets, per_area):
    loads = np.zeros((len(facets.points), 6))
    np.add.at(loads[:, :3], facets.quads, nodal_shares(facets.basis(gauss(3, 3)))[..., None] * per_area)
    return loads


def nearest(facets, point):
    return np.argmin(np.linalg.norm(facets.points - point, axis=1))


def simpson(count):
    weights = np.where(np.arange(count) % 2, 4.0, 2.0)
    weights[[0, -1]] = 1
    return weights / weights.sum()


def converges(name, ratios, within):
    print(f"\n{name}: computed / reference =", " ".join(f"{ratio:.4f}" for ratio in ratios))
    assert abs(ratios[-1] - 1) < within
    assert abs(ratios[-1] - ratios[-2]) < abs(ratios[-2] - ratios[-3])


def membrane(x, y):
    return [x + 0.8 * y, 0.2 * x + 2 * y, 0 * x, 0 * x, 0 * x, -0.3 + 0 * x], [1, 2, 1, 0, 0, 0]


def bending(x, y):
    w = (x * x + x * y + 2 * y * y) / 2
    return [0 * x, 0 * x, w, x / 2 + 2 * y, -(x + y / 2), 0 * x], [0, 0, 0, -1, -2, -1]


@pytest.mark.parametrize("state", [membrane, bending])
@pytest.mark.parametrize("turn", [np.eye(3), TILT], ids=["flat", "tilted"])
def test_a_distorted_patch_holds_a_constant_strain(state, turn):
    inner = [(0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)]
    corners = np.pad([(0, 0), (0.24, 0), (0.24, 0.12), (0, 0.12), *inner], ((0, 0), (0, 1))) @ turn.T
    facets = facets_from(corners[[[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]]])
    x, y, _ = (facets.points @ turn).T
    local, strain = state(x, y)
    exact = (np.transpose(local).reshape(-1, 2, 3) @ turn.T).reshape(-1, 6)
    held = np.repeat((np.minimum(x * (0.24 - x), y * (0.12 - y)) < 1e-9)[:, None], 6, axis=1)
    stiff = matrix(facets, 0.001, 1e6, 0.25)
    found = exact * held + solved(stiff, held, -stiff @ (exact * held).ravel())
    error = np.abs(found - exact).max() / np.abs(exact).max()
    print(f"\npatch, {state.__name__}: error {error:.0e}")
    assert error < 1e-8
    # Each facet has axes of its own, so compare what does not depend on them.
    read = np.einsum("eqsn,en->seq", strains(facets, facets.basis(gauss(2, 2))), found.ravel()[facets.dofs])
    for ours, (a, b, shear) in zip(read.reshape(2, 3, -1), np.reshape(strain, (2, 3)), strict=True):
        assert ours[0] + ours[1] == pytest.approx(a + b, abs=1e-6)
        assert np.hypot(ours[0] - ours[1], ours[2]) == pytest.approx(math.hypot(a - b, shear), abs=1e-6)


@pytest.mark.parametrize("warp", [0.0, 0.1])
def test_the_six_rigid_motions_are_the_only_ones_without_energy(warp):
    facets = facets_from([np.array([(0, 0, 0), (1.2, 0.1, 0), (1, 0.9, warp), (-0.1, 0.7, 0)]) @ TILT.T])
    stiff = matrix(facets, 0.05, 1.0, 0.3).toarray()
    assert stiff == pytest.approx(stiff.T, abs=1e-15)
    for shift, spin in np.eye(6).reshape(6, 2, 3):
        motion = np.hstack([shift + np.cross(spin, facets.points), np.tile(spin, (9, 1))])
        assert np.abs(stiff @ motion.ravel()).max() < 1e-13 * stiff.max()
    assert np.count_nonzero(np.linalg.eigvalsh(stiff) < 1e-9 * stiff.max()) == 6


def clamped_plate(count, thickness, skew=0.0):
    def plate(s, t):
        shift = skew * math.sin(2 * math.pi * s) * math.sin(2 * math.pi * t)
        return s + shift, t - shift / 2, 0

    facets = facets_from(grid(plate, count, count))
    edge = np.abs(facets.points[:, :2] - 0.5).max(axis=1) > 0.5 - 1e-9
    held = np.repeat(edge[:, None], 6, axis=1)
    found = solved(matrix(facets, thickness, 1.0, 0.3), held, area_load(facets, [0, 0, 1]))
    return found[nearest(facets, [0.5, 0.5, 0]), 2] * thickness**3 / (12 * 0.91) / 0.00126532


@pytest.mark.parametrize(("thickness", "skew"), [(1e-3, 0.0), (1e-4, 0.0), (1e-3, 0.05)])
def test_a_clamped_plate_converges_without_locking(thickness, skew):
    ratios = [clamped_plate(count, thickness, skew) for count in (4, 8, 16)]
    converges(f"clamped plate, span/t {1 / thickness:.0f}, skew {skew}", ratios, 0.002)


def scordelis_lo(count):
    def roof(s, t):
        return 25 * s, 25 * math.sin(math.radians(40 * t)), 25 * math.cos(math.radians(40 * t))

    facets = facets_from(grid(roof, count, count))
    x, y, _ = facets.points.T
    held = np.zeros((len(x), 6), dtype=bool)
    for where, components in ((x < 1e-9, [0, 4, 5]), (y < 1e-9, [1, 3, 5]), (x > 25 - 1e-9, [1, 2])):
        held[np.ix_(where, components)] = True
    found = solved(matrix(facets, 0.25, 4.32e8, 0.0), held, area_load(facets, [0, 0, -90]))
    return -found[nearest(facets, roof(0, 1)), 2] / 0.3024


def test_the_scordelis_lo_roof_converges():
    converges("Scordelis-Lo roof", [scordelis_lo(count) for count in (4, 8, 16)], 0.01)


def twisted_beam(count, axis):
    def beam(s, t):
        return (
            12 * s,
            1.1 * (t - 0.5) * math.cos(s * math.pi / 2),
            1.1 * (t - 0.5) * math.sin(s * math.pi / 2),
        )

    facets = facets_from(grid(beam, 6 * count, count))
    x, _, z = facets.points.T
    tip = np.flatnonzero(x > 12 - 1e-9)
    loads = np.zeros((len(x), 6))
    loads[tip[np.argsort(z[tip])], axis] = simpson(len(tip))
    found = solved(matrix(facets, 0.32, 29e6, 0.22), np.repeat((x < 1e-9)[:, None], 6, axis=1), loads)
    return found[nearest(facets, [12, 0, 0]), axis] / {2: 0.005424, 1: 0.001754}[axis]


@pytest.mark.parametrize("axis", [2, 1], ids=["in plane", "out of plane"])
def test_the_twisted_cantilever_converges(axis):
    name = f"twisted cantilever, load {'in' if axis == 2 else 'out of'} plane"
    converges(name, [twisted_beam(count, axis) for count in (2, 4, 8)], 0.005)


def hook(count):
    """Raasch's hook: arcs of 60° at radius 14 and 150° at radius 46, 20 wide, sheared across its tip."""

    def first(s, t):
        return 14 * math.sin(s * math.pi / 3), 14 - 14 * math.cos(s * math.pi / 3), 20 * t

    def second(s, t):
        angle = math.radians(60 - 150 * s)
        return 60 * math.sin(math.pi / 3) - 46 * math.sin(angle), -16 + 46 * math.cos(angle), 20 * t

    facets = facets_from(grid(first, count, count) + grid(second, 6 * count, count))
    tip, root = (np.linalg.norm(facets.points[:, :2] - p[:2], axis=1) < 1e-6 for p in (second(1, 0), (0, 0)))
    loads = np.zeros((len(tip), 6))
    loads[np.flatnonzero(tip)[np.argsort(facets.points[tip, 2])], 2] = simpson(2 * count + 1)
    found = solved(matrix(facets, 2.0, 3300.0, 0.35), np.repeat(root[:, None], 6, axis=1), loads)
    return np.sum(found * loads) / 5.022


def test_the_hooked_cantilever_converges():
    converges("Raasch's hook", [hook(count) for count in (4, 8, 16)], 0.01)


def lowest_factor(facets, thickness, held, loads, *, pressure=0.0, on_links=None):
    """Of a steel shell under nodal `loads`, which must include those of any following `pressure`."""
    stiff = matrix(facets, thickness, YOUNG, POISSON)
    moved = solved(stiff, held, rigid_links(facets).T @ loads.ravel()).ravel()
    pattern, membranes = Pattern.of(facets), Membranes.of(facets)
    soft = membranes.softening(pattern, membranes.forces(moved, thickness))
    np.add.at(soft, pattern.slot.ravel(), pressure_softening(facets, pressure).reshape(-1, 36))
    if on_links is not None:
        add_link_softening(soft, facets, pattern, on_links)
    fixed = held.ravel()
    return Pencil(stiff, pattern.matrix(soft), fixed, Cholesky(stiff, fixed)).lowest(1, 1e-8)[0][0]


def agrees(name, ours, exact, within):
    print(f"\n{name}: {ours:.6g} against {exact:.6g}, {ours / exact - 1:+.2%}")
    assert ours == pytest.approx(exact, rel=within)


def edge_load(facets, on_edge, along, force):
    """A total `force`, spread evenly over the nodes of a straight edge that runs along axis `along`."""
    nodes, loads = np.flatnonzero(on_edge), np.zeros((len(on_edge), 6))
    loads[nodes[np.argsort(facets.points[nodes, along])], :3] = np.outer(simpson(len(nodes)), force)
    return loads


@pytest.mark.parametrize("axis", ["weak", "strong"])
def test_an_h_section_is_an_euler_column(axis):
    """Pin-ended, with rigid end sections. Shear deformation, which Euler leaves out, takes a little off."""
    length, depth, width, t = 12_000.0, 200.0, 200.0, 10.0
    corners = grid(lambda s, u: (length * s, depth * (u - 0.5), 0), 24, 2)
    for side in (-0.5, 0.5):
        corners += grid(lambda s, u, side=side: (length * s, side * depth, width * (u - 0.5)), 24, 2)
    free = facets_from(corners)
    x, _, z = free.points.T
    foot, head = nearest(free, [0, 0, 0]), nearest(free, [length, 0, 0])
    owner = np.select([x < 1e-6, x > length - 1e-6], [foot, head], np.arange(len(x)))
    held = np.repeat((owner != np.arange(len(x)))[:, None], 6, axis=1)
    held[foot, :4] = held[head, 1:4] = True
    held[np.abs(z) < 1e-6, 2] |= axis == "strong"
    loads = np.zeros(held.shape)
    loads[head, 0] = -1.0
    inertia = {
        "weak": t * width**3 / 6 + depth * t**3 / 12,
        "strong": width * t * depth**2 / 2 + t * depth**3 / 12 + width * t**3 / 6,
    }[axis]
    ours = lowest_factor(Facets(free.points, free.quads, owner), t, held, loads)
    agrees(f"Euler column, {axis} axis, N", ours, math.pi**2 * YOUNG * inertia / length**2, 0.01)


def test_a_rigid_hub_lengthens_a_column():
    """Pin-ended, rigid over `hub` and flexible over `length`: tan kL = −k·hub, with k² = P/EI."""
    length, hub, width, t = 1000.0, 300.0, 10.0, 2.0
    strip = facets_from(grid(lambda s, u: (length * s, width * (u - 0.5), 0), 16, 1))
    points = np.vstack([strip.points, [-hub, 0, 0]])
    x, pin = points[:, 0], len(strip.points)
    facets = Facets(points, strip.quads, np.where(x < 1e-6, pin, np.arange(len(x))))
    tied, tip = np.abs(x) < 1e-6, x > length - 1e-6
    held = np.repeat(tied[:, None], 6, axis=1)
    held[pin, [0, 1, 2, 3, 5]] = held[tip, 1:3] = True
    push = [-1.0, 0, 0]
    ours = lowest_factor(
        facets, t, held, edge_load(facets, tip, 1, push), on_links=edge_load(facets, tied, 1, push)[:, :3]
    )
    k = brentq(lambda k: math.tan(k * length) + k * hub, 1.6 / length, math.pi / length)
    agrees("column on a rigid hub, N", ours, k**2 * YOUNG * width * t**3 / 12, 0.01)


@pytest.mark.parametrize(("load", "coefficient"), [("compression", 4.0), ("shear", 9.34)])
def test_a_simply_supported_square_plate_buckles(load, coefficient):
    """N = k π² D / b²."""
    side, t = 1000.0, 2.0
    facets = facets_from(grid(lambda s, u: (side * s, side * u, 0), 8, 8))
    left, bottom = (facets.points[:, :2] < 1e-6).T
    right, top = (facets.points[:, :2] > side - 1e-6).T
    held = np.zeros((len(left), 6), dtype=bool)
    held[left | right | bottom | top, 2] = held[left & bottom, :2] = held[right & bottom, 1] = True
    held[left | right, 3] = held[bottom | top, 4] = True
    force = side * np.array([-1.0, 0, 0] if load == "compression" else [0, 1.0, 0])
    loads = edge_load(facets, right, 1, force) - edge_load(facets, left, 1, force)
    if load == "shear":
        loads += edge_load(facets, top, 0, [side, 0, 0]) - edge_load(facets, bottom, 0, [side, 0, 0])
    exact = coefficient * math.pi**2 * YOUNG * t**3 / (12 * (1 - POISSON**2)) / side**2
    agrees(f"simply supported plate, {load}, N/mm", lowest_factor(facets, t, held, loads), exact, 0.02)


def test_water_pressure_follows_a_buckling_tube():
    """A long tube collapses at 3 D/R³; a load that kept its direction would give 4 D/R³."""
    radius, t = 1000.0, 10.0

    def quarter(s, u):
        return radius * math.sin(s * math.pi / 2), radius * math.cos(s * math.pi / 2), 50 * u

    facets = facets_from(grid(quarter, 24, 1))
    normal, (x, y, _) = facets.axes[:, 2], facets.points.T
    assert np.all(np.sum(normal * facets.centre, axis=1) < 0)
    held = np.zeros((len(x), 6), dtype=bool)
    held[:, 2:5] = held[x < 1e-6, ::5] = held[y < 1e-6, 1::4] = True
    ours = lowest_factor(facets, t, held, area_load(facets, normal[:, None]), pressure=1.0)
    agrees("tube under pressure, MPa", ours, 3 * YOUNG * t**3 / (12 * (1 - POISSON**2)) / radius**3, 0.01)
