"""What a header means in this file: as the user or the template says, and otherwise by its words."""

from ..options import Options
from ..template import TEMPLATE_ROLES
from ..words.labels import names_a_point, role_of, statistic_in
from ..words.lengths import fold
from ..words.roles import MEASURES, READINGS, Role, Statistic

# The answers that say more than a role.
_ROLE_OF_ANSWER = {
    **dict.fromkeys(("percent", "fraction", "face"), Role.DEPTH),
    **dict.fromkeys(("count", "mean", "sd"), Role.SUMMARY),
}


def answer_for(header: str, options: Options) -> str | None:
    """What the user or the template says of a header, which no guess may change."""
    return options.columns.get(fold(header)) or TEMPLATE_ROLES.get(fold(header))


def role_answered(answer: str) -> Role:
    return _ROLE_OF_ANSWER.get(answer) or Role(answer)


def header_role(header: str, options: Options) -> Role | None:
    answer = answer_for(header, options)
    return role_answered(answer) if answer else role_of(header)


def names_values(label: str) -> bool:
    """Whether a row under this label holds readings, or what stands for them."""
    if statistic_in(label) in (Statistic.MEAN, Statistic.COUNT, Statistic.SHARE):
        return True
    return role_of(label) in READINGS and not names_a_point(label)


def names_a_measure(header: str) -> bool:
    role = role_of(header)
    return role in MEASURES and role is not Role.READING and statistic_in(header) is not Statistic.TOTAL
