"""The labels that a draw is made from, and who may see them all."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypedDict

from django.db.models import Q
from django.utils import timezone

from accounts.models import User
from certification.models import Application, Certificate
from certification.rechecks import behind_labels
from certification.surveillance.lots import weight_of
from emissions.compounds import HCHO, TVOC
from emissions.models import SchemeVersion
from emissions.schemes import Scheme


class Entrant(TypedDict):
    id: int
    number: str
    pct_of_limit: float | None  # None where no measurements are held
    weight: int


def _pct_of_limit(scheme: Scheme, grade: str, rates: Iterable[tuple[float | None, float | None]]) -> float:
    """A non-detect stands at its detection limit, since nothing lower was shown."""
    limits = next((one for one in scheme.grades if one.name == grade), scheme.grades[-1]).limits
    shares = (max((hcho or 0) / limits[HCHO].value, (tvoc or 0) / limits[TVOC].value) for hcho, tvoc in rates)
    return round(100 * max(0, *shares), 1)


def population_today() -> list[Entrant]:
    """Labels in force that this year's draws have not picked. The worst test behind a label sets its weight."""
    today = timezone.localdate()
    schemes = {version.pk: version.scheme for version in SchemeVersion.objects.all()}
    approved = defaultdict(list)
    for pk, hcho, tvoc in behind_labels().values_list(
        "application__label", "analysis__hcho_rate", "analysis__tvoc_rate"
    ):
        approved[pk].append((hcho, tvoc))
    labels = Certificate.objects.valid().filter(valid_from__lte=today).exclude(picks__draw__year=today.year)
    entrants = []
    for pk, number, grade, version, hcho, tvoc in labels.order_by("pk").values_list(
        "pk", "number", "grade", "analysis__scheme_version", "hcho_rate", "tvoc_rate"
    ):
        pct = _pct_of_limit(schemes[version], grade, [(hcho, tvoc), *approved[pk]]) if version else None
        entrants.append(Entrant(id=pk, number=number, pct_of_limit=pct, weight=weight_of(pct)))
    return entrants


def is_free_of(user: User, population: Iterable[Entrant]) -> bool:
    """The seed, or even the size, would tell someone with a tie whether their own label was picked."""
    ties = user.memberships.values("organisation")
    tested = Application.objects.filter(laboratory__in=ties, submitted_at__isnull=False).values("label")
    tied = Certificate.objects.filter(Q(holder__in=ties) | Q(pk__in=tested)).values_list("pk", flat=True)
    return set(tied).isdisjoint(entrant["id"] for entrant in population)
