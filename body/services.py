"""An operator's edits of the identity and the terms. Each makes a new row."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import User
from accounts.pictures import redrawn_with_transparency
from accounts.refusals import Refusal
from accounts.services.organisations import require_operator
from body.identity import remember, stored_identity
from body.models import Identity, Terms

_LINES = (
    "name_zh", "name_en", "address_zh", "address_en", "contact_email", "contact_phone",
    "signatory_name_zh", "signatory_name_en", "signatory_title_zh", "signatory_title_en",
)  # fmt: skip
IDENTITY_FIELDS = (*_LINES, "footer_zh", "footer_en")
LONGEST_TERMS = 50_000
_LOGO_SIDE = 600
# What XML cannot hold, and so would break the badge.
_CONTROL = re.compile("[\x00-\x08\x0e-\x1b\x7f\ud800-\udfff\ufffe\uffff]")


def rows_to_lock() -> list[Identity]:
    """The first revision stands for all of them, since the last is about to be replaced."""
    return list(Identity.objects.order_by("revision")[:1])


@contextmanager
def first_of_its_number() -> Iterator[None]:
    """A first revision has no row to lock, so its unique number decides between two people."""
    try:
        with transaction.atomic():
            yield
    except IntegrityError:
        raise Refusal("out_of_date", _("This record has changed since you read it. Read it again first.")) from None


def _locked_identity() -> Identity:
    Identity.objects.select_for_update(no_key=True).order_by("revision").first()
    return stored_identity()


def _tidied(field: str, text: str) -> str:
    if _CONTROL.search(text):
        raise Refusal("invalid", _("This holds a hidden control character. Type it again."), field=field)
    return " ".join(text.split()) if field in _LINES else "\n".join(text.splitlines()).strip()


def values_of(identity: Identity) -> dict[str, str]:
    """The default name is no value of the body's."""
    return {name: getattr(identity, name) if identity.is_set else "" for name in IDENTITY_FIELDS}


def _successor(actor: User, current: Identity, values: dict[str, str]) -> Identity:
    return Identity(
        **values,
        revision=current.revision + 1,
        terms_version=current.terms_version,
        logo_file=current.logo_file.name or "",
        logo_sha256=current.logo_sha256,
        created_by=actor,
    )


def _put_in_force(identity: Identity) -> None:
    with first_of_its_number():
        identity.save()
    transaction.on_commit(partial(remember, identity))


@transaction.atomic
def update_identity(*, actor: User, logo: bytes | None = None, remove_logo: bool = False, **fields: str) -> Identity:
    """What is not given stays as it is."""
    require_operator(actor)
    current = _locked_identity()
    before = values_of(current)
    after = {name: _tidied(name, fields.get(name, old)) for name, old in before.items()}
    if not (after["name_zh"] or after["name_en"]):
        raise Refusal("no_name", _("Enter a name in Chinese, in English or in both."), field="name_zh")
    identity = _successor(actor, current, after)
    try:
        identity.clean_fields()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Refusal("invalid", messages[0], field=field) from None
    if logo is not None:
        picture = redrawn_with_transparency(logo, side=_LOGO_SIDE, field="logo")
        identity.logo_file, identity.logo_sha256 = picture, hashlib.sha256(picture.read()).hexdigest()
    elif remove_logo:
        identity.logo_file, identity.logo_sha256 = "", ""
    before["logo"], after["logo"] = current.logo_sha256, identity.logo_sha256
    if not (changes := {name: [before[name], new] for name, new in after.items() if new != before[name]}):
        return current
    _put_in_force(identity)
    audit.record(actor=actor, action="update_identity", subject=identity, changes=changes)
    return identity


@transaction.atomic
def publish_terms(*, actor: User, text_zh: str = "", text_en: str = "") -> Terms:
    """The same wording again makes no new version."""
    require_operator(actor)
    current = _locked_identity()
    if not current.is_set:
        raise Refusal("no_identity", _("Give the body its name before you publish its terms."))
    text_zh, text_en = _tidied("text_zh", text_zh), _tidied("text_en", text_en)
    if not (text_zh or text_en):
        raise Refusal("no_terms", _("Enter the terms in Chinese, in English or in both."), field="text_zh")
    last = current.terms_version
    if last and (last.text_zh, last.text_en) == (text_zh, text_en):
        return last
    identity = _successor(actor, current, values_of(current))
    identity.terms_version = terms = Terms.objects.create(
        number=last.number + 1 if last else 1, text_zh=text_zh, text_en=text_en
    )
    _put_in_force(identity)
    audit.record(actor=actor, action="publish_terms", subject=terms, number=terms.number)
    return terms
