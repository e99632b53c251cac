"""Organisations that could be taken for one another, by name or by business number."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import TextChoices
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.business_numbers import comparable, is_mistyped
from accounts.models import Organisation
from accounts.namesakes import are_near, folded
from accounts.refusals import Refusal

_MOST_NAMED = 5


class Likeness(TextChoices):
    NAME = "namesake", gettext_lazy("Same name")
    NUMBER = "shared_business_number", gettext_lazy("Same business number")
    NEAR = "near_namesake", gettext_lazy("Similar name")


@dataclass(frozen=True)
class Resemblance:
    likeness: Likeness
    organisation: Organisation


def _keys(names: Iterable[str]) -> set[str]:
    return {folded(name) for name in names} - {""}


def resemblances(names: Iterable[str], number: str = "", *, besides: Organisation | None = None) -> list[Resemblance]:
    """Each name is held against both names of every other organisation, of any kind. The closest come first."""
    keys, number = _keys(names), comparable(number)
    others = Organisation.objects.exclude(pk=besides.pk if besides else 0).order_by("pk")
    alike: dict[Likeness, list[int]] = {likeness: [] for likeness in Likeness}
    for pk, name_zh, name_en, their_number in others.values_list("pk", "name_zh", "name_en", "tax_id"):
        theirs = _keys((name_zh, name_en))
        if keys & theirs:
            alike[Likeness.NAME].append(pk)
        elif any(are_near(one, other) for one in keys for other in theirs):
            alike[Likeness.NEAR].append(pk)
        if number and number == comparable(their_number):
            alike[Likeness.NUMBER].append(pk)
    rows = Organisation.objects.in_bulk([pk for pks in alike.values() for pk in pks])
    return [Resemblance(likeness, rows[pk]) for likeness, pks in alike.items() for pk in pks]


def resembling(organisation: Organisation, new_names: Iterable[str] = ()) -> list[Resemblance]:
    names = (organisation.name_zh, organisation.name_en, *new_names)
    return resemblances(names, organisation.tax_id, besides=organisation)


def namesakes_of(name: str, kind: str) -> list[Organisation]:
    found = resemblances([name])
    return [one.organisation for one in found if one.likeness == Likeness.NAME and one.organisation.kind == kind]


def whom_to_contact() -> str:
    """The body's identity is in a higher layer, which a template may read."""
    contact = render_to_string("accounts/contact.txt").split()
    return " ".join(contact) or _("the certification body that runs this site")


def check_name_is_free(name: str, kind: str, *, field: str, besides: Organisation | None = None) -> None:
    """One with no members at all is an imported label's holder, and one that was put out has lost its name."""
    if not name or (besides and folded(name) in _keys((besides.name_zh, besides.name_en))):
        return
    if not folded(name):
        raise Refusal("no_name", _("A name needs at least one letter or character."), field=field)
    if any(one != besides and not one.exclusion and one.memberships.exists() for one in namesakes_of(name, kind)):
        raise name_taken(field)


def name_taken(field: str) -> Refusal:
    message = _(
        "An organisation of this name is already here. If it is yours, ask its administrator to invite you. "
        "If nobody there can, or someone else has taken your name, contact %(contact)s."
    )
    return Refusal("name_taken", message % {"contact": whom_to_contact()}, field=field)


def _listed(organisations: list[Organisation]) -> str:
    names = [" / ".join(filter(None, (one.name, one.other_name))) for one in organisations]
    return "; ".join(names[:_MOST_NAMED] + ["…"] * (len(names) > _MOST_NAMED))


def identity_warnings(organisation: Organisation, found: list[Resemblance]) -> dict[str, str]:
    """By code. They name other organisations, so they are for reviewers and operators only."""
    warnings = {}
    for likeness, text in (
        (Likeness.NAME, _("Another organisation has the same name: %(names)s.")),
        (Likeness.NUMBER, _("Another organisation gives the same business number: %(names)s.")),
        (Likeness.NEAR, _("Another organisation has a similar name: %(names)s.")),
    ):
        if others := [one.organisation for one in found if one.likeness == likeness]:
            warnings[likeness.value] = text % {"names": _listed(others)}
    if is_mistyped(organisation.tax_id):
        text = _("The business number %(number)s fails the check of its digits.")
        warnings["bad_business_number"] = text % {"number": organisation.tax_id}
    return warnings
