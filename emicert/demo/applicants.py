"""The demo companies' factories, and a laboratory that waits for approval under a name like another's."""

from django.contrib.auth.hashers import make_password

from accounts.models import Organisation, User
from accounts.services.colleagues import update_profile
from accounts.services.organisations import create_organisation
from body.identity import stored_identity
from certification.applicants.services import accept_agreement, name_factory
from certification.models import Application

_NUMBERS = {"manufacturer@example.test": "12345675", "manufacturer2@example.test": "12345670"}


def state_particulars(maker: User, draft: Application) -> None:
    if not draft.applicant.tax_id:
        update_profile(actor=maker, organisation=draft.applicant, tax_id=_NUMBERS[maker.email])
    name_factory(
        actor=maker,
        application=draft,
        name="範例工廠 Example Works",
        address="虛構市範例路 2 號 2 Example Road, Fictional City",
    )
    if terms := stored_identity().terms_version:
        accept_agreement(actor=maker, application=draft, version=terms.number)


def load_waiting_laboratory() -> None:
    newcomer, is_new = User.objects.get_or_create(
        email="newcomer@example.test", defaults={"name": "Demo newcomer", "password": make_password(None)}
    )
    if is_new:
        create_organisation(
            actor=newcomer,
            kind=Organisation.Kind.LABORATORY,
            name_en="Example Testing Laboratories",
            name_zh="範例檢驗實驗室",
        )
