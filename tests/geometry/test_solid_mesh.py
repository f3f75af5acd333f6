import re

import numpy as np
import pytest

from radialgate.geometry.errors import AnalysisError, GateError
from radialgate.geometry.groups import PLATES
from radialgate.geometry.mesh import gate_blocks
from radialgate.geometry.session import gmsh_session
from radialgate.geometry.solid import size as sizes
from radialgate.geometry.solid import tetrahedra
from radialgate.geometry.solid.bodies import gate_bodies
from radialgate.geometry.solid.fuse import fuse
from radialgate.geometry.solid.mesh import mesh_solid
from radialgate.geometry.solid.prisms import drawn_out
from radialgate.geometry.solid.step import write_step
from radialgate.geometry.structure import structure_of
from radialgate.pipelines.inputs.gates.read import read_gate

from ..framings import FRAMINGS, framed

COARSE = 300.0


def changed(gate, /, **tables):
    data = gate.model_dump(exclude_none=True)
    return type(gate).model_validate(
        data | {name: data.get(name, {}) | keys for name, keys in tables.items()}
    )


@pytest.fixture(scope="module")
def gate(cases):
    return changed(read_gate(cases / "small_gate.toml"), ribs={"count": 3})


@pytest.fixture(scope="module")
def mesh(gate):
    return mesh_solid(structure_of(gate), gate.thickness({}), COARSE)


def solid_volume(gate, depths):
    with gmsh_session() as gmsh:
        fuse(gmsh, gate_bodies(structure_of(gate), gate.thickness(depths), faceted=True))
        return gmsh.model.occ.getMass(*gmsh.model.getEntities(3)[0])


def test_thinning_takes_half_the_depth_from_each_face(gate):
    # Two arms from the hub (550 mm) to the back of the girder's flange (4375 - 400 + 4 mm), H 210 x 150 x 10 x 12.
    before, after = 2 * 150 * 12 + 186 * 10, 2 * 150 * 9 + 189 * 8
    lost = solid_volume(gate, {}) - solid_volume(gate, {"arm_flange": 3, "arm_web": 2})
    assert lost == pytest.approx(2 * (3979 - 550) * (before - after), rel=1e-6)


def test_cells_are_labelled_with_their_plate(mesh):
    volumes = dict(zip(PLATES, np.bincount(mesh.plate, mesh.volumes, len(PLATES)), strict=True))
    arc = 4375 * (np.arcsin(0.6) + np.arcsin(0.2))
    assert volumes["skin"] == pytest.approx(arc * 2000 * 8, rel=0.02)
    assert volumes["arm_flange"] + volumes["arm_web"] == pytest.approx(2 * 3429 * 5460, rel=0.002)
    # A cell in the steel where web and flange cross may count as either.
    assert 2 * 3429 * 186 * 10 <= volumes["arm_web"] <= 2 * 3429 * 210 * 10


def test_the_whole_gate_is_one_conforming_right_handed_mesh(mesh):
    whole = mesh.mirrored()
    assert whole.volumes.min() > 0
    assert whole.points[whole.cells[:, 4:]] == pytest.approx(
        whole.points[whole.cells[:, [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]]]].mean(axis=2)
    )
    assert len(np.unique(whole.points.round(4) + 0.0, axis=0)) == len(whole.points)
    assert len(whole.wetted) == 2 * len(mesh.wetted)


def test_supports_are_the_sill_edge_and_the_arms_end_sections(mesh):
    whole = mesh.mirrored()
    sill = whole.points[whole.sill_nodes]
    assert sill[:, 1] == pytest.approx(-2625 * (4375 + 4) / 4375)
    assert (sill[:, 2].min(), sill[:, 2].max()) == pytest.approx((-2000, 2000))
    for hub, z in zip(whole.hubs, (1200, -1200), strict=True):
        assert hub.trunnion == pytest.approx([0, 0, z])
        faces = whole.cells[:, tetrahedra.FACES].reshape(-1, 6)
        a, b, c = whole.points[faces[np.isin(faces, hub.nodes).all(axis=1), :3]].swapaxes(0, 1)
        assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(2 * 5460)


def test_a_flat_cell_is_peeled_from_a_face_but_not_from_inside():
    points = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0.5, 0.5, 1], [0.5, 0.5, -1]])
    above, flat, below = [[0, 1, 2, 4], [0, 2, 3, 4]], [[0, 1, 2, 3]], [[1, 0, 3, 5], [1, 3, 2, 5]]
    assert tetrahedra.peeled(points, np.array(above + flat)).tolist() == above
    assert len(tetrahedra.peeled(points, np.array(above + flat + below))) == 5


@pytest.mark.parametrize("size", [0.0, -5.0, float("nan"), float("inf")])
def test_a_mesh_size_must_be_positive(gate, size):
    with pytest.raises(GateError, match="must be a positive number"):
        mesh_solid(structure_of(gate), gate.thickness({}), size)


def test_too_fine_a_mesh_is_refused_unmade_with_a_size_that_fits(gate, monkeypatch):
    tried, set_size = [], tetrahedra.set_size
    monkeypatch.setattr(sizes, "MAX_UNKNOWNS", 100_000)
    monkeypatch.setattr(tetrahedra, "set_size", lambda *given: (tried.append(given[-1]), set_size(*given)))
    with pytest.raises(GateError, match=r"mesh size = 1 mm: .* limit of 100,000") as refusal:
        mesh_solid(structure_of(gate), gate.thickness({}), 1.0)
    assert min(tried) > 50
    fits = float(re.search(r"(\d+) mm or more would fit", str(refusal.value))[1])
    assert (
        60_000
        < mesh_solid(structure_of(gate), gate.thickness({"arm_flange": 2}), fits).points.size
        <= 100_000
    )


def test_a_gate_that_no_mesh_size_fits_is_sent_to_the_shell(gate, monkeypatch):
    monkeypatch.setattr(sizes, "MAX_UNKNOWNS", 5000)
    with pytest.raises(GateError, match="no mesh size fits this gate; use the shell model"):
        mesh_solid(structure_of(gate), gate.thickness({}))


def test_step_holds_the_whole_gate_as_one_solid_and_prints_nothing(gate, mesh, tmp_path, capfd):
    path = tmp_path / "弧形 闸门.part"
    write_step(structure_of(gate), gate.thickness({}), path)
    assert capfd.readouterr() == ("", "")
    with gmsh_session() as gmsh:
        (solid,) = gmsh.model.occ.importShapes(str(path.rename(tmp_path / "gate.step")))
        assert gmsh.model.occ.getMass(*solid) == pytest.approx(2 * mesh.volumes.sum(), rel=0.002)
        assert gmsh.model.occ.getCenterOfMass(*solid)[2] == pytest.approx(0, abs=0.01)


def test_plates_that_do_not_fuse_send_the_gate_to_the_shell():
    triangle = np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0]])
    with pytest.raises(AnalysisError, match="2 solids, not one; use the shell model"), gmsh_session() as gmsh:
        fuse(gmsh, [drawn_out(triangle, 0, 1), drawn_out(triangle, 2, 3)])
    with pytest.raises(AnalysisError, match=r"not be fused .* use the shell model"), gmsh_session() as gmsh:
        fuse(gmsh, [drawn_out(triangle, 0, 1), drawn_out(triangle[[0, 0, 1]], 0, 1)])


def test_plates_that_gmsh_cannot_fill_send_the_gate_to_the_shell(gate, monkeypatch):
    monkeypatch.setattr(tetrahedra, "_generate", lambda gmsh: gmsh.model.mesh.generate(1))
    with pytest.raises(AnalysisError, match=r"did not fill .* use the shell model"):
        mesh_solid(structure_of(gate), gate.thickness({}), COARSE)


def test_a_ribs_foot_stays_against_a_thinned_skin():
    gate = framed("vertical_ribs")
    bodies = gate_bodies(structure_of(gate), gate.thickness({"skin": 4, "rib": 2}), faceted=False)
    radii = [
        np.hypot(*body.start[:, :2].T) for body in bodies if np.allclose(body.stop - body.start, [0, 0, 110])
    ]
    feet = [own for own in radii if own.max() > 6400]
    # Of twelve ribs, two give way to diaphragms. The skin is 10 - 4 mm thick, and a foot 12 - 2 mm.
    assert np.array([(own.min(), own.max()) for own in feet]) == pytest.approx(np.tile([6487, 6500], (5, 1)))


@pytest.mark.slow
@pytest.mark.parametrize("name", FRAMINGS)
def test_every_framing_is_one_solid_as_heavy_as_the_shell(name):
    gate, depths = framed(name), {"skin": 2, "rib": 1, "arm_flange": 3}
    thickness, expected = gate.thickness(depths), 0.0
    for block in gate_blocks(structure_of(gate)):
        a, b, c, d = block.corners
        share = 1.0 if block.corners[:, 2].any() else 0.5
        expected += share * thickness[block.zone] * np.linalg.norm(np.cross(c - a, d - b)) / 2
    # The shell counts twice the steel where plates cross, and has no gussets.
    assert solid_volume(gate, depths) == pytest.approx(expected, rel=0.025)


@pytest.mark.slow
def test_a_box_is_hollow_and_thinned_inside_too():
    # Two box arms 280 x 220 x 8 x 10, from the hub (700 mm) to the back of the girder's flange (6500 - 650 + 5 mm).
    gate = framed(
        "plain",
        {"gate": {"trunnion_spacing_m": 4.4}, "arms": {"section": "box", "web_mm": 8, "flange_mm": 10}},
    )
    before, after = 280 * 220 - 260 * 204, 278 * 218 - 262 * 206
    lost = solid_volume(gate, {}) - solid_volume(gate, {"arm_flange": 2, "arm_web": 2})
    assert lost == pytest.approx(2 * (5855 - 700) * (before - after), rel=0.002)


BRACED = {
    "gate": {"trunnion_spacing_m": 3.6},
    "arms": {"bays": 3},
    "bracing": {"web_mm": 8, "flange_width_mm": 80, "flange_mm": 12},
}


@pytest.mark.slow
@pytest.mark.parametrize("depth", [0.0, 0.0002, 0.01, 5.0])
@pytest.mark.parametrize(
    "tables",
    [
        BRACED,
        {"arms": {"flange_width_mm": 200, "hub_length_m": 0.7}},
        {"ribs": {"count": 6, "flange_width_mm": 60, "flange_mm": 8}},
        {"ribs": {"count": 0}, "diaphragms": {"count": 6}},
    ],
    ids=["inclined and braced", "arms wider than the girder flange", "tee ribs", "no ribs"],
)
def test_every_kind_of_gate_meshes_at_any_depth(gate, tables, depth):
    varied = changed(gate, **tables)
    thickness = varied.thickness({"arm_flange": depth, "girder_flange": depth})
    found = mesh_solid(structure_of(varied), thickness, 150.0)
    assert found.volumes.min() > 0
    assert {PLATES[index] for index in np.unique(found.plate)} == set(thickness)
