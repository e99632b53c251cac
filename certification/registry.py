"""Finding labels."""

import unicodedata

from django.db.models import Q

from certification.models import Certificate
from certification.models.certificates import CertificateQuerySet

_SEARCHED = ("number", "product__name_zh", "product__name_en", "holder__name_zh", "holder__name_en")


def find_labels(query: str = "") -> CertificateQuerySet:
    """Labels, newest first, whose number, product or company holds every word of the query."""
    labels = Certificate.objects.with_evidence().defer("analysis__stored_result").order_by("-pk")
    for word in query.split()[:10]:
        spellings = {word, unicodedata.normalize("NFKC", word)}
        matches = [(f"{field}__icontains", spelling) for field in _SEARCHED for spelling in spellings]
        labels = labels.filter(Q(*matches, _connector=Q.OR))
    return labels
