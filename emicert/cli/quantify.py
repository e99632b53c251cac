"""Turn instruments' exports and a sampling sheet into the run that `analyse` reads."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from emicert.cli.failure import UnusableInput, read_input
from emissions.findings import Severity
from emissions.readers import ReadError
from emissions.readers.limits import MAX_FILE_BYTES
from laboratory.exports import read_export
from laboratory.exports.choices import AS_STATED, DILUTION_CHOICES, MULTIPLIER_CHOICES, Batch, Choices
from laboratory.exports.quantifying import Quantified, note_about, quantify
from laboratory.exports.sheet import read_sampling_sheet
from laboratory.exports.units import AmountUnit, unit_named

T = TypeVar("T")
_UNITS = "|".join([*AmountUnit, AS_STATED])
_ANSWERS = {
    "amount_unit": "--amount-unit can be given once for each export, in their order.",
    "decimal_mark": "Answer with --decimal-mark point|comma.",
    "dilution": "Answer with --dilution included|apply.",
    "multiplier": "Answer with --multiplier keep|remove.",
    "unquantified_not_found": "Confirm with --unquantified-not-found.",
    "peaks": "Name a peak with --peak 'NAME=COMPOUND'.",
    "leave_out": "Leave one out with --leave-out NAME.",
}


def _unit(text: str) -> AmountUnit | None:
    if text != AS_STATED and (not unit_named(text) or text.lower().startswith("pp")):
        raise argparse.ArgumentTypeError(f"must be one of {_UNITS}")
    return unit_named(text)


def _peak(text: str) -> tuple[str, str]:
    peak, _, compound = text.rpartition("=")
    if not (peak.strip() and compound.strip()):
        raise argparse.ArgumentTypeError('write it as "Xylene=m,p-xylene" or Acetone=ignore')
    return peak.strip(), compound.strip()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("exports", type=Path, nargs="+", metavar="EXPORT", help="from MassHunter or Shimadzu, or a table of amounts")
    add("--samples", type=Path, required=True, metavar="SHEET", help="the sampling sheet")
    add("--amount-unit", type=_unit, action="append", required=True, metavar=_UNITS, help="once, or for each export")
    add("--as-derivative", action="store_true", help="the aldehydes' standards are stated as DNPH derivatives")
    add("--subtract-blank", action="store_true", help="subtract the mean of the sheet's blanks")
    add("--explain", action="store_true", help="print the arithmetic behind each value, on standard error")
    add = parser.add_argument_group("for an ambiguous export").add_argument
    add("--leave-out", action="append", default=[], metavar="NAME", help="a tube, or one injection's data file")
    add("--peak", type=_peak, action="append", default=[], metavar="NAME=COMPOUND", help="or NAME=ignore")
    add("--dilution", default="", choices=[value for value, _label in DILUTION_CHOICES], help="of a Shimadzu export")
    add("--multiplier", default="", choices=[value for value, _label in MULTIPLIER_CHOICES])
    add("--unquantified-not-found", action="store_true", help="a peak with an area and no amount is a non-detect")
    add("--encoding", default="")
    add("--decimal-mark", default="", choices=["point", "comma"])


def run(arguments: argparse.Namespace) -> None:
    paths, units = arguments.exports, arguments.amount_unit
    if len(units) not in (1, len(paths)):
        raise UnusableInput(f"Give --amount-unit once, or once for each of the {len(paths)} exports.")
    tubes, notes = _read(read_sampling_sheet, arguments.samples, arguments)
    batches = [
        Batch(str(path), _read(read_export, path, arguments), unit)
        for path, unit in zip(paths, units * len(paths), strict=False)
    ]
    choices = Choices(
        as_derivative=arguments.as_derivative,
        subtract_blank=arguments.subtract_blank,
        dilution=arguments.dilution,
        multiplier=arguments.multiplier,
        unquantified_not_found=arguments.unquantified_not_found,
        peaks=dict(arguments.peak),
        leave_out=tuple(arguments.leave_out),
    )
    try:
        done = quantify(batches, tubes, choices)
    except ReadError as error:
        raise UnusableInput(_with_answer(error)) from None
    findings = [*done.findings, *(note_about(str(arguments.samples), note) for note in notes)]
    # The table cannot carry an error to `analyse`, so none is printed that might pass for want of a tube.
    if errors := [finding for finding in findings if finding.severity == Severity.ERROR]:
        clues = ("unmatched_sample", "unmatched_tube", "not_a_sample", "similar_tube", "failed_injection")
        said = [*errors, *(finding for finding in findings if finding.code in clues)]
        answer = _ANSWERS["peaks" if errors[0].code == "similar_peak" else "leave_out"]
        raise UnusableInput(" ".join([*(str(finding.message) for finding in said), answer]))
    if arguments.explain:
        _explain(done, batches)
    for finding in findings:
        print(f"[{finding.severity}] {finding.message}", file=sys.stderr)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write(done.run)


def _read(reader: Callable[..., T], path: Path, arguments: argparse.Namespace) -> T:
    try:
        return reader(
            read_input(path, MAX_FILE_BYTES), encoding=arguments.encoding, decimal_mark=arguments.decimal_mark
        )
    except ReadError as error:
        raise UnusableInput(f"{path}: {_with_answer(error)}") from None


def _with_answer(error: ReadError) -> str:
    return f"{error} {_ANSWERS.get(error.question.option, '') if error.question else ''}".strip()


def _explain(done: Quantified, batches: list[Batch]) -> None:
    for one in done.workings:
        source = f"{batches[one.export].name}, row {one.row}, {one.column}" + (
            "" if one.counts else "; not the highest"
        )
        print(f"{one.tube} {one.compound}: {one.arithmetic} = {one.result}  [{source}]", file=sys.stderr)
