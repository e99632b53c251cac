"""A laboratory's answers, kept for its next file with the same headings."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed
from emissions.models import SavedLayout
from emissions.readers import Layout


def _lock(laboratory: Organisation) -> None:
    Organisation.objects.select_for_update(no_key=True).get(pk=laboratory.pk)


@transaction.atomic
def teach_layout(*, actor: User, laboratory: Organisation, layout: Layout, afresh: bool = False) -> None:
    """Adds to what the laboratory has taught before, unless `afresh`."""
    _check_member(actor, laboratory)
    _lock(laboratory)
    earlier = laboratory.layouts.in_use().filter(key=layout.key).first()
    kept = {} if afresh or not earlier else {t: a for t, a in earlier.answers.items() if layout.answers.get(t, a) == a}
    answers = {**kept, **layout.answers}
    if earlier:
        if earlier.answers == answers:
            return
        _end_use(earlier)
    saved = laboratory.layouts.create(key=layout.key, name=layout.name, answers=answers)
    saved.taught_by.add(actor, *(earlier.taught_by.all() if earlier and kept else ()))
    audit.record(actor=actor, action="teach_layout", subject=saved, laboratory=laboratory.pk)


@transaction.atomic
def forget_layout(*, actor: User, layout: SavedLayout) -> None:
    """Tests that it has read keep their own copy."""
    _check_member(actor, layout.laboratory)
    _lock(layout.laboratory)
    layout.refresh_from_db()
    if layout.is_in_use:
        _end_use(layout)
        audit.record(actor=actor, action="forget_layout", subject=layout, laboratory=layout.laboratory_id)


def _check_member(actor: User, laboratory: Organisation) -> None:
    if laboratory not in actor.organisations:
        raise NotAllowed("not_your_layout", _("Only its own laboratory can change a saved layout."))


def _end_use(layout: SavedLayout) -> None:
    layout.is_in_use = False
    layout.save(update_fields=["is_in_use"])
