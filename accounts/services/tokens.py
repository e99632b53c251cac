import hashlib
import secrets

from django.db import transaction

from accounts import audit
from accounts.models import ApiToken, User


def _hash(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(*, actor: User, name: str) -> str:
    secret = f"emc_{secrets.token_urlsafe(32)}"
    audit.record(actor=actor, action="create_token", subject=actor.api_tokens.create(name=name, sha256=_hash(secret)))
    return secret


@transaction.atomic
def revoke_token(*, actor: User, token: ApiToken) -> None:
    if actor.api_tokens.filter(pk=token.pk, is_revoked=False).update(is_revoked=True):
        audit.record(actor=actor, action="revoke_token", subject=token)


def owner_of(secret: str) -> User | None:
    return User.objects.filter(is_active=True, api_tokens__sha256=_hash(secret), api_tokens__is_revoked=False).first()
