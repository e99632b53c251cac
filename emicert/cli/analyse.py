"""Judge a chamber run against a scheme."""

from __future__ import annotations

import argparse
import json
import math
import shlex
import sys
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from emicert.cli.failure import UnusableInput, read_input
from emicert.cli.marking import read_layout, sheet_lines, write_layout
from emissions.analysis import AnalysisResult, Verdict, analyse
from emissions.digits import significant
from emissions.findings import OPEN_QUESTION, Finding, Severity
from emissions.marking.as_json import file_json, questions_json
from emissions.marking.excerpts import whole
from emissions.marking.files import MarkedFile
from emissions.marking.words import OPTION_NAMES
from emissions.measurements import (
    CONDITION_RANGES,
    Conditions,
    MaterialClass,
    Stated,
    TvocDefinition,
    uncertainty_fields,
)
from emissions.messages import Message
from emissions.prefill import found_in, prefill_json
from emissions.readers import ColumnChoice, Layout, Question, ReadError, ReadOptions, read_run
from emissions.readers.limits import MAX_FILE_BYTES
from emissions.schemes import BUILT_IN
from fitting.published import Fit

_NEEDED = {"loading_m2_m3": "--loading", "air_change_per_h": "--air-change"}
_FROM_FILE = "%(flag)s %(value)s was taken from the file, at %(place)s."


def _within(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= float(text) <= high:
            raise argparse.ArgumentTypeError(f"must be from {low:g} to {high:g}")
        return float(text)

    return number


def _heading(text: str) -> tuple[str, ColumnChoice]:
    key, _, heading = text.partition("=")
    if not heading:
        raise argparse.ArgumentTypeError('write it as B="HCHO (ppm)" or B=ignore')
    return key, ColumnChoice(heading)


def _role(text: str) -> tuple[str, str]:
    place, _, role = text.partition("=")
    if not role:
        raise argparse.ArgumentTypeError('write it as 7=blank, A9:C12=ignore or F="48 h"')
    return place, role


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def condition(flag: str, name: str, meaning: str) -> None:
        kind = _within(*CONDITION_RANGES[name])
        parser.add_argument(flag, dest=name, type=kind, metavar="N", help=meaning)

    parser.add_argument("file", type=Path, help="CSV, TSV, xlsx, xls or ods")
    condition("--loading", "loading_m2_m3", "m² of material per m³ of air (default: the file's)")
    condition("--air-change", "air_change_per_h", "air changes per hour (default: the file's)")
    parser.add_argument("--class", dest="material_class", required=True, choices=[c.value for c in MaterialClass])
    parser.add_argument("--scheme", default="tw-2005", choices=list(BUILT_IN))
    parser.add_argument("--tvoc", default="btex", choices=[d.value for d in TvocDefinition], help="what TVOC sums")
    parser.add_argument("--until", type=_within(0, math.inf), metavar="HOURS", help="ignore later samples")
    parser.add_argument("--json", action="store_true")
    condition("--temperature", "temperature_c", "°C")
    condition("--humidity", "relative_humidity_pct", "relative humidity, per cent")
    condition("--uncertainty", "uncertainty_pct", "expanded uncertainty, per cent, if known")
    condition("--area", "specimen_area_m2", "the specimen's area, m²")
    condition("--mass", "specimen_mass_g", "the specimen's mass, g")
    answers = parser.add_argument_group("for an ambiguous file")
    answers.add_argument("--encoding", default="")
    answers.add_argument("--decimal-mark", default="", choices=["point", "comma"])
    answers.add_argument("--sheet", default="")
    answers.add_argument("--date-order", default="", choices=["dmy", "mdy", "roc"])
    answers.add_argument("--start", default="", help="when the specimen went in, if the times are dates")
    answers.add_argument("--column", type=_heading, action="append", default=[], metavar="B=HEADING")
    answers.add_argument("--role", type=_role, action="append", default=[], metavar="PLACE=ROLE")
    answers.add_argument("--show-sheet", action="store_true", help="print each cell with its role")
    answers.add_argument("--layout", type=Path, metavar="FILE", help="apply the answers saved in this file")
    answers.add_argument("--save-layout", type=Path, metavar="FILE", help="save the answers for the next such file")


def run(arguments: argparse.Namespace) -> None:
    options = _read_options(arguments)
    try:
        reading = read_run(read_input(arguments.file, MAX_FILE_BYTES), options=options)
    except ReadError as error:
        _show_unjudged(MarkedFile.of(error, options), arguments)
        raise UnusableInput(f"{arguments.file}: {_asked(error.questions) or error}") from None
    if options.layouts and options.layouts[0].key != reading.layout.key:
        print(f"{arguments.layout} is for other headings, so it was not applied.", file=sys.stderr)
    file, scheme, measurements = MarkedFile.of(reading, options), BUILT_IN[arguments.scheme], reading.measurements
    if arguments.until is not None:
        measurements = measurements.until(arguments.until)
        if not measurements.series:
            raise UnusableInput(f"{arguments.file} has no sample up to {arguments.until:g} h. Raise --until.")
    conditions, notes = _conditions(arguments, measurements.stated)
    result = analyse(measurements, conditions, scheme, findings=[*reading.findings, *notes])
    if reading.questions and result.verdict == Verdict.INCONCLUSIVE:
        answered = [finding for finding in reading.findings if finding.code != OPEN_QUESTION]
        if analyse(measurements, conditions, scheme, findings=answered, with_fits=False).verdict == Verdict.PASS:
            _show_unjudged(file, arguments)
            raise UnusableInput(f"{arguments.file}: {_asked(reading.questions)}")
    if arguments.save_layout:
        write_layout(arguments.save_layout, _with_earlier_answers(reading.layout, options))
    shown = file.judged(reading, result, conditions, scheme) if arguments.show_sheet else None
    if arguments.json:
        asked = {"questions": questions_json(reading.questions), "prefill": prefill_json(measurements.stated)}
        print(json.dumps(result.to_json() | asked | (_whole_json(shown) if shown else {}), allow_nan=False))
    else:
        print("\n".join([*(sheet_lines(shown) if shown else ()), *_summary(result)]))


def _read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        **{name: getattr(arguments, name) for name in OPTION_NAMES},
        columns=dict(arguments.column),
        roles=dict(arguments.role),
        layouts=(read_layout(arguments.layout),) if arguments.layout else (),
    )


def _with_earlier_answers(layout: Layout, options: ReadOptions) -> Layout:
    earlier = next((one.answers for one in options.layouts if one.key == layout.key), {})
    return replace(layout, answers={**earlier, **layout.answers})


def _conditions(arguments: argparse.Namespace, stated: Stated) -> tuple[Conditions, list[Finding]]:
    """With a note for each that was taken from the file."""
    given = {name: value for name in CONDITION_RANGES if (value := getattr(arguments, name, None)) is not None}
    given |= uncertainty_fields(arguments.uncertainty_pct)
    found, notes = found_in(stated), []
    for name, flag in _NEEDED.items():
        if name not in given:
            if name not in found:
                raise UnusableInput(f"{flag} is required, since {arguments.file} does not state it.")
            given[name], place = found[name]
            values = {"flag": flag, "value": f"{given[name]:g}", "place": str(place)}
            notes.append(Finding("from_file", Severity.INFO, Message(_FROM_FILE, values)))
    material_class, definition = MaterialClass(arguments.material_class), TvocDefinition(arguments.tvoc)
    return Conditions(material_class=material_class, tvoc_definition=definition, **given), notes


def _whole_json(file: MarkedFile) -> dict[str, Any]:
    return file_json(file, list(map(whole, file.sheets)))


def _show_unjudged(file: MarkedFile, arguments: argparse.Namespace) -> None:
    if arguments.show_sheet:
        print(json.dumps(_whole_json(file)) if arguments.json else "\n".join(sheet_lines(file)))


def _asked(questions: tuple[Question, ...]) -> str:
    return "\n".join(f"{question.message} Answer with {_flag_for(question)}." for question in questions)


def _flag_for(question: Question) -> str:
    offered = "|".join(value for value, _label in question.choices)
    if question.option == "roles":
        return "--role " + shlex.quote(f"{question.place}={offered or 'LABEL'}")
    return f"--{question.option.replace('_', '-')} {shlex.quote(offered) if offered else ''}".strip()


def _paragraph(text: object) -> str:
    return textwrap.fill(str(text), 100, initial_indent="  ", subsequent_indent="  ")


def _fit_text(fit: Fit) -> str:
    values = [f"{name} = {significant(value, 4)}" for name, value in fit.parameters.items()]
    if fit.r_squared is not None:
        values.append(f"R² = {fit.r_squared:.3f}")
    return ", ".join(values + ([fit.note.replace("_", " ")] if fit.note else []))


def _summary(result: AnalysisResult) -> Iterator[str]:
    grade = f", grade {result.grade}" if result.grade else ""
    yield f"{result.verdict.upper()}{grade} under {result.scheme} (version {result.scheme_version})"
    yield _paragraph(result.reason)
    for name, analyte in result.analytes.items():
        times = f", {significant(analyte.times_limit)} times the limit" if analyte.times_limit else ""
        yield f"\n{name}: {analyte.verdict}{times}"
        yield _paragraph(analyte.reason)
        if (run := result.series_of(name)) and (ahead := run.forecast):
            rate, low, high = (significant(value, 2) for value in (ahead.rate, ahead.low, ahead.high))
            yield _paragraph(f"Forecast at {ahead.time_h:g} h: {rate} mg/m²·h (90 %: {low} to {high}). {ahead.advice}")
    if result.findings:
        yield "\nFindings"
        yield from (_paragraph(f"[{finding.severity}] {finding.message}") for finding in result.findings)
    if result.series:
        yield "\nFits by the published method (mg, m, h). The verdict does not use them."
    for series in result.series:
        yield f"  {series.compound}, {len(series.time_h)} samples; to predict with: {series.prediction.model or 'none'}"
        yield from (f"    {model.replace('_', ' '):20}{_fit_text(fit)}" for model, fit in series.fits.items())
