from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from unittest.mock import patch

from fpdf import FPDF

from accounts.models import Role, User
from certification.models import Application
from certification.requirements import checklist, missing_documents, warnings_of
from certification.services.applications import start_application
from certification.services.case_file import add_document, save_checklist
from certification.services.labels import move_label
from certification.services.moves import move_case
from certification.services.products import create_product
from emicert.demo.applicants import state_particulars
from emicert.demo.laboratory import issue_report, start_job
from emicert.demo.quality import rely_on_demo_records
from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL, upload_simulated_run
from emissions.models import Material
from emissions.services.chamber_tests import record_quality_control

_REVIEWED = "submit upload send_for_review"
_LABELLED = f"{_REVIEWED} approve"
_REASONS = {
    "reject": "Formaldehyde is well over the limit. 甲醛遠超過限值。",
    "request_information": "Please send the signed declaration. 請提供已簽署的聲明書。",
    "suspend": "The resin was changed without notice. 未經通知即更換樹脂。",
    "revoke": "The label was used on other products. 標章被用於其他產品。",
}


@dataclass(frozen=True)
class _Case:
    name_en: str
    name_zh: str
    category: str
    steps: str
    hcho_rate: float
    tvoc_rate: float
    scheme: str = "tw-2005"
    days_ago: int = 0

    @property
    def is_wet(self) -> bool:
        return self.category in ("paint", "adhesive", "sealant")


_CASES = (
    _Case("Demo oak flooring", "示範橡木地板", "flooring", _LABELLED, 0.031, 0.082, days_ago=1380),
    _Case("Demo cork tile", "示範軟木地磚", "flooring", _LABELLED, 0.012, 0.04, "tw-graded", 400),
    _Case("Demo calcium silicate board", "示範矽酸鈣板", "ceiling", _LABELLED, 0.002, 0.002, "tw-graded", 200),
    _Case("Demo low-formaldehyde plywood", "示範低甲醛合板", "wall", _LABELLED, 0.038, 0.03, "tw-graded", 90),
    _Case("Demo interior emulsion", "示範室內乳膠漆", "paint", _LABELLED, 0.004, 0.11, days_ago=30),
    _Case("Demo laminate flooring", "示範超耐磨地板", "flooring", f"{_LABELLED} suspend", 0.05, 0.07, days_ago=20),
    _Case("Demo primer", "示範底漆", "paint", f"{_LABELLED} revoke", 0.008, 0.14, days_ago=10),
    _Case(
        "Demo bamboo flooring",
        "示範竹地板",
        "flooring",
        "submit start upload report send_for_review",
        0.045,
        0.06,
        days_ago=35,
    ),
    _Case("Demo gloss varnish", "示範亮光清漆", "paint", _REVIEWED, 0.01, 1.9, days_ago=4),
    _Case(
        "Demo interior door", "示範室內門", "door_window", f"{_REVIEWED} request_information", 0.02, 0.05, days_ago=3
    ),
    _Case("Demo budget particleboard", "示範經濟型粒片板", "wall", f"{_REVIEWED} reject", 0.46, 0.05, days_ago=2),
    _Case("Demo tile adhesive", "示範地磚接著劑", "adhesive", "submit start upload", 0.006, 0.13),
    _Case("Demo cabinet panel", "示範櫥櫃板", "furniture", "submit start", 0.03, 0.05),
    _Case("Demo wall panel", "示範壁板", "wall", "", 0.03, 0.05),
)


def example_document(title: str) -> bytes:
    pdf = FPDF()
    pdf.add_page()
    pdf.set_font("helvetica", size=14)
    pdf.cell(text=f"A fictional document: {title}")
    return bytes(pdf.output())


def load_cases(people: dict[str, User]) -> None:
    if Material.objects.filter(owner__memberships__user__in=people.values()).exists():
        return
    for case in _CASES:
        # Played in the past, so that there is a label to renew and a case that is overdue.
        with patch("django.utils.timezone.now", lambda case=case: datetime.now(UTC) - timedelta(days=case.days_ago)):
            _play(case, people)


def _play(case: _Case, people: dict[str, User]) -> None:
    maker, analyst = people["manufacturer2" if case.is_wet else "manufacturer"], people["laboratory"]
    product = create_product(
        actor=maker,
        owner=maker.organisations_as(Role.MANUFACTURER)[0],
        name_en=case.name_en,
        name_zh=case.name_zh,
        category=case.category,
        material_class="wet" if case.is_wet else "dry",
        model_names=f"{case.category[:2].upper()}-{100 + _CASES.index(case)}",
        description="A fictional product with simulated measurements.\n虛構產品，量測值為模擬數據。",
    )
    application = start_application(
        actor=maker, product=product, laboratory=analyst.organisations[0], scheme=case.scheme
    )
    state_particulars(maker, application)
    actors = {"submit": maker, "send_for_review": analyst}
    for step in case.steps.split():
        if step == "upload":
            assert application.commission
            upload_simulated_run(analyst, application.commission, case.hcho_rate, case.tvoc_rate)
            if "start" in case.steps.split():
                rely_on_demo_records(analyst, application.commission)
            else:
                record_quality_control(
                    actor=analyst, commission=application.commission, entries=EXAMPLE_QUALITY_CONTROL
                )
        elif step == "start":
            assert application.commission
            start_job(analyst, maker, application.commission)
        elif step == "report":
            assert application.commission
            issue_report(analyst, application.commission)
        else:
            application = _take(step, actors.get(step, people["reviewer"]), application)


def _take(step: str, actor: User, case: Application) -> Application:
    if case.label:
        move_label(actor=actor, label=case.label, action=step, reason=_REASONS[step])
        return case
    for kind in missing_documents(case):
        add_document(actor=actor, application=case, kind=kind, content=example_document(kind), name=f"{kind}.pdf")
    if step == "approve":
        save_checklist(actor=actor, application=case, checked=checklist(case))
    warnings = warnings_of(case.current_analysis)
    return move_case(actor=actor, application=case, action=step, reason=_REASONS.get(step, ""), acknowledged=warnings)
