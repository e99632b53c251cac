"""A job with all that its report needs."""

import io
from datetime import timedelta

from django.utils import timezone
from PIL import Image

from accounts.files import content_of
from laboratory.services.profile import name_signatory, save_heading
from laboratory.services.reports import authorise_report, prepare_report
from laboratory.services.specimens import record_specimen
from tests.emissions.factories import CHAMBER, make_commission, upload
from tests.pdf_text import text_of

RUN = b"Time (h),HCHO (mg/m3),TVOC (mg/m3),Benzene (mg/m3)\n36,0.012,0.05,ND\n42,0.011,0.045,ND\n48,0.01,0.04,ND\n"
DETAILS = {"method": "MOIS 901014", "customer": "Example Boards", "customer_address": "2 Example Road"}


def days_ago(days):
    return timezone.localdate() - timedelta(days=days)


def picture(size=(60, 40)):
    Image.new("RGB", size, "teal").save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def equip(analyst, commission, **specimen):
    laboratory = commission.laboratory
    save_heading(actor=analyst, laboratory=laboratory, address="1 Example Street")
    laboratory.refresh_from_db()
    name_signatory(actor=analyst, laboratory=laboratory, user=analyst, title="Technical manager")
    given = {"received_on": days_ago(12), "condition": "Sealed", "started_at": timezone.now() - timedelta(days=10)}
    record_specimen(actor=analyst, commission=commission, **given | specimen)


def ready_job(name="Specimen", run=RUN, **chamber):
    analyst, commission = make_commission(name=name)
    equip(analyst, commission, batch="B-7")
    upload(commission, analyst, run, chamber=CHAMBER | chamber)
    return analyst, commission


def draft_of(analyst, commission, **details):
    return prepare_report(actor=analyst, commission=commission, **DETAILS | details)


def sign(signatory, report):
    return authorise_report(actor=signatory, report=report, sha256=report.sha256)


def words_of(report, language="en"):
    blocks = report.wording(language).blocks
    return "\n".join(block.text + "\n".join(map(" | ".join, block.rows)) for block in blocks).replace("\xa0", " ")


def stored_text(report, language="en"):
    return text_of(content_of(report.files.get(language=language).file))
