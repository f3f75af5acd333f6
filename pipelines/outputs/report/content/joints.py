"""The forces at the joints, and which joints were not checked."""

from collections.abc import Iterator, Sequence

from .....reliability.message import Message
from ....assessment.result import Assessment
from ....assessment.results.joints import JointForces
from ..cells import amount
from ..document import Block, Entry, Items, Paragraph, Table
from ..wording.language import Name
from ..wording.units import unit_name


def joints(result: Assessment) -> list[Block]:
    if (appraisal := result.appraisal) is None:
        return []
    blocks: list[Block] = []
    if checked := [name for name, table in result.inputs.joints if table]:
        text = Message(
            "These are among the code checks, and in β: {groups}. Prying, bearing in the bolts' holes and the end "
            "plates are not checked.",
            groups=", ".join(checked),
        )
        blocks.append(Paragraph([text]))
    blocks.append(Items(Message("Joints that were not checked"), [*map(Name, appraisal.joints_not_checked)]))

    signs = Message(
        "In the member's own axes and the state of the code checks. Compression is negative. V is along the web and Vf "
        "along the flanges; Mx is about the strong axis, and T is the torque."
    )
    if result.inputs.usace_options:
        signs = Message(
            "{finding} {remedy}", finding=signs, remedy=Message("These forces have no load factors.")
        )
    of_arms = [row for row in appraisal.joint_forces if row.end == "girder"]
    blocks.append(
        _table(
            "arm_joints", Message("Forces between the arms and the girders"), _sides_joined(of_arms), [signs]
        )
    )
    if of_braces := [row for row in appraisal.joint_forces if row.end != "girder"]:
        which = Message(
            "For each brace: its greatest axial force and its greatest moment, on either side and at either end. The "
            "moments of an angle or a channel are about the middle of its web, not its centroid."
        )
        blocks.append(
            _table("brace_joints", Message("Forces at the braces' ends"), _greatest(of_braces), [which])
        )
    return blocks


def _twins(row: JointForces) -> str:
    return row.member.removesuffix("_left").removesuffix("_right")


def _sides_joined(rows: Sequence[JointForces]) -> Iterator[tuple[str, JointForces]]:
    """Left and right share a row where they show the same figures."""
    alike: dict[tuple[object, ...], list[JointForces]] = {}
    for row in rows:
        alike.setdefault((_twins(row), row.case, *map(str, _figures(row, shown=True))), []).append(row)
    for first, *others in alike.values():
        yield (_twins(first) if others else first.member), first


def _greatest(rows: Sequence[JointForces]) -> Iterator[tuple[str, JointForces]]:
    for brace in dict.fromkeys(map(_twins, rows)):
        own = [row for row in rows if _twins(row) == brace]
        by_force = max(own, key=lambda row: abs(row.axial_kN))
        by_moment = max(own, key=lambda row: row.moment_x_kNm**2 + row.moment_y_kNm**2)
        yield from ((row.member, row) for row in dict.fromkeys((by_force, by_moment)))


def _figures(row: JointForces, *, shown: bool = False) -> list[Entry]:
    forces = (amount(force, "kN", "z.1f") for force in (row.axial_kN, row.shear_kN, row.sideways_shear_kN))
    moments = (
        amount(moment, "kN·m", "z.2f") for moment in (row.moment_x_kNm, row.moment_y_kNm, row.torque_kNm)
    )
    return [cell.text if shown else cell for cell in (*forces, *moments)]


def _table(key: str, caption: Message, rows: Iterator[tuple[str, JointForces]], notes: list[str]) -> Table:
    header = (
        Message("Member"),
        Message("Load case"),
        *(Message("{symbol}, {unit}", symbol=symbol, unit=unit_name("kN")) for symbol in ("N", "V", "Vf")),
        *(Message("{symbol}, {unit}", symbol=symbol, unit=unit_name("kN·m")) for symbol in ("Mx", "My", "T")),
    )
    return Table(
        key, caption, header, [(Name(name), Name(row.case), *_figures(row)) for name, row in rows], notes
    )
