from collections.abc import Callable
from typing import Any

from django.http import HttpResponse

from accounts.access import SignedInRequest
from accounts.models import Membership, Organisation, User
from accounts.removals.forms import RemovalForm
from accounts.removals.registry import successors_for, touched_by
from accounts.removals.removal import Removal
from accounts.submission import form_page, posted


def removal_page(
    request: SignedInRequest,
    subject: User | Organisation | Membership,
    save: Callable[..., HttpResponse],
    **context: Any,
) -> HttpResponse:
    """Lists what a removal will touch, then asks for the reason and for who takes the work."""
    removal = Removal.of(subject)
    form = RemovalForm(posted(request), successors=successors_for(removal))
    touched = touched_by(removal, request.user)
    return form_page(request, form, save, "accounts/removal.html", touched=touched, danger=True, **context)
