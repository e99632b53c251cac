"""What a page needs to show a marked file."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from emissions.forms.answers import answers_in
from emissions.marking.account import set_aside
from emissions.marking.excerpts import excerpts
from emissions.marking.files import MarkedFile
from emissions.marking.grid import grid_of, numbered, roles_in
from emissions.marking.words import ROLE_NAMES
from emissions.models import SavedLayout
from emissions.readers import ReadOptions
from emissions.readers.marks import Author
from emissions.typography import in_a_list


def author_names(answerer: str, layout: SavedLayout | None) -> dict[Author, str]:
    taught = _("A saved layout, taught by %(names)s") % {"names": in_a_list(layout.teachers)} if layout else ""
    return {
        Author.READER: _("The automatic reader"),
        Author.ANSWER: answerer,
        Author.LAYOUT: taught or _("A saved layout"),
    }


def marking_context(file: MarkedFile, options: ReadOptions, authors: Mapping[Author, str], show: str) -> dict[str, Any]:
    grids = [grid_of(one, file, authors, show) for one in excerpts(file, show)]
    asked = numbered(file)
    return {
        "grids": grids,
        "legend": [(role.value, ROLE_NAMES[role]) for role in roles_in(grids)],
        "has_deciding": bool(file.deciding),
        "has_answered": any("answered" in box.classes for grid in grids for row in grid.rows for box in row.boxes),
        "questions": asked,
        "unplaced_questions": [one for one in asked if not (one.question.place and file.sheets)],
        "answers": list(answers_in(options)),
        "set_aside": [(item, ROLE_NAMES[item.mark.role], authors[item.mark.author]) for item in set_aside(file.sheets)],
    }
