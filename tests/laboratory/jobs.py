"""Jobs and what a laboratory enters about itself, for tests."""

import io
from datetime import timedelta

from django.utils import timezone
from PIL import Image

from laboratory.models import Chamber
from laboratory.services.equipment import add_equipment
from laboratory.services.profile import add_accreditation
from laboratory.services.specimens import record_specimen


def day(offset):
    return timezone.localdate() + timedelta(days=offset)


def moment(offset, hour=9):
    return (timezone.localtime() + timedelta(days=offset)).replace(hour=hour, minute=0, second=0, microsecond=0)


def accredit(analyst, first, last):
    named = {"body": "Example Body", "number": "L-1", "scope": "Chamber tests"}
    return add_accreditation(
        actor=analyst, laboratory=analyst.organisations[0], valid_from=day(first), valid_until=day(last), **named
    )


def make_chamber(analyst, name="A", volume_m3=0.055):
    laboratory = analyst.organisations[0]
    return add_equipment(actor=analyst, laboratory=laboratory, kind=Chamber, name=name, volume_m3=volume_m3)


def receive(analyst, commission, **values):
    return record_specimen(actor=analyst, commission=commission, **{"received_on": day(-30), **values})


def picture(size=(2400, 1200)):
    output = io.BytesIO()
    Image.new("RGB", size, "red").save(output, "PNG")
    return output.getvalue()
