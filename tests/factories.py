"""People and organisations for tests."""

from itertools import count

from accounts.models import Membership, Organisation, Role, User

PASSWORD = "correct-horse-battery"
_numbers = count(1)


def make_organisation(kind, **fields):
    return Organisation.objects.create(
        **{"kind": kind, "name_en": f"Example {kind} {next(_numbers)}", "is_approved": True, **fields}
    )


def join(user, organisation):
    Membership.objects.create(user=user, organisation=organisation, is_approved=True)
    user.__dict__.pop("organisations", None)


def make_user(role=None, organisation=None):
    """Someone who holds `role`, in `organisation` or a new one. With no role, a bare account."""
    user = User(
        email=f"{role or 'visitor'}{next(_numbers)}@example.test",
        name=f"Example {role or 'visitor'}",
        is_operator=role == Role.OPERATOR,
    )
    user.set_password(PASSWORD)
    user.save()
    if role not in (None, Role.OPERATOR):
        join(user, organisation or make_organisation("certification_body" if role == "reviewer" else role))
    return user
