"""Run as a script: a workbook on standard input, its sheets as JSON on standard output.

A small workbook can describe billions of cells, and the native parser would take its process down with it.
So it gets a process of its own, with bounded memory.
"""

import io
import json
import sys
from datetime import timedelta

from python_calamine import CalamineWorkbook

_MEMORY_BYTES = 450 * 1024 * 1024


def _plain(cell: object) -> str | float:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02d}:{seconds:02d}"
    return str(cell)


def main(max_cells: int) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        max_cells -= (last_row + 1) * (last_column + 1)
        if max_cells < 0:
            print("null")
            return
        sheets[name] = [[_plain(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)]
    print(json.dumps(sheets))


if __name__ == "__main__":
    main(int(sys.argv[1]))
