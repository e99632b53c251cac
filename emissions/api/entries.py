"""What was sent to the API, as the services take it."""

from typing import Any

from django.core.exceptions import ValidationError

from accounts.refusals import Refusal
from emissions.compounds import HCHO, TVOC
from emissions.forms.fields import typed_measurement
from emissions.marking.words import OPTION_NAMES
from emissions.measurements import ReportedResult, uncertainty_fields
from emissions.models import SourceFile
from emissions.readers import ColumnChoice, ReadOptions
from emissions.readers.errors import excerpt
from emissions.readers.limits import MAX_FILE_BYTES
from emissions.services.chamber_tests import SETTING_NAMES
from emissions.services.drafts import ChamberSettings, Entry


def sent_content(given: dict[str, Any]) -> tuple[bytes, str] | None:
    if "file" in given:
        return given["file"].read(MAX_FILE_BYTES + 1), given["file"].name
    return (given["pasted"].encode(), "pasted.tsv") if "pasted" in given else None


def read_options(given: dict[str, Any]) -> ReadOptions:
    columns = {excerpt(key, 250): ColumnChoice(heading) for key, heading in given.get("columns", {}).items()}
    answers = {name: given[name] for name in OPTION_NAMES if name in given}
    return ReadOptions(**answers, columns=columns, roles=dict(sorted(given.get("roles", {}).items())))


def entry_of(given: dict[str, Any], source: SourceFile | None) -> Entry:
    reported = []
    for compound, field in ((HCHO, "hcho_result"), (TVOC, "tvoc_result")):
        try:
            reported += [ReportedResult(compound, *typed_measurement(given[field]))] if field in given else []
        except ValidationError as error:
            raise Refusal("invalid", error.messages[0], field=field) from None
    given = given | uncertainty_fields(given.get("uncertainty_pct"))
    return Entry(
        settings=ChamberSettings(**{name: given[name] for name in SETTING_NAMES if name in given}),
        source_file=source,
        options=read_options(given),
        append=given["append"],
        reported=tuple(reported),
        reason=given["reason"],
        use_layout=given["use_layout"],
        save_layout=given["save_layout"],
        find_start="started_on" not in given,
    )
