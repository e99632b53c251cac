"""People and organisations for tests."""

from hashlib import sha256

import pytest

from accounts.models import Membership, Organisation, Role, User
from accounts.refusals import Refusal

PASSWORD = "correct-horse-battery"


def make_organisation(kind, **fields):
    """With a name unlike the others', since similar names are a warning."""
    name = f"Example {kind} {sha256(str(Organisation.objects.count()).encode()).hexdigest()[:12]}"
    return Organisation.objects.create(**{"kind": kind, "name_en": name, "is_approved": True, **fields})


def join(user, organisation):
    Membership.objects.create(user=user, organisation=organisation, is_approved=True)
    user.__dict__.pop("organisations", None)


def make_user(role=None, organisation=None):
    """Someone who holds `role`, in `organisation` or a new one. With no role, a bare account."""
    user = User(
        email=f"{role or 'visitor'}{User.objects.count() + 1}@example.test",
        name=f"Example {role or 'visitor'}",
        is_operator=role == Role.OPERATOR,
    )
    user.set_password(PASSWORD)
    user.save()
    if role not in (None, Role.OPERATOR):
        join(user, organisation or make_organisation("certification_body" if role == "reviewer" else role))
    return user


def refusal_of(call, *arguments, **keywords):
    with pytest.raises(Refusal) as raised:
        call(*arguments, **keywords)
    return raised.value.code
