"""The answers to a preview, and to a request for a stored test's marked file."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from accounts.refusals import Refusal
from emissions.api.entries import entry_of, read_options
from emissions.api.marking import AppliedLayoutSerializer
from emissions.api.serializers import CHAMBER_CONDITIONS
from emissions.marking.as_json import file_json
from emissions.marking.excerpts import excerpts
from emissions.marking.files import MarkedFile
from emissions.measurements import Stated
from emissions.models import ChamberTest, Commission, SavedLayout, SourceFile
from emissions.prefill import found_in, prefill_json
from emissions.readers import ReadError, ReadOptions
from emissions.services.analyses import compute
from emissions.services.chamber_tests import unreadable
from emissions.services.drafts import draft_from, read_file
from emissions.services.originals import marked_original


def shown(file: MarkedFile, show: str) -> dict[str, Any]:
    return file_json(file, excerpts(file, show))


def unreadable_with_sheets(error: ReadError, options: ReadOptions, show: str) -> Refusal:
    refusal = unreadable(error)
    refusal.details |= shown(MarkedFile.of(error, options), show)
    return refusal


def _layout_json(layout: SavedLayout | None) -> dict[str, Any] | None:
    return AppliedLayoutSerializer(layout).data if layout else None


def _with_conditions(given: dict[str, Any], stated: Stated) -> dict[str, Any]:
    found = found_in(stated)
    given = {name: found[name].value for name in CHAMBER_CONDITIONS if name in found} | given
    if missing := [name for name in CHAMBER_CONDITIONS if name not in given]:
        fields = {name: [_("The file does not state this, so it is required.")] for name in missing}
        raise ValidationError(fields)
    return given


def preview_json(commission: Commission, source: SourceFile | None, given: dict[str, Any]) -> dict[str, Any]:
    options, scheme = read_options(given), commission.scheme_version.scheme
    try:
        read = read_file(commission, source, options, use_layout=given["use_layout"]) if source else None
        stated = read.reading.measurements.stated if read else Stated()
        test = draft_from(commission, entry_of(_with_conditions(given, stated), source), read)
    except ReadError as error:
        raise unreadable_with_sheets(error, options, given["show"]) from None
    result, file = compute(test, scheme), MarkedFile((), (), ())
    if read:
        file = MarkedFile.of(read.reading, options).judged(read.reading, result, test.conditions, scheme)
    return {
        "columns": [
            {"key": c.key, "heading": c.heading, "role": c.role, "name": c.name, "unit": c.unit and c.unit.symbol}
            for c in (read.reading.columns if read else ())
        ],
        "result": result.to_json(),
        "prefill": prefill_json(stated),
        "layout": _layout_json(test.layout),
        **shown(file, given["show"]),
    }


def original_json(test: ChamberTest, show: str) -> dict[str, Any]:
    if test.source_file is None:
        raise Http404
    original = marked_original(test, test.source_file)
    return {
        "roles": test.options.roles,
        "answered_by": str(test.uploaded_by) if test.uploaded_by else None,
        "layout": _layout_json(test.layout),
        "caveat": str(original.caveat) if original.caveat else None,
        **shown(original.file, show),
    }
