"""What a report says, from what was entered and nothing else (ISO/IEC 17025, 7.8)."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.dates import day_text
from accounts.models import User
from emissions.compounds import compound_name
from emissions.exports.test_report import outcome_word
from emissions.models import ChamberTest
from emissions.quality_control.by_compound import compounds_in_words
from emissions.quality_control.entries import Measured
from emissions.quality_control.rules import Status
from emissions.stored import to_stored
from emissions.typography import in_a_list
from laboratory.accreditation import first_day_without, in_force
from laboratory.models import Accreditation, Authorisation, Profile, Report
from laboratory.quality.concerns import concerns_of
from laboratory.reports.blocks import Block, Kind, Wording, facts, heading, note, one_line, table, text, warning
from laboratory.reports.results import result_blocks
from laboratory.specimens import specimen_facts, specimen_of, started_on


def content_of(report: Report) -> dict[str, Any]:
    """In each language, as the records stand now. The report need not be saved, and must lack nothing."""
    content = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            content[language] = to_stored(_wording(report))
    return content


def _wording(report: Report) -> Wording:
    commission, test = report.commission, report.analysis.test
    laboratory = commission.laboratory
    assert laboratory
    profile = Profile.objects.filter(laboratory=laboratory).first() or Profile()
    return Wording(
        laboratory=one_line(laboratory),
        letterhead=[one_line(line) for line in (laboratory.address, profile.contact) if line],
        logo=profile.logo.name or "",
        title=_("Amended test report") if report.replaces else _("Test report"),
        subject=one_line(commission.material),
        blocks=[
            *_opening(report),
            *result_blocks(report.analysis),
            *_identified(test),
            *_item(test),
            *_method(report),
            *_quality_control(test),
            *_accreditation(test),
            *_record(report),
        ],
    )


def _opening(report: Report) -> Iterator[Block]:
    if earlier := report.replaces:
        words = {"number": earlier, "day": day_text(earlier.authorisation.created_at), "reason": report.reason}
        yield warning(_("This replaces report %(number)s of %(day)s. What changed, and why: %(reason)s") % words)
    owner = report.commission.material.owner
    yield facts(
        [
            (_("Report number"), report.number),
            (_("Laboratory's own reference"), report.analysis.test.report_number),
            (_("Customer"), report.customer or owner),
            (_("Customer's address"), report.customer_address or (owner and owner.address)),
        ]
    )


def _identified(test: ChamberTest) -> Iterator[Block]:
    if rows := [(compound_name(one.name), one.cas or "–") for one in test.commission.identified.all()]:
        yield heading(_("Compounds identified but not quantified"))
        yield table([(_("Compound"), "CAS"), *rows], (3, 1))


def _item(test: ChamberTest) -> Iterator[Block]:
    material, specimen = test.commission.material, specimen_of(test.commission)
    assert specimen
    yield heading(_("The item tested"))
    named = [(_("Product"), material.name), (_("Category"), material.get_category_display())]
    yield facts([*named, *specimen_facts(specimen)])
    if specimen.photograph:
        yield Block(Kind.PHOTOGRAPH, _("Photograph of the specimen"), key=specimen.photograph.name or "")


def days_of(test: ChamberTest) -> tuple[date, date]:
    """The first day, and the last on which a sample may have been taken."""
    first, specimen = started_on(test.commission), specimen_of(test.commission)
    assert first
    run = timedelta(hours=_hours(test) or test.commission.scheme_version.scheme.rules.deciding_h)
    if specimen and specimen.started_at:
        return first, timezone.localdate(specimen.started_at + run)
    return first, first + timedelta(days=math.ceil(run / timedelta(days=1)))


def _hours(test: ChamberTest) -> float:
    return max((sample.time_h for series in test.measurements.series for sample in series.samples), default=0)


def _method(report: Report) -> Iterator[Block]:
    test, specimen = report.analysis.test, specimen_of(report.commission)
    first, last = days_of(test)
    is_timed = specimen and specimen.started_at and _hours(test)
    analysed = sorted({one.day for one in test.quality_report.entries.measured})
    printed_elsewhere = (_("Start date"), _("Report number"), _("Expanded uncertainty"))
    yield heading(_("Test method"))
    yield text(report.method)
    yield facts(
        [
            (_("Start date"), day_text(first)),
            (_("Last sample"), is_timed and day_text(last)),
            (_("Day of the analysis"), in_a_list(map(day_text, analysed))),
            *(fact for fact in test.facts if fact[0] not in printed_elsewhere),
        ]
    )
    yield heading(_("Departures from the method"))
    yield text(report.departures or _("The laboratory has recorded none."))


def _quality_control(test: ChamberTest) -> Iterator[Block]:
    quality = test.quality_report
    yield heading(_("Quality control"))
    rows = [
        # For one set, the message about a missing check only tells the laboratory what to type.
        (one.name, outcome_word(one.status), one.message if quality.compounds or one.status != Status.MISSING else "")
        for one in quality.checks
    ]
    yield table([(_("Check"), _("Verdict"), _("What was found")), *rows], (7, 3, 12))
    yield from map(warning, concerns_of(test).values())
    if relied := _records_relied_on(quality.entries.measured):
        headings = (_("Instrument and method"), _("Records relied on"), _("Validity"), _("Compounds"))
        yield table([headings, *relied], (5, 5, 5, 9))


def _records_relied_on(measured: list[Measured]) -> list[tuple[object, ...]]:
    """Compounds whose records are alike share a row."""
    compounds: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for one in measured:
        kinds: dict[str, list[str]] = defaultdict(list)
        for record in one.records:
            if record.covers(one.day):
                kinds[f"{day_text(record.valid_from)} – {day_text(record.valid_until)}"].append(str(record.kind.label))
        for period, names in kinds.items():
            compounds[f"{one.instrument}, {one.method}", " / ".join(names), period].append(one.compound)
    return [(*key, compounds_in_words(names)) for key, names in compounds.items()]


def accreditation_of(test: ChamberTest) -> Accreditation | None:
    """None unless every day of the test was covered, up to the analysis of its tubes."""
    laboratory, (first, last) = test.commission.laboratory, days_of(test)
    assert laboratory
    last = max([last, *(one.day for one in test.quality_report.entries.measured)])
    return None if first_day_without(laboratory.accreditations.all(), first, last) else in_force(laboratory, first)


def prints_accreditation(report: Report) -> bool:
    with translation.override("en"):
        return heading(_("Accreditation at the time of the test")) in report.wording("en").blocks


def _accreditation(test: ChamberTest) -> Iterator[Block]:
    if period := accreditation_of(test):
        yield heading(_("Accreditation at the time of the test"))
        yield facts(
            [
                (_("Accreditation body"), period.body),
                (_("Accreditation number"), period.number),
                (_("Validity"), f"{day_text(period.valid_from)} – {day_text(period.valid_until)}"),
            ]
        )
        yield text(_("Scope of the accreditation: %(scope)s") % {"scope": period.scope})


def analysts_of(test: ChamberTest) -> list[User]:
    """Whoever saved this revision or an earlier one, since a revision carries earlier work forward."""
    revisions = test.commission.tests.filter(revision__lte=test.revision)
    return list(User.objects.filter(pk__in=revisions.values("uploaded_by")).order_by("pk"))


def _record(report: Report) -> Iterator[Block]:
    analysis = report.analysis
    yield heading(_("The record behind this report"))
    yield facts(
        [
            (_("Results saved by"), in_a_list(analysts_of(analysis.test))),
            (_("Report prepared by"), report.prepared_by),
            (_("Revision of the test"), analysis.test.revision),
            (_("Version of the software"), analysis.engine_version),
            (_("Fingerprint of the data"), analysis.input_hash),
            (_("Annex"), report.with_annex and _("Charts and fitted curves")),
        ]
    )


def authorisation_blocks(authorisation: Authorisation | None) -> list[Block]:
    """All that a report says beyond its draft."""
    if authorisation is None:
        return [heading(_("Authorisation")), warning(_("This is a draft. No signatory has authorised it."))]
    signed = [
        (_("Authorised by"), authorisation.name),
        (_("Position"), authorisation.title),
        (_("Date of issue"), day_text(authorisation.created_at)),
    ]
    if authorisation.is_own_work:
        who = _("The signatory also saved the results or prepared the report. No second person authorised it.")
    else:
        who = _("The signatory neither saved the results nor prepared the report.")
    return [heading(_("Authorisation")), facts(signed), note(who)]
