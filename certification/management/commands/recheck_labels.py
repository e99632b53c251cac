import json
import sys
from contextlib import redirect_stdout
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from certification.api.rechecks import RecheckProgressSerializer, RecheckSerializer
from certification.models import Recheck
from certification.rechecks import progress
from certification.services.rechecks import queue_again, run_rechecks
from emissions.analysis import ENGINE_VERSION

_REPORT_EVERY = 50


def _described(result: dict[str, str] | None) -> str:
    if result is None:
        return "no verdict"
    verdict = f"{result['verdict']} {result['grade']}".strip()
    return f"{verdict} (HCHO {result['hcho_text'] or 'none'}, TVOC {result['tvoc_text'] or 'none'})"


class Command(BaseCommand):
    help = (
        "Read the original files behind current labels and cases in review again, and list those whose verdict or "
        "grade would now differ. Changes no label."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--all", action="store_true", help="also those that this engine version has rechecked")
        parser.add_argument("--json", action="store_true", help="print the list as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        queue_again(everything=options["all"])
        start = progress()
        with redirect_stdout(sys.stderr):  # with no mail server, the reviewers' mail is printed
            for number, _recheck in enumerate(run_rechecks(), start.checked + 1):
                if options["verbosity"] and number % _REPORT_EVERY == 0:
                    print(f"[{number}/{start.total}]")
        end, found = progress(), Recheck.objects.found()
        if options["json"]:
            entries = [RecheckSerializer(recheck).data for recheck in found.iterator(100)]
            report = {"engine_version": ENGINE_VERSION, **RecheckProgressSerializer(end).data, "entries": entries}
            self.stdout.write(json.dumps(report, indent=2))
            return
        for recheck in found.iterator(100):
            self._print(recheck)
        waiting = found.filter(is_closed=False).count()
        self.stdout.write(f"Tests rechecked: {end.checked} of {end.total}. Waiting for a reviewer: {waiting}.")
        if not end.finished:
            self.stdout.write("The list is not whole, as another process holds some tests. Run this again later.")

    def _print(self, recheck: Recheck) -> None:
        case = recheck.case
        names = f"Case {case}" if recheck.subject == case else f"Label {case.label}, case {case}"
        lines = [
            f"{names}, test {recheck.analysis.test_id}: {recheck.get_outcome_display()}.",
            f"Stored: {_described(recheck.before)}. Today: {_described(recheck.now)}.",
            *map(str, recheck.reasons),
            *([f"Closed by {recheck.closed_by}: {recheck.resolution}"] if recheck.is_closed else []),
        ]
        self.stdout.write("\n    ".join(" ".join(line.split()) for line in lines))
