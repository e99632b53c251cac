"""Grades of formaldehyde by the desiccator method, in mg/L. They do not convert to a rate, and earn no label."""

from dataclasses import dataclass

from emissions.digits import settled
from emissions.messages import Message, say


@dataclass(frozen=True)
class Grade:
    name: str
    mean: float
    maximum: float | None = None  # of any single value, where the standard limits it

    def admits(self, mean_mg_l: float, maximum_mg_l: float) -> bool:
        return settled(mean_mg_l) <= self.mean and (self.maximum is None or settled(maximum_mg_l) <= self.maximum)


@dataclass(frozen=True)
class Scale:
    name: Message
    grades: tuple[Grade, ...]  # the strictest first

    def grade_of(self, mean_mg_l: float, maximum_mg_l: float) -> str | None:
        return next((grade.name for grade in self.grades if grade.admits(mean_mg_l, maximum_mg_l)), None)


# The CNS limits are those of 2005. A material's category does not say which standard covers it, so all are shown.
SCALES = {
    "jas": Scale(say("JAS (Japan)"), (Grade("F☆☆☆☆", 0.3, 0.4), Grade("F☆☆☆", 0.5, 0.7), Grade("F☆☆", 1.5, 2.1))),
    "cns_2005_boards": Scale(say("CNS boards (2005)"), (Grade("E0", 0.5), Grade("E1", 1.5), Grade("E2", 5))),
    "cns_2005_flooring": Scale(
        say("CNS flooring (2005)"), (Grade("F1", 0.5, 0.7), Grade("F2", 5, 7), Grade("F3", 10, 12))
    ),
    "cns_2005_laminated_timber": Scale(
        say("CNS laminated timber (2005)"), (Grade("FC0", 0.5, 0.7), Grade("FC1", 1.5, 2.1), Grade("FC2", 3, 4.2))
    ),
    "cns_2005_wallpaper": Scale(say("CNS wallpaper (2005)"), (Grade("≤2", 2),)),
}


def grades_of(mean_mg_l: float, maximum_mg_l: float) -> dict[str, str | None]:
    """By scale. None is over its last limit."""
    return {key: scale.grade_of(mean_mg_l, maximum_mg_l) for key, scale in SCALES.items()}
