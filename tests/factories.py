"""People and organisations for tests."""

import pytest

from accounts.models import Membership, Organisation, Role, User
from accounts.refusals import Refusal

PASSWORD = "correct-horse-battery"


def make_organisation(kind, **fields):
    return Organisation.objects.create(
        **{"kind": kind, "name_en": f"Example {kind} {Organisation.objects.count() + 1}", "is_approved": True, **fields}
    )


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
