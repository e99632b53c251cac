"""Any supported export as rows of amounts."""

from dataclasses import replace

from emissions.messages import say
from emissions.readers import ReadError
from emissions.readers.errors import listed
from emissions.readers.instrument_exports import ExportLayout, find_layout
from emissions.readers.limits import check_size
from emissions.readers.sheets import read_sheets
from laboratory.exports.amounts import Export
from laboratory.exports.cells import Collector
from laboratory.exports.layouts import masshunter, plain, shimadzu

_READERS = {
    ExportLayout.BATCH_TABLE: masshunter.read_batch_table,
    ExportLayout.COMPOUND_TABLE: masshunter.read_compound_table,
    ExportLayout.LONG_REPORT: masshunter.read_long_report,
    ExportLayout.INJECTIONS: shimadzu.read_injections,
    ExportLayout.BROWSER_TABLE: shimadzu.read_browser_table,
    ExportLayout.PLAIN: plain.read_table,
}
_UNKNOWN = say(
    "This is not an export that is known here. Send MassHunter's batch table or report, Shimadzu's ASCII export or "
    "browser table, or a table headed Sample, Compound and Amount."
)


def read_export(content: bytes, *, encoding: str = "", decimal_mark: str = "") -> Export:
    """The layout is told from the content. Raises `ReadError`, and nothing else, on a file it cannot use."""
    parts, unread = list[Export](), []
    for sheet in read_sheets(content, encoding, []):
        if (found := find_layout(sheet)) and not sheet.is_hidden:
            table = Collector(sheet, decimal_mark)
            _READERS[found[0]](table, found[1])
            parts.append(table.export(found[0]))
        elif any(cell != "" for row in sheet.rows for cell in row):
            unread.append(sheet.name)
    if not parts:
        raise ReadError("not_an_export", _UNKNOWN)
    export = parts[0]
    for part in parts[1:]:
        export = _joined(export, part)
    if not (export.amounts or export.hits):
        raise ReadError("no_amounts", say("The export holds no compound's results."))
    check_size(len(export.amounts), len({one.compound for one in export.amounts}))
    if unread:
        note = say("These sheets were not read: %(names)s.", names=listed(unread))
        return replace(export, notes=(*export.notes, note))
    return export


def _joined(first: Export, second: Export) -> Export:
    last = max((one.injection for one in (*first.amounts, *first.internal_standards)), default=0)
    amounts, standards = (
        tuple(replace(one, injection=one.injection + last + 1) for one in peaks)
        for peaks in (second.amounts, second.internal_standards)
    )
    return Export(
        first.layout,
        first.amounts + amounts,
        first.internal_standards + standards,
        first.hits + second.hits,
        first.notes + second.notes,
    )
