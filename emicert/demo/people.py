from dataclasses import dataclass

from django.contrib.auth.hashers import make_password
from django.db import transaction

from accounts.models import Membership, Organisation, User

PASSWORD = "demo-password"
ADDRESS = "虛構市範例路 1 號 1 Example Road, Fictional City"
_MANUFACTURER, _LABORATORY, _BODY = Organisation.Kind

# Login, name, and the organisation's kind and names. The operator has no organisation.
_PEOPLE = {
    "manufacturer": ("Demo board maker", (_MANUFACTURER, "Fictional Boards Ltd", "虛構板材股份有限公司")),
    "manufacturer2": ("Demo paint maker", (_MANUFACTURER, "Imaginary Paints Co.", "假想塗料有限公司")),
    "laboratory": ("Demo analyst", (_LABORATORY, "Example Testing Laboratory", "範例檢測實驗室")),
    "reviewer": ("Demo reviewer", (_BODY, "Sample Certification Body", "示範驗證機構")),
    "reviewer2": ("Demo appeals reviewer", (_BODY, "Sample Certification Body", "示範驗證機構")),
    "operator": ("Demo operator", None),
}


@dataclass(frozen=True)
class DemoAccount:
    role: str
    email: str
    password: str


def demo_accounts() -> list[DemoAccount]:
    return [DemoAccount(login.rstrip("2"), f"{login}@example.test", PASSWORD) for login in _PEOPLE]


@transaction.atomic
def load_people() -> dict[str, User]:
    people = {}
    password = make_password(PASSWORD)
    for login, (name, employer) in _PEOPLE.items():
        people[login], created = User.objects.get_or_create(
            email=f"{login}@example.test",
            defaults={"name": name, "password": password, "is_operator": employer is None},
        )
        if created and employer:
            kind, name_en, name_zh = employer
            organisation, _ = Organisation.objects.get_or_create(
                kind=kind, name_en=name_en, defaults={"name_zh": name_zh, "address": ADDRESS, "is_approved": True}
            )
            Membership.objects.create(user=people[login], organisation=organisation, is_approved=True)
    return people
