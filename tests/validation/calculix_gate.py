"""A gate in CalculiX, closed or hoisting, and its members' stresses from CalculiX's integration points.

Only the geometry and the exported deck come from radialgate. The hoisting loads are those of `FreeBody`, and
nothing here uses our load vectors, probes or section properties.
"""

from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from radialgate.fem.decks.calculix import Statics, solve_statics
from radialgate.fem.decks.shell import shell_deck
from radialgate.geometry.braces import arm_rings, braces
from radialgate.geometry.layout import lay_out, radial, tangent
from radialgate.geometry.mesh import ShellMesh, default_mesh_size, mesh_gate
from radialgate.geometry.structure import structure_of

from .free_body import STEEL, FreeBody


@dataclass(frozen=True)
class Theirs:
    mesh: ShellMesh
    thickness: dict[str, float]
    statics: Statics
    hoist_force: float | None  # the free body's, corrected by what the props still carry
    propped: float = 0.0  # that correction

    def points(self, member, number=None, pieces=(None,), side="right"):
        """Position, volume and stress of the integration points in a member; a left one's as its mirror image."""
        whole, flip = self.mesh.mirrored(), np.array([1, 1, -1 if side == "left" else 1])
        chosen = [one for one in self.mesh.structure.of(member, side) if number in (None, one.number)]
        mesh = whole if side == "left" else self.mesh
        cells = np.concatenate([mesh.elements(one, piece) for one in chosen for piece in pieces])
        inside = np.isin(self.statics.cell, cells)
        found = self.statics
        return (
            found.position[inside] * flip,
            found.volume[inside],
            found.stress[inside] * np.outer(flip, flip),
        )


def their_deck(gate, thickness):
    """At half our mesh size, because CalculiX's joints between shells are too stiff on a coarse mesh."""
    mesh = mesh_gate(structure_of(gate), default_mesh_size(lay_out(gate)) / 2)
    return mesh, shell_deck(mesh, thickness, 1e3 * gate.water.head_m, 1e3 * gate.water.tailwater_m)


def solve_theirs(gate, thickness, *, hoisting):
    mesh, deck = their_deck(gate, thickness)
    layout, half = mesh.layout, np.arange(len(mesh.cells))
    if not hoisting:
        return Theirs(mesh, thickness, solve_statics(deck, half), None)
    # The hubs turn freely under their friction, and two props inside the lowest girder's web stop the rigid rotation.
    # They carry nothing if the free body is right.
    props = [in_girder_web(deck, layout, 0, z) for z in (-300, 300)]
    body = FreeBody(gate, *weight_of(deck)[:2])
    force, on_pins = body.lifted()
    forces = hoisting_forces(deck, layout, body, [force / 2] * 2, [on_pins[2] / 2] * 2)
    statics = solve_statics(replace(deck, sill=np.array(props), forces=forces), half)
    propped = -statics.external[props, 1] @ deck.points[props, 0] / layout.radius
    return Theirs(mesh, thickness, statics, force + propped, propped)


def in_girder_web(deck, layout, level, z):
    spot = (layout.rib_radius + layout.levels[level].rear) / 2 * radial(layout.girder_angles[level])
    web = np.setdiff1d(
        deck.cells[deck.zones["girder_web"]], np.delete(deck.cells, deck.zones["girder_web"], 0)
    )
    return web[np.linalg.norm(deck.points[web] - spot - [0, 0, z], axis=1).argmin()]


def weight_of(deck):
    """The plates' weight, its moment about the axis, and that of the same force acting downstream; from two triangles
    to each element."""
    found = np.zeros(3)
    for (plate, cells), corners in product(deck.zones.items(), ([0, 1, 2], [0, 2, 3])):
        a, b, c = deck.points[deck.cells[cells][:, corners]].swapaxes(0, 1)
        each = STEEL * deck.thickness[plate] * np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
        found += [each.sum(), *(each @ (a + b + c)[:, :2] / 3 * [-1, 1])]
    return found


def hoisting_forces(deck, layout, body, ropes, pins):
    """From the rope force and the pin's friction moment on the right and on the left."""
    points = deck.all_points
    angle = np.arctan2(points[:, 1], -points[:, 0])
    skin, sill, lug = np.unique(deck.cells[deck.zones["skin"]]), layout.sill_angle, layout.girder_angles[0]
    lug_z = 500 * (layout.gate.hoisting.lug_spacing_m or layout.gate.arms.spacing_m)
    opening, pressing = np.zeros((2, len(points)))

    def add(to, z, top, per_length):
        line = skin[(np.abs(points[skin, 2] - z) < 0.01) & (angle[skin] < top + 1e-6)]
        line = line[np.argsort(angle[line])]
        for edge in np.column_stack([line[:-1:2], line[1::2], line[2::2]]):
            to[edge] += per_length[edge] * layout.radius * np.ptp(angle[edge]) * np.array([1, 4, 1]) / 6

    for side, rope, pin in zip((1, -1), ropes, pins, strict=True):
        add(opening, side * layout.half_width, layout.top_angle, -body.seal_drag(angle))
        add(opening, side * lug_z, lug, np.full(len(points), rope / (layout.radius * (lug - sill))))
        add(
            pressing,
            side * lug_z,
            layout.top_angle,
            rope / layout.radius * np.interp(angle, [sill, lug], [0, 1]),
        )
        # A pin's friction is a couple: a force on a corner of the stiff hub, which the pin itself returns.
        corner = deck.hubs.cells[int(side < 0), 2]
        opening[corner] -= pin / np.hypot(*points[corner, :2])
    if layout.gate.water.head_m > 1.1 * layout.gate.gate.height_m:
        line = skin[angle[skin] > layout.top_angle - 1e-6]
        line = line[np.argsort(points[line, 2])]
        for edge in np.column_stack([line[:-1:2], line[1::2], line[2::2]]):
            opening[edge] -= (
                body.seal_drag(layout.top_angle) * np.ptp(points[edge, 2]) * np.array([1, 4, 1]) / 6
            )
    return np.array(
        [
            along * tangent(a) - inward * radial(a)
            for along, inward, a in zip(opening, pressing, angle, strict=True)
        ]
    )


def fit(terms, values, weights):
    root = np.sqrt(weights)
    return np.linalg.lstsq((terms * root).T, (values.T * root).T, rcond=None)[0]


def h_section(lever, width, flange, web):
    """A, Ix and Iy of a real H, whose web stops at the flanges' inner faces."""
    clear = lever - flange
    return np.array(
        [
            2 * width * flange + clear * web,
            width * flange * (lever**2 / 2 + flange**2 / 6) + web * clear**3 / 12,
            flange * width**3 / 6 + clear * web**3 / 12,
        ]
    )


def _section_forces(points, start, along, deep, sizes, stations):
    """(stations, 3): N = ∫σ dA, Mx = ∫σ y dA and My = ∫σ x dA, each as a parabola along the member."""
    (position, volume, stress), (lever, width, flange, web) = points, sizes
    s, y, x = ((position - start) @ axis for axis in (along, deep, np.cross(deep, along)))
    area = 2 * width * flange + lever * web  # in a shell model the web reaches the flanges' mid-surfaces
    integrands = (stress @ along @ along)[:, None] * np.column_stack([np.ones(len(s)), y, x])
    return area * np.vander(np.array(stations) / 1e3, 3) @ fit(np.vander(s / 1e3, 3).T, integrands, volume)


def h_sizes(theirs, part):
    gate, thickness = theirs.mesh.layout.gate, theirs.thickness
    width = (gate.arms if part == "arm" else gate.bracing).flange_width_mm
    return (
        gate.arms.depth_mm - gate.arms.flange_mm,
        width,
        thickness[f"{part}_flange"],
        thickness[f"{part}_web"],
    )


def corner_stress(sizes, forces):
    """At the worst of (..., 3) `forces`, on the real section."""
    lever, width, flange, _ = sizes
    return (np.abs(forces) @ ([1, (lever + flange) / 2, width / 2] / h_section(*sizes))).max()


def arm_forces(theirs, level, side="right"):
    """(stations, 3), along each length of the arm between the hub, the braces and the girder."""
    layout = theirs.mesh.layout
    arm, (rings, free) = layout.arms[level], arm_rings(layout, level)
    pieces, found = np.flatnonzero(free), []
    for run in np.split(pieces, np.flatnonzero(np.diff(pieces) > 1) + 1):
        # The last piece is the joint with the girder.
        points = theirs.points("arm", level, run[run < len(free) - 1], side)
        stations = np.linspace(rings[run[0]], rings[run[-1] + 1], 9)
        found.append(
            _section_forces(points, arm.origin, arm.along, arm.deep, h_sizes(theirs, "arm"), stations)
        )
    return np.vstack(found)


def brace_forces(theirs):
    """(braces, both ends, 3), from the middle three fifths of each brace, clear of its joints."""
    layout, found = theirs.mesh.layout, []
    for number, brace in enumerate(braces(layout)):
        start, stop = brace.ends(layout)
        length = np.linalg.norm(stop - start)
        along = (stop - start) / length
        deep = np.cross(along, layout.arms[brace.level].along)
        position, volume, stress = theirs.points("bracing", number)
        # The rows of points are oblique, so a sharp end to that length would take in parts of sections.
        fade = np.cos(np.pi * np.clip(((position - start) @ along / length - 0.5) / 0.6, -0.5, 0.5)) ** 2
        axes, sizes = (start, along, deep / np.linalg.norm(deep)), h_sizes(theirs, "bracing")
        found.append(_section_forces((position, fade * volume, stress), *axes, sizes, [0, length]))
    return np.array(found)


def nearest_lines(coordinate, target, count=4):
    """Which points lie on the `count` lines of integration points nearest to `target`."""
    ordered = np.sort(np.abs(coordinate - target))
    gaps = np.flatnonzero(np.diff(ordered) > 0.5)
    return np.abs(coordinate - target) <= (ordered[gaps[count - 1]] if len(gaps) >= count else np.inf)


def beam_stress(theirs, member, number):
    """The highest stress in a rib's or girder's front fibre, or at a tip of its rear one, at the ends and middle of
    its panels."""
    layout = theirs.mesh.layout
    angles, rear = (
        (layout.rib_angles, layout.rib_radius)
        if member == "rib"
        else (layout.girder_angles, layout.levels[0].rear)
    )
    position, volume, stress = theirs.points(member, number)
    z, depth = position[:, 2], layout.radius - position @ radial(angles[number])
    fibres = np.array([0, layout.radius - rear + theirs.thickness.get(f"{member}_flange", 0) / 2])
    table = layout.gate.ribs if member == "rib" else layout.gate.girders
    half_width = (table.flange_width_mm or 0.0) / 2
    across = position @ tangent(angles[number])
    across[np.abs(depth - (layout.radius - rear)) > theirs.thickness.get(f"{member}_flange", 0) / 2] = 0.0
    joint = layout.footprint if member == "girder" else ()
    found = []
    for start, stop in pairwise(sorted({0, *layout.diaphragm_z, *joint})):
        if joint and joint[0] <= start < joint[1]:
            continue
        panel = np.flatnonzero((z > start) & (z < stop))
        for target in (start, (start + stop) / 2, stop):
            near = panel[nearest_lines(z[panel], target)]
            plane = np.array([np.ones(len(near)), depth[near], across[near]])
            terms = np.vstack([plane * (z[near] - target) ** power for power in range(3)])
            front, gradient, sideways = fit(terms, stress[near, 2, 2], volume[near])[:3]
            found += [front + gradient * fibres + [0, tip * sideways] for tip in (-half_width, half_width)]
    return np.abs(found).max()


def skin_stress(theirs):
    """The highest von Mises stress on a face of the skin, at the centre and the edges' middles of its panels."""
    layout = theirs.mesh.layout
    position, _, stress = theirs.points("skin")
    # CalculiX lists an element's four points near one face, then the four opposite them.
    position, stress = position.reshape(-1, 2, 4, 3), stress.reshape(-1, 2, 4, 3, 3)
    x, y, z = position.mean(axis=1).reshape(-1, 3).T
    outward = np.sign(np.diff(np.linalg.norm(position[..., :2], axis=-1), axis=1))[:, 0, :, None, None]
    membrane, bending = stress.mean(axis=1), outward * np.sqrt(3) / 2 * (stress[:, 1] - stress[:, 0])
    faces = np.stack([membrane + bending, membrane - bending], axis=2).reshape(len(z), 18)
    arc, found = layout.radius * np.arctan2(y, -x), []
    for (low, high), (start, stop) in product(
        pairwise(layout.radius * np.array(layout.bay_angles)), pairwise(sorted({0, *layout.diaphragm_z}))
    ):
        panel = np.flatnonzero((arc > low) & (arc < high) & (z > start) & (z < stop))
        level, middle = (low + high) / 2, (start + stop) / 2 if start in layout.diaphragm_z else 0
        for up, along in ((low, middle), (level, middle), (high, middle), (level, start), (level, stop)):
            near = panel[nearest_lines(arc[panel], up) & nearest_lines(z[panel], along)]
            terms = np.array(
                [
                    ((arc[near] - up) / 100) ** i * ((z[near] - along) / 100) ** j
                    for i in range(3)
                    for j in range(3)
                ]
            )
            axes = np.array([tangent(up / layout.radius), [0, 0, 1]])
            found += list(axes @ fit(terms, faces[near], np.ones(len(near)))[0].reshape(2, 3, 3) @ axes.T)
    (a, shear), (_, b) = np.moveaxis(found, 0, -1)
    return np.sqrt(a**2 - a * b + b**2 + 3 * shear**2).max()
