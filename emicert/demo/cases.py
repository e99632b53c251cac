from dataclasses import dataclass

from accounts.models import Role, User
from certification.services.applications import apply, create_product
from certification.services.moves import move_case
from emicert.demo.runs import upload_simulated_run
from emissions.models import Material

_STEPS = {
    "applied": (),
    "analysed": ("upload",),
    "in_review": ("upload", "send_for_review"),
    "approved": ("upload", "send_for_review", "approve"),
    "rejected": ("upload", "send_for_review", "reject"),
}


@dataclass(frozen=True)
class _Case:
    name_en: str
    name_zh: str
    category: str
    stage: str
    hcho_rate: float
    tvoc_rate: float
    scheme: str = "tw-2005"

    @property
    def is_wet(self) -> bool:
        return self.category in ("paint", "adhesive", "sealant")


_CASES = (
    _Case("Demo oak flooring", "示範橡木地板", "flooring", "approved", 0.031, 0.082),
    _Case("Demo cork tile", "示範軟木地磚", "flooring", "approved", 0.012, 0.04, "tw-graded"),
    _Case("Demo calcium silicate board", "示範矽酸鈣板", "ceiling", "approved", 0.002, 0.002, "tw-graded"),
    _Case("Demo low-formaldehyde plywood", "示範低甲醛合板", "wall", "approved", 0.038, 0.03, "tw-graded"),
    _Case("Demo interior emulsion", "示範室內乳膠漆", "paint", "approved", 0.004, 0.11),
    _Case("Demo bamboo flooring", "示範竹地板", "flooring", "in_review", 0.045, 0.06),
    _Case("Demo gloss varnish", "示範亮光清漆", "paint", "in_review", 0.01, 1.9),
    _Case("Demo budget particleboard", "示範經濟型粒片板", "wall", "rejected", 0.46, 0.05),
    _Case("Demo tile adhesive", "示範地磚接著劑", "adhesive", "analysed", 0.006, 0.13),
    _Case("Demo cabinet panel", "示範櫥櫃板", "furniture", "applied", 0.03, 0.05),
)


def load_cases(people: dict[str, User]) -> None:
    if Material.objects.filter(name_en__in=[case.name_en for case in _CASES]).exists():
        return
    for case in _CASES:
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
        description="A fictional product with simulated measurements.\n虛構產品，量測值為模擬數據。",
    )
    application = apply(actor=maker, product=product, laboratory=analyst.organisations[0], scheme=case.scheme)
    for step in _STEPS[case.stage]:
        if step == "upload":
            upload_simulated_run(analyst, application.commission, case.hcho_rate, case.tvoc_rate)
        else:
            actor = analyst if step == "send_for_review" else people["reviewer"]
            reason = "Formaldehyde is well over the limit." if step == "reject" else ""
            move_case(actor=actor, application=application, action=step, reason=reason)
