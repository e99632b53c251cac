from body.identity import remember
from body.models import Identity, Terms
from tests.factories import make_user


def make_identity(terms="", **fields):
    """In force at once. `terms` is the English text of a new version."""
    version = Terms.objects.create(number=Terms.objects.count() + 1, text_en=terms) if terms else None
    identity = Identity.objects.create(
        **{"name_en": "Example Certification Centre", "name_zh": "範例驗證中心", **fields},
        revision=Identity.objects.count() + 1,
        terms_version=version,
        created_by=make_user(),
    )
    remember(identity)
    return identity
