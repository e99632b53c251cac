"""The demo's laboratory, and its work on the cases that are with it."""

import io
from datetime import timedelta

from django.utils import timezone
from PIL import Image, ImageDraw

from accounts.models import User
from emicert.demo.people import ADDRESS
from emicert.demo.runs import LOADING
from emissions.measurements import MaterialClass
from emissions.models import Commission
from emissions.sampling_plans import sampling_plan
from laboratory.models import Chamber, Instrument, Profile
from laboratory.sampling.plans import plan_afresh
from laboratory.sampling.rows import Row
from laboratory.services.correspondence import accept_job, send_message
from laboratory.services.equipment import add_equipment
from laboratory.services.profile import add_accreditation, name_signatory, save_heading
from laboratory.services.reports import authorise_report, prepare_report
from laboratory.services.specimens import record_specimen
from laboratory.services.tubes import save_tubes

_CHAMBERS = {"Chamber A": 0.055, "Chamber B": 0.225}
_INSTRUMENTS = {"GC-MS 1": "Fictional TD-GC/MS, no. 0001", "HPLC 1": "Fictional HPLC-UV, no. 0002"}
_METHODS = {
    "VOC": Row(name="", flow_ml_min=100, duration_min=60),
    "HCHO": Row(name="", flow_ml_min=250, duration_min=120, extract_ml=5),
}


def _logo() -> bytes:
    picture, output = Image.new("RGB", (240, 240), "white"), io.BytesIO()
    pen = ImageDraw.Draw(picture)
    pen.regular_polygon((120, 120, 116), 6, rotation=30, fill="#16507f")
    pen.circle((120, 120), 58, outline="white", width=14)
    picture.save(output, "PNG")
    return output.getvalue()


def load_laboratory(analyst: User) -> None:
    """The accreditation reaches back past the demo's oldest test."""
    if not analyst.organisations or Profile.objects.filter(laboratory=analyst.organisations[0]).exists():
        return
    laboratory, today = analyst.organisations[0], timezone.localdate()
    save_heading(
        actor=analyst,
        laboratory=laboratory,
        address=laboratory.address or ADDRESS,
        contact="laboratory@example.test",
        logo=_logo(),
    )
    add_accreditation(
        actor=analyst,
        laboratory=laboratory,
        body="Fictional Accreditation Foundation",
        number="DEMO-0001",
        scope="Formaldehyde and VOCs from building materials, small chamber. 建材甲醛及揮發性有機物，小型環控箱法。",
        valid_from=today - timedelta(days=5 * 365),
        valid_until=today + timedelta(days=2 * 365),
    )
    name_signatory(actor=analyst, laboratory=laboratory, user=analyst, title="Technical manager 技術主管")
    for name, volume_m3 in _CHAMBERS.items():
        add_equipment(actor=analyst, laboratory=laboratory, kind=Chamber, name=name, volume_m3=volume_m3)
    for name, description in _INSTRUMENTS.items():
        add_equipment(actor=analyst, laboratory=laboratory, kind=Instrument, name=name, description=description)


def start_job(analyst: User, maker: User, commission: Commission) -> None:
    """Up to the moment when the tubes have been taken."""
    today, material = timezone.localdate(), commission.material
    is_wet, chamber = material.material_class == MaterialClass.WET, analyst.organisations[0].chambers.earliest("pk")
    accept_job(
        actor=analyst,
        commission=commission,
        instructions="Send two sealed samples to 1 Example Road. 請將兩份密封樣品寄至範例路 1 號。",
        due_on=today + timedelta(days=14),
    )
    send_message(actor=maker, commission=commission, text="Sent by courier. 已交快遞寄出。")
    record_specimen(
        actor=analyst,
        commission=commission,
        model_name=material.model_list[0],
        batch=f"DEMO-{commission.pk}",
        produced_on=today - timedelta(days=12),
        received_on=today - timedelta(days=5),
        condition="Sealed and undamaged. 密封完好。",
        size="200 × 110 mm",
        area_m2=round(LOADING * chamber.volume_m3, 6),
        substrate="Glass 玻璃" if is_wet else "",
        applied_g_m2=300 if is_wet else None,
        chamber=chamber,
        started_at=(timezone.localtime() - timedelta(days=3)).replace(hour=9, minute=0, second=0, microsecond=0),
    )
    times_h = sampling_plan(MaterialClass(material.material_class))
    save_tubes(actor=analyst, commission=commission, rows=plan_afresh(commission, times_h, _METHODS))


def issue_report(analyst: User, commission: Commission) -> None:
    method = "MOIS 901014, small chamber; simulated measurements. 小型環控箱法，量測值為模擬數據。"
    draft = prepare_report(actor=analyst, commission=commission, method=method)
    authorise_report(actor=analyst, report=draft, sha256=draft.sha256)
