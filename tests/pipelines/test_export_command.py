import re
from collections import defaultdict

import meshio
import numpy as np
import pytest

from radialgate.fem.water import closed_form_load
from radialgate.geometry.layout import lay_out
from radialgate.geometry.session import gmsh_session
from radialgate.pipelines.inputs.gates.read import read_gate
from radialgate.pipelines.outputs.exchange import export

COARSE = ("--mesh-size", 2000)
# The corners of a tetrahedron's faces 1 to 4, ordered so that the normal points in.
FACES = np.array([[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]])
SOLID = pytest.param("solid", marks=pytest.mark.slow)


@pytest.fixture(scope="module")
def gate(cases):
    return cases / "reference_gate.toml"


def read_inp(path):
    """Rows of fields under each keyword line."""
    blocks, keyword = defaultdict(list), None
    for line in path.read_text(encoding="ascii").splitlines():
        if not line.startswith("*"):
            blocks[keyword].append(line.split(","))
        elif not line.startswith("**"):
            keyword = line
    return blocks


def equations_in(rows):
    """Each is a row with its number of terms, then rows of node, axis and factor for each term."""
    fields, found = iter([field for row in rows for field in row]), []
    for count in fields:
        found.append([next(fields) for _ in range(3 * int(count))])
    return found


def read_apdl(path):
    """Each command's rows of fields; EMORE's are added to their element's."""
    commands = defaultdict(list)
    for line in path.read_text(encoding="ascii").splitlines():
        name, *fields = line.split(",")
        if name == "EMORE":
            commands["EN"][-1] += fields
        elif not line.startswith("!"):
            commands[name].append(fields)
    return commands


@pytest.mark.parametrize("model", ["shell", SOLID])
def test_the_ansys_file_holds_the_same_model_as_the_calculix_deck(cli, gate, tmp_path, model):
    for name in ("gate.inp", "gate.mac"):
        run = cli("export", gate, "--out", tmp_path / name, "--depth", 1.5, "--model", model, *COARSE)
        assert run.status == 0
    assert "not been tried in ANSYS" in run.err
    inp, apdl = read_inp(tmp_path / "gate.inp"), read_apdl(tmp_path / "gate.mac")
    assert apdl["N"] == inp["*NODE, NSET=NODES"]
    cells = [row for keyword, rows in inp.items() if keyword.startswith("*ELEMENT") for row in rows]
    assert [[row[0], *dict.fromkeys(row[1:])] for row in apdl["EN"]] == cells
    assert [(row[0], row[4]) for row in apdl["SFE"]] == [(row[0], row[2]) for row in inp["*DLOAD"][1:]]
    held = {(node, "UY") for row in inp["*NSET, NSET=SILL"] for node in row}
    held |= {(node, axis) for node in inp["*NSET, NSET=PINS"][0] for axis in ("UX", "UY", "UZ")}
    assert {tuple(row[:2]) for row in apdl["D"]} == held
    equations = defaultdict(list)
    for number, _, *terms in apdl["CE"]:
        equations[number] += [{"UX": "1", "UY": "2", "UZ": "3"}.get(term, term) for term in terms]
    assert list(equations.values()) == equations_in(inp["*EQUATION"])
    if model == "shell":
        assert inp["*SHELL SECTION, ELSET=ARM_FLANGE, MATERIAL=STEEL"] == [["18.5"]]
        assert [row[0] for row in apdl["SECDATA"]] == ["10", "12", "20", "10", "10", "18.5", "10.5"]

    points = np.array(apdl["N"], dtype=float)[:, 1:]
    nodes = {row[0]: np.array(row[1:], dtype=int) - 1 for row in apdl["EN"]}
    total = np.zeros(3)
    for cell, face, _, _, pressure in apdl["SFE"]:
        ring = points[nodes[cell][:4] if model == "shell" else nodes[cell][FACES[int(face) - 1]]]
        total += float(pressure) * np.cross(ring, np.roll(ring, -1, axis=0)).sum(axis=0) / 2
    assert total[:2] == pytest.approx(closed_form_load(lay_out(read_gate(gate)), 5500, 0), rel=0.005)


@pytest.mark.parametrize(("suffix", "marker"), [("inp", "** "), ("mac", "! ")])
def test_a_gates_name_stays_a_comment(gate, tmp_path, suffix, marker):
    plain = read_gate(gate)
    odd = plain.model_copy(
        update={"name": "闸门 $/SYS,dir %x%", "notes": "a\r\n*INCLUDE, INPUT=b\n" + "长" * 80}
    )
    texts = []
    for one in (plain, odd):
        texts.append(
            export(one, tmp_path / f"a.{suffix}", mesh_size_mm=2000).file.read_text(encoding="ascii")
        )
    before, after = ([line for line in text.splitlines() if not line.startswith(marker)] for text in texts)
    assert before == after
    assert not re.search(r"[$%]|\*INCLUDE|/SYS", texts[1])
    assert max(map(len, texts[1].splitlines())) < 132


@pytest.mark.parametrize("model", ["shell", SOLID])
def test_gmsh_reads_the_mesh_of_the_whole_gate(gate, tmp_path, model):
    file = export(gate, tmp_path / "gate.msh", model=model, mesh_size_mm=2000).file
    with gmsh_session() as gmsh:
        gmsh.merge(str(file))
        names = {gmsh.model.getPhysicalName(*group) for group in gmsh.model.getPhysicalGroups()}
        z = gmsh.model.mesh.getNodes()[1][2::3]
        (cells,) = gmsh.model.mesh.getElements()[1]
        evenness = gmsh.model.mesh.getElementQualities(cells, "minSJ")
    assert names == set(read_gate(gate).design_thickness())
    assert (z.min(), z.max()) == pytest.approx((-5980, 5980), abs=10)
    assert evenness.min() > (0.99 if model == "solid" else 0)


def test_the_vtu_holds_the_solution(cli, gate, tmp_path):
    file = tmp_path / "闸 门" / "results"
    assert (
        cli("export", gate, "--out", file, "--format", "vtu", "--json", *COARSE).json["file_format"] == "vtu"
    )
    mesh = meshio.read(file, "vtu")
    assert np.linalg.norm(mesh.point_data["displacement_mm"], axis=1).max() == pytest.approx(4.4, rel=0.15)
    assert mesh.points[:, 2].min() == pytest.approx(-5980)


@pytest.mark.slow
def test_the_step_file_is_the_thinned_solid(gate, tmp_path):
    volumes = []
    for depth in (0.0, 2.0):
        result = export(gate, tmp_path / "gate.stp", depth_mm={"skin": depth})
        with gmsh_session() as gmsh:
            (solid,) = gmsh.model.occ.importShapes(str(result.file))
            volumes.append(gmsh.model.occ.getMass(*solid))
    assert result.model == "solid"
    arc = 7500 * (np.arcsin(4.5 / 7.5) + np.arcsin(1.5 / 7.5))
    assert volumes[0] - volumes[1] == pytest.approx(2.0 * arc * 11_960, rel=0.03)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--format", "cdb"), "format = 'cdb': must be one of inp, apdl"),
        (("--depth", 12), "corrosion depth = 12 mm on arm_web"),
        (("--model", "beam"), "model = 'beam'"),
        (("--mesh-size", 5), "would fit"),
    ],
)
def test_a_refused_export_leaves_the_old_file(cli, gate, tmp_path, options, message):
    (tmp_path / "gate.inp").write_text("old")
    run = cli("export", gate, "--out", tmp_path / "gate.inp", *options)
    assert (run.status, run.out) == (2, "")
    assert message in run.err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_output_must_be_a_file_of_its_own(cli, gate, tmp_path):
    own = tmp_path / "gate.toml"
    own.write_bytes(gate.read_bytes())
    for out in (own, tmp_path):
        assert cli("export", own, "--out", out, "--format", "inp").status == 2
    assert own.read_bytes() == gate.read_bytes()
    assert "names no format" in cli("export", own, "--out", tmp_path / "gate").err
