from django.db.models import Q, QuerySet

from accounts.folding import fold
from accounts.models import Admission, Membership, Organisation, Role, User
from accounts.namesakes import folded

_KINDS = {Role.REVIEWER.value: Organisation.Kind.CERTIFICATION_BODY}


def admitted_as(admission: str) -> Q:
    if admission == Admission.APPROVED:
        return Q(is_approved=True)
    return Q(is_approved=False, exclusion="" if admission == Admission.WAITING else admission)


def _holds_all(query: str, *texts: str) -> bool:
    text = fold(" ".join(texts))
    return all(word in text for word in fold(query).split())


def find_people(*, q: str = "", role: str = "", status: str = "") -> QuerySet[User]:
    people = User.objects.order_by("-pk").prefetch_related("memberships__organisation")
    if role == Role.OPERATOR:
        people = people.filter(is_operator=True)
    elif role:
        ties = Membership.objects.filter(organisation__kind=_KINDS.get(role, role)).exclude(exclusion=Admission.ENDED)
        people = people.filter(pk__in=ties.values("user"))
    if status in ("active", Admission.DISABLED):
        people = people.filter(is_active=status == "active")
    elif status:
        people = people.filter(is_active=True, pk__in=Membership.objects.filter(admitted_as(status)).values("user"))
    if q:
        rows = User.objects.values_list("pk", "name", "email")
        people = people.filter(pk__in=[pk for pk, *texts in rows if _holds_all(q, *texts)])
    return people


def find_organisations(*, q: str = "", kind: str = "", status: str = "") -> QuerySet[Organisation]:
    found = Organisation.objects.filter(Q(kind=kind) if kind else Q(), admitted_as(status) if status else Q())
    if q:
        key, rows = folded(q), Organisation.objects.values_list("pk", "name_zh", "name_en", "tax_id")
        found = found.filter(
            pk__in=[
                pk
                for pk, *texts in rows
                if _holds_all(q, *texts) or (key and any(key in folded(text) for text in texts))
            ]
        )
    return found.order_by("-pk")
