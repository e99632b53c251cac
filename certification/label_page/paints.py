"""A paint beside the 49 certified paints of Lo 2013.

`certified-paints.csv` is Table 3 of Lo Shih-Chi (羅時麒), 建築材料釋放揮發性有機化合物對室內空氣品質影響之研究, 2013.
It gives only each group's highest, mean and lowest rate, so no percentile follows. Non-detects stand at half the
detection limit. Each mean TVOC is the sum of the means of benzene, toluene, ethylbenzene and xylenes: its definition.
The table's mg/m³·h is read as mg/m²·h, and the English names of the groups are a model's translations.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.utils.translation import gettext as _

from emissions.digits import significant


@dataclass(frozen=True)
class Group:
    name_zh: str
    name_en: str
    compound: str
    lowest: float
    mean: float
    highest: float
    samples: int
    valid_samples: int


@cache
def paint_groups(compound: str) -> list[Group]:
    with Path(__file__).with_name("certified-paints.csv").open(encoding="utf-8", newline="") as lines:
        return [
            Group(
                name_zh=row["group_zh"],
                name_en=row["group_en"],
                compound=compound,
                lowest=float(row["min_mg_m2_h"]),
                mean=float(row["mean_mg_m2_h"]),
                highest=float(row["max_mg_m2_h"]),
                samples=int(row["samples"]),
                valid_samples=int(row["valid_samples"]),
            )
            for row in csv.DictReader(lines)
            if row["compound"] == compound
        ]


def beside_paints(compound: str, rate: float, *, is_limit: bool = False, counts_more: bool = False) -> str:
    """A detection limit, or a sum of more compounds, is only an upper bound: it can show "lower", never "higher"."""
    groups = paint_groups(compound)
    means, highest = [group.mean for group in groups], max(group.highest for group in groups)
    figures = {"low": significant(min(means)), "high": significant(max(means)), "highest": significant(highest)}
    if rate < min(means):
        return _("Lower than their averages, which are %(low)s to %(high)s.") % figures
    if is_limit:
        return _("It was not detected, and its detection limit is too high to place it among them.")
    if counts_more:
        return _("Not comparable: this test counted more compounds than theirs did.")
    if rate > highest:
        return _("Higher than all of them. Their highest is %(highest)s.") % figures
    if rate > max(means):
        return _("Higher than their averages, which are %(low)s to %(high)s. Their highest is %(highest)s.") % figures
    return _("Among their averages, which are %(low)s to %(high)s.") % figures
