"""Exports joined to a sampling sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from emissions.compounds import COMPOUNDS, TVOC, compound_name
from emissions.findings import Finding, Severity
from emissions.messages import Message, say
from emissions.readers import Question, ReadError
from emissions.readers.errors import excerpt
from emissions.readers.names import resembled_compound
from laboratory.exports.blanks import blank_findings, less_blanks
from laboratory.exports.choices import Batch, Choices
from laboratory.exports.conversion import Conversion
from laboratory.exports.matching import Matches, named
from laboratory.exports.peaks import DNPH_FACTORS
from laboratory.exports.run_file import run_file
from laboratory.exports.sheet import SheetTube, sample_key
from laboratory.exports.working import Working

OF_ANOTHER_SAMPLE = "passed_over_elsewhere"


@dataclass(frozen=True)
class Quantified:
    run: str  # the long CSV that the reader takes
    workings: tuple[Working, ...]
    findings: tuple[Finding, ...]  # an error among them bars a pass


def quantify(batches: Sequence[Batch], tubes: Sequence[SheetTube], choices: Choices) -> Quantified:
    """Raises `ReadError` where a value would have to be guessed."""
    matches, conversion = Matches(batches, tubes, choices), Conversion(batches, choices)
    in_order = sorted(matches.by_tube.items(), key=lambda pair: (pair[0].time_h or -1, tubes.index(pair[0])))
    workings = [working for tube, peaks in in_order for working in conversion.of_tube(tube, peaks)]
    if not any(one.time_h is not None for one in workings):
        raise conversion.first_problem or _nothing_matches(matches, workings)
    if choices.subtract_blank:
        workings = less_blanks(workings)
    run, respelt = run_file(workings)
    findings = [
        *matches.findings(workings),
        *conversion.findings(),
        *blank_findings(workings, is_subtracted=choices.subtract_blank),
        *_about_names(workings, respelt),
        *_about_arithmetic(workings, choices),
        *_passed_over(batches, matches),
    ]
    findings.sort(key=lambda finding: list(Severity).index(finding.severity), reverse=True)
    return Quantified(run, tuple(workings), tuple(dict.fromkeys(findings)))


def about_file(name: str, message: Message) -> Message:
    return say("%(file)s: %(message)s", file=name, message=message)


def note_about(name: str, note: Message) -> Finding:
    return Finding("passed_over", Severity.WARNING, about_file(name, note))


def _passed_over(batches: Sequence[Batch], matches: Matches) -> Iterator[Finding]:
    """A note on an injection that is not on the sheet has its own code, since it may name another customer's."""
    for batch in batches:
        own = {
            excerpt(one.sample)
            for one in batch.export.amounts
            if not matches.tubes.keys().isdisjoint(map(sample_key, (one.sample, *one.other_names)))
        }
        for note in batch.export.notes:
            finding, sample = note_about(batch.name, note), note.values.get("sample")
            is_own = sample is None or sample in own or sample_key(str(sample)) in matches.tubes
            yield finding if is_own else replace(finding, code=OF_ANOTHER_SAMPLE)


def _nothing_matches(matches: Matches, workings: Sequence[Working]) -> ReadError:
    message = say("No sample of the sheet has a result in the exports.")
    for finding in matches.findings(workings):
        message = say("%(first)s %(second)s", first=message, second=finding.message)
    return ReadError("nothing_matches", message, Question("leave_out") if matches.left_out else None)


def _about_names(workings: Sequence[Working], respelt: dict[str, str]) -> Iterator[Finding]:
    """Without a listed compound the sum cannot pass, but a TVOC peak could, while the compound's own went unseen."""
    compounds = dict.fromkeys(one.compound for one in workings)
    for name in compounds:
        if name not in COMPOUNDS and (known := resembled_compound(name)) and known not in compounds:
            message = say(
                "“%(name)s” resembles %(known)s but was not judged as that. Correct the name if it is the same.",
                name=name,
                known=compound_name(known),
            )
            is_hidden = TVOC in compounds and name in respelt
            yield Finding("similar_peak", Severity.ERROR if is_hidden else Severity.WARNING, message)
    if respelt:
        pairs = named([f"{name} → {spelt}" for name, spelt in respelt.items()])
        message = say(
            "These are not known as compounds, and are written so that they stay apart: %(names)s.", names=pairs
        )
        yield Finding("other_peaks", Severity.INFO, message)


def _about_arithmetic(workings: Sequence[Working], choices: Choices) -> Iterator[Finding]:
    def note(code: str, message: Message) -> Finding:
        return Finding(code, Severity.INFO, message)

    columns = named([f"“{one.column}”" for one in workings if one.compound != one.column and one.peak != one.column])
    if columns:
        yield note("amounts_read", say("The amounts were read from: %(names)s.", names=columns))
    if diluted := [one.tube for one in workings if one.found and (one.dilution != 1 or one.held_factor != 1)]:
        yield note("diluted", say("A dilution or other factor counts, once, in: %(names)s.", names=named(diluted)))
    if repeated := [one.tube for one in workings if not one.counts]:
        message = say(
            "These have more than one result for a compound, and the highest counts: %(names)s.", names=named(repeated)
        )
        yield note("repeated", message)
    if added := [one.tube for one in workings if one.added]:
        yield note(
            "xylenes_added",
            say("Peaks that share the name of a mixture were added up in: %(names)s.", names=named(added)),
        )
    if factors := [f"{one.compound} × {one.derivative}" for one in workings if one.derivative != 1]:
        message = say("The standards are stated as DNPH derivatives, so: %(factors)s.", factors=named(factors))
        yield note("dnph_factor", message)
    elif choices.as_derivative and DNPH_FACTORS.keys().isdisjoint(one.compound for one in workings):
        yield note("dnph_factor", say("There is no formaldehyde or acetaldehyde, so no DNPH factor was applied."))
