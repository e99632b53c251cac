"""A stored run worked out again from its exports, as a recheck does for other files. Nothing is saved."""

from emissions.findings import Severity
from emissions.messages import Message, say
from emissions.models import ChamberTest
from emissions.readers import ReadError, read_run
from emissions.services.originals import original_content
from emissions.services.rereading import Trouble, Unread, trouble_of
from laboratory.exports import read_export
from laboratory.exports.families import parts_of, quantify_parts
from laboratory.exports.quantifying import about_file
from laboratory.exports.sheet import read_sampling_sheet
from laboratory.services.quantifying import has_own_sheet, quantification_behind

_DIFFERENT = say("Worked out today, the exports give other values than those that were stored, or raise a new doubt.")


def requantify(test: ChamberTest) -> list[Unread]:
    """Nothing, if the test has no exports behind it or they still give its values."""
    if not (saved := quantification_behind(test)):
        return []
    choices, methods, name = saved.choices, saved.methods, saved.sheet.name
    options = {"encoding": choices.encoding, "decimal_mark": choices.decimal_mark}
    try:
        tubes, _notes = read_sampling_sheet(original_content(saved.sheet), **options if has_own_sheet(saved) else {})
        exports = []
        for source in saved.files:
            name = source.name
            exports.append((name, read_export(original_content(source), **options)))
        name, parts = saved.run.name, parts_of(exports, choices.peaks)
        if not {part.family for part in parts} <= methods.keys():
            return _question(name, _DIFFERENT)
        today, _families = quantify_parts(parts, methods, tubes, choices)
        is_same = read_run(today.run.encode()).measurements == read_run(original_content(saved.run)).measurements
    except ReadError as error:
        return [Unread(trouble_of(error), about_file(name, error.message))]
    errors = {one.code for one in today.findings if one.severity == Severity.ERROR}
    return [] if is_same and errors <= {one.code for one in saved.findings} else _question(name, _DIFFERENT)


def _question(name: str, message: Message) -> list[Unread]:
    return [Unread(Trouble.QUESTION, about_file(name, message))]
