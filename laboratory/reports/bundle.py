"""A job's issued reports as files for a dossier."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from accounts.files import content_of
from emissions.models import Commission
from laboratory.reports.standing import attached, download_name, issued

_LONGEST_NAME = 60  # characters, so that a Chinese name stays under a file system's 255 bytes


def report_files(commission: Commission) -> Iterator[tuple[str, bytes]]:
    """With an index of their standing, and of the hashes that were recorded when they were stored."""
    index: list[dict[str, Any]] = []
    for report, standing in issued(commission):
        signed = report.authorisation
        for pdf in report.files.all():
            path = f"reports/{download_name(pdf)}"
            facts = {"number": report.number, "replaces": report.replaces and report.replaces.number}
            facts |= {"reason": report.reason, "authorised_by": signed.name, "at": signed.created_at.isoformat()}
            index.append({"file": path, "sha256": pdf.sha256, **asdict(standing), **facts})
            yield path, content_of(pdf.file)
    for own, standing in attached(commission):
        path = f"reports/signed/{own.pk}/{download_name(own, _LONGEST_NAME)}"
        facts = {"reason": own.reason, "attached_by": str(own.attached_by), "at": own.created_at.isoformat()}
        index.append({"file": path, "sha256": own.sha256, **asdict(standing), **facts})
        yield path, content_of(own.file)
    if index:
        yield "reports/index.json", json.dumps(index, ensure_ascii=False, indent=1).encode()
