"""Merging two people's corrections of one sampling sheet, tube by tube."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace

from django.utils.translation import gettext as _

from emissions.typography import in_a_list
from laboratory.models import Tube
from laboratory.sampling.rows import HEADINGS, Row

# Cells that only make sense together are one person's or the other's.
_PARTS = (("name",), ("kind", "time_h"), ("volume_l", "flow_ml_min", "duration_min"), ("extract_ml",), ("dilution",))


@dataclass
class MergedSheet:
    rows: list[Row] = field(default_factory=list)
    clashes: list[str] = field(default_factory=list)
    shown: list[Row] = field(default_factory=list)  # the sheet as opened, with the clashes now known to the sender


def as_text(rows: Iterable[Row]) -> str:
    return json.dumps([asdict(row) for row in rows])


def from_text(text: str) -> list[Row] | None:
    try:
        rows = [Row(**values) for values in json.loads(text)]
    except (ValueError, TypeError, RecursionError):
        return None
    return rows if all(isinstance(row.name, str) for row in rows) else None


def _cells(row: Row, names: Iterable[str]) -> dict[str, str]:
    """To the digits that the page shows."""
    values = {name: getattr(row, name) for name in names}
    return {name: f"{value:.12g}" if isinstance(value, float) else str(value or "") for name, value in values.items()}


def _is_same(one: Row | None, other: Row | None) -> bool:
    return (one and _cells(one, asdict(one))) == (other and _cells(other, asdict(other)))


def _clash(theirs: Row, names: Iterable[str]) -> str:
    cells = _cells(theirs, names)
    if "kind" in cells:
        cells["kind"] = str(Tube.Kind(theirs.kind).label)
    values = in_a_list(f"{HEADINGS[name]} {text}" for name, text in cells.items() if text) or "–"
    message = _("%(tube)s: someone else has saved “%(values)s” since you opened the page. Save again to keep yours.")
    return message % {"tube": theirs.name, "values": values}


def _merge_tube(opened: Row, mine: Row, theirs: Row, sheet: MergedSheet) -> None:
    shown = opened
    for part in _PARTS:
        before, typed, saved = (_cells(row, part) for row in (opened, mine, theirs))
        values = {name: getattr(theirs, name) for name in part}
        if typed == before:
            mine = replace(mine, **values)
        elif saved not in (before, typed):
            sheet.clashes.append(_clash(theirs, part))
            shown = replace(shown, **values)
    sheet.rows.append(mine)
    sheet.shown.append(shown)


def merge_sheets(opened: Sequence[Row], typed: Sequence[Row], saved: Sequence[Row]) -> MergedSheet:
    sheet = MergedSheet()
    versions = [{row.key: row for row in rows} for rows in (opened, typed, saved)]
    if len(versions[1]) < len(typed):  # two tubes of one name, which saving refuses
        return MergedSheet(list(typed), [], list(opened))
    for key in versions[1] | versions[2] | versions[0]:
        before, mine, theirs = (version.get(key) for version in versions)
        if before and mine and theirs:
            _merge_tube(before, mine, theirs, sheet)
            continue
        if _is_same(mine, before):
            mine = theirs
        elif not (_is_same(theirs, before) or _is_same(theirs, mine)):
            removed = _("%(tube)s: someone else has removed it since you opened the page. Save again to keep yours.")
            cells = [name for part in _PARTS[1:] for name in part]
            sheet.clashes.append(_clash(theirs, cells) if theirs else removed % {"tube": mine and mine.name})
            before = theirs
        sheet.rows += filter(None, [mine])
        sheet.shown += filter(None, [before])
    return sheet
