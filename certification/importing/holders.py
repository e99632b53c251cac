"""Finding imported holders, and the claims on them."""

from django.db.models import Count, Q, QuerySet

from accounts.models import Organisation, Role, User
from accounts.namesakes import folded
from certification.importing.vocabulary import key_of
from certification.matching import answering, read_for_labels
from certification.models import Certificate, Claim, ImportedHolder


def unclaimed() -> QuerySet[ImportedHolder]:
    holders = ImportedHolder.objects.filter(claimed_by=None).select_related("organisation")
    return holders.annotate(label_count=Count("labels")).order_by("name")


def find_unclaimed(query: str) -> QuerySet[ImportedHolder]:
    """By its name, or by the number or product of one of its labels."""
    if not key_of(query):
        return unclaimed()
    reading = read_for_labels(query)
    if reading.corrected:  # a company with nearly this name is another company
        return unclaimed().none()
    return unclaimed().filter(organisation__in=answering(Certificate.objects.all(), reading.query).values("holder"))


def share_a_name(one: Organisation, other: Organisation) -> bool:
    ones, others = ({folded(name) for name in (each.name_zh, each.name_en) if name} for each in (one, other))
    return not ones.isdisjoint(others)


def namesakes_to_claim(companies: list[Organisation]) -> list[ImportedHolder]:
    """Unclaimed holders with the name of one of these companies, unless they have been claimed before."""
    holders = unclaimed().exclude(pk__in=Claim.objects.filter(claimant__in=companies).values("holder"))
    return [one for one in holders if any(share_a_name(one.organisation, company) for company in companies)]


def has_a_tie(user: User, holder: ImportedHolder) -> bool:
    """Present or past, to the holder or to anyone who has claimed it."""
    return user.memberships.filter(
        Q(organisation__claims__holder=holder) | Q(organisation=holder.organisation_id)
    ).exists()


def claims_visible_to(user: User) -> QuerySet[Claim]:
    """A company's own and, for an operator, those on holders that no company of theirs has claimed."""
    visible = Q(claimant__in=user.organisations_as(Role.MANUFACTURER))
    if user.is_operator:
        tied = Claim.objects.filter(claimant__in=user.memberships.values("organisation"))
        visible |= ~Q(holder__in=tied.values("holder"))
    return Claim.objects.filter(visible).select_related("holder__organisation", "claimant").order_by("-pk")


def may_decide(user: User, claim: Claim) -> bool:
    return user.is_operator and not has_a_tie(user, claim.holder)


def rivals_of(user: User, claim: Claim) -> list[Claim]:
    """Only whoever decides may see them."""
    if not may_decide(user, claim):
        return []
    return list(claims_visible_to(user).filter(holder=claim.holder_id).exclude(pk=claim.pk))


def labels_of(holder: ImportedHolder) -> QuerySet[Certificate]:
    return Certificate.objects.filter(origin__holder=holder).select_related("product", "holder").order_by("number")
