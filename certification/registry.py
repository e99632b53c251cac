"""Finding, counting and comparing labels."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import Any

from django.db.models import BooleanField, Case, Count, F, Q, Value, When
from django.db.models.functions import Coalesce, Lower, NullIf
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from certification.matching import answering, best_first, read_for_labels
from certification.models import Certificate
from certification.models.certificates import CertificateQuerySet
from certification.remembering import Edition, current_edition, remembered
from emissions.models import Category
from emissions.searching.finding import Reading

ORDERS = {"newest": _("Newest first"), "hcho": _("Lowest formaldehyde"), "tvoc": _("Lowest TVOC"), "name": _("Name")}
_FACETS = {"category": "category", "grade": "grade", "status": "status_today", "level": "known_level"}
LEVELS = {**dict(Certificate.Level.choices), "unmeasured": _("No measurements held")}
_NAMES: dict[str, dict[str, Any]] = {
    "category": dict(Category.choices),
    "grade": {},
    "status": dict(Certificate.Status.choices),
    "level": LEVELS,
}
_FEW = 500


@dataclass(frozen=True)
class Search:
    """The labels that a visitor asked for. It can be counted and sliced, as a paginator expects."""

    q: str = ""
    category: str = ""
    grade: str = ""
    status: str = ""
    level: str = ""
    sort: str = ""
    company: int | None = None

    @cached_property
    def reading(self) -> Reading | None:
        """How the words were understood, if there are any."""
        if not self.q.strip():
            return None
        return remembered(self._edition, ("reading", self.q), lambda: read_for_labels(self.q))

    @cached_property
    def _matches(self) -> CertificateQuerySet:
        known_level = Coalesce(NullIf("level", Value("")), Value("unmeasured"))
        labels: CertificateQuerySet = Certificate.objects.with_status().annotate(known_level=known_level)
        labels = answering(labels, self.reading.query) if self.reading else labels
        return labels.filter(holder=self.company) if self.company else labels

    @cached_property
    def _edition(self) -> Edition | None:
        return current_edition()

    @cached_property
    def _groups(self) -> list[tuple[Any, ...]]:
        return remembered(self._edition, ("groups", self.q, self.company), self._count_groups)

    def _count_groups(self) -> list[tuple[Any, ...]]:
        """One pass gives the total and every filter's counts."""
        return list(self._matches.values_list(*_FACETS.values()).annotate(Count("pk")).order_by())

    def _counts(self, name: str) -> Counter[str]:
        """By each value of one filter, with the other filters applied."""
        groups, counts = self._groups, Counter[str]()
        for place, other in enumerate(_FACETS):
            if other != name and (chosen := getattr(self, other)):
                groups = [group for group in groups if group[place] == chosen]
        place = list(_FACETS).index(name)
        for group in groups:
            counts[group[place]] += group[-1]
        return counts

    def facets(self) -> dict[str, list[tuple[str, Any, int]]]:
        grades = sorted({self.grade, *(group[1] for group in self._groups)} - {""})
        names = _NAMES | {"grade": dict(zip(grades, grades, strict=True))}
        return {
            facet: [
                (key, name, counts[key]) for key, name in choices.items() if counts[key] or key == getattr(self, facet)
            ]
            for facet, choices in names.items()
            for counts in [self._counts(facet)]
        }

    def count(self) -> int:
        return self._total

    @cached_property
    def _total(self) -> int:
        counts = self._counts("category")
        return counts[self.category] if self.category else counts.total()

    @cached_property
    def _chosen(self) -> CertificateQuerySet:
        chosen = {column: getattr(self, name) for name, column in _FACETS.items() if getattr(self, name)}
        return self._matches.filter(**chosen)

    def labels(self) -> CertificateQuerySet:
        """The best match first. In any other order, suspended and revoked labels come last, as `active` sorts first."""
        if self.reading and not self.sort:
            return self._chosen.order_by(*best_first(self.reading.query), "-pk")
        names = ("product__name_zh", "product__name_en")[:: 1 if get_language() == "zh-hant" else -1]
        order: dict[str, list[Any]] = {
            "hcho": [F("hcho_rate").asc(nulls_last=True)],
            "tvoc": [F("tvoc_rate").asc(nulls_last=True)],
            "name": [Lower(Coalesce(NullIf(names[0], Value("")), names[1]))],
        }
        return self._chosen.order_by("state", *order.get(self.sort, []), "-pk")

    def __len__(self) -> int:
        return self.count()

    def __getitem__(self, rows: slice) -> list[Certificate]:
        """Only which labels they are is remembered. What they say is read afresh."""
        if not self.count():
            return []
        question = ("page", astuple(self), get_language(), rows.start, rows.stop)
        wanted = remembered(self._edition, question, lambda: self._ids(rows))
        found = Certificate.objects.select_related("product", "holder").in_bulk(wanted)
        return [found[pk] for pk in wanted]

    def _ids(self, rows: slice) -> list[int]:
        if self.count() == 1:  # as for a label's number, where ranking would cost more than finding
            return list(self._chosen.values_list("pk", flat=True))[rows]
        # Without a LIMIT, PostgreSQL cannot be tempted to walk the whole table in order for a rare word.
        ids = self.labels().values_list("pk", flat=True)
        return list(ids)[rows] if self.count() <= _FEW else list(ids[rows])

    def rows(self) -> Iterator[tuple[Any, ...]]:
        yield tuple(OPEN_DATA)
        measured = Q(analysis__isnull=False)
        labels = self.labels().annotate(
            measured=Case(When(measured, then=True), default=False),
            hcho_undetected=Case(When(measured, then="hcho_is_limit"), output_field=BooleanField()),
            tvoc_undetected=Case(When(measured, then="tvoc_is_limit"), output_field=BooleanField()),
        )
        yield from labels.values_list(*OPEN_DATA.values()).iterator(2000)


OPEN_DATA = {
    "number": "number",
    "status": "status_today",
    "name_zh": "product__name_zh",
    "name_en": "product__name_en",
    "models": "product__model_names",
    "company_zh": "holder__name_zh",
    "company_en": "holder__name_en",
    "category": "category",
    "scheme": "analysis__scheme_version__key",
    "scheme_version": "analysis__scheme_version__version",
    "grade": "grade",
    "hcho_mg_m2_h": "hcho_rate",
    "hcho_is_detection_limit": "hcho_undetected",
    "tvoc_mg_m2_h": "tvoc_rate",
    "tvoc_is_detection_limit": "tvoc_undetected",
    "valid_from": "valid_from",
    "valid_until": "valid_until",
    "is_measured": "measured",
    "listed_number": "listed_number",
}
