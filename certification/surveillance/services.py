"""Drawing a sample, and acting on its picks."""

import math
import secrets
from datetime import date
from fractions import Fraction

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed, Refusal
from certification.models import Application, Draw, Kind, Pick
from certification.models.applications import OPEN_STATES
from certification.parties import Party
from certification.refusals import no_reason
from certification.services.labels import move_label
from certification.surveillance.letters import announce_draw
from certification.surveillance.lots import draw_lots
from certification.surveillance.orders import check_due_date
from certification.surveillance.population import Entrant, is_free_of, population_today
from certification.workflow import check_party


def last_draw_this_year() -> Draw | None:
    return Draw.objects.filter(year=timezone.localdate().year).defer("population").order_by("number").last()


def check_may_draw(actor: User, population: list[Entrant]) -> None:
    if not actor.oversees:
        raise NotAllowed("not_your_move", _("Only an operator or a reviewer can draw a sample."))
    if not is_free_of(actor, population):
        message = _("You have a tie to a label that could be drawn, so someone else must draw the sample.")
        raise NotAllowed("conflict_of_interest", message)
    if not population:
        raise Refusal("no_labels", _("No label is in force that has not already been picked this year."))


def _size(labels: int, share_pct: float | None, count: int | None) -> int:
    if (share_pct is None) == (count is None):
        raise Refusal("no_size", _("Give either a share or a number of labels."), field="share_pct")
    size = math.ceil(Fraction(str(share_pct)) * labels / 100) if count is None else count
    if not 1 <= size <= labels:
        message = _("The sample must hold from 1 to %(labels)s labels.") % {"labels": labels}
        raise Refusal("impossible_size", message, field="share_pct" if count is None else "count")
    return size


def _already_drawn() -> Refusal:
    message = _("A sample has already been drawn this year, and it stands. Look at it before you add another.")
    return Refusal("already_drawn", message)


@transaction.atomic
def draw_sample(
    *,
    actor: User,
    due_on: date,
    instructions: str,
    is_unannounced: bool,
    share_pct: float | None = None,
    count: int | None = None,
    follows: int | None = None,
    reason: str = "",
) -> Draw:
    """A supplementary draw gives a reason, and the id of the year's last draw, which it `follows`.

    The seed is made after every refusal, and is on record before anyone sees its outcome.
    """
    last, population = last_draw_this_year(), population_today()
    if actor.oversees and follows != (last and last.pk):
        raise _already_drawn() if last else Refusal("not_drawn", _("This year has no sample to add to yet."))
    check_may_draw(actor, population)
    size = _size(len(population), share_pct, count)
    check_due_date(due_on)
    if not instructions.strip():
        raise Refusal("no_instructions", _("Tell the laboratory how to take the specimen."), field="instructions")
    if last and not reason.strip():
        raise no_reason()
    try:
        with transaction.atomic():
            draw = Draw.objects.create(
                year=timezone.localdate().year,
                number=last.number + 1 if last else 1,
                share_pct=share_pct,
                size=size,
                seed=secrets.token_hex(32),
                population=population,
                due_on=due_on,
                instructions=instructions,
                is_unannounced=is_unannounced,
                reason=reason,
                drawn_by=actor,
            )
    except IntegrityError:
        raise _already_drawn() from None
    _make_picks(draw)
    audit.record(actor=actor, action="draw_sample", subject=draw, reason=reason, size=size, labels=len(population))
    announce_draw(draw)
    return draw


def _make_picks(draw: Draw) -> None:
    """A retest that is already under way serves its label's pick."""
    labels = {one["number"]: one["id"] for one in draw.population}
    retests = Application.objects.filter(kind=Kind.SURVEILLANCE, state__in=OPEN_STATES)
    under_way = dict(retests.values_list("label", "pk"))
    drawn = draw_lots(draw.seed, {one["number"]: one["weight"] for one in draw.population}, draw.size)
    picks = (
        Pick(draw=draw, label_id=labels[number], due_on=draw.due_on, case_id=under_way.get(labels[number]))
        for number in drawn
    )
    Pick.objects.bulk_create(picks, batch_size=500)


def check_waiting(actor: User, pick: Pick) -> None:
    check_party(actor, pick.label, Party.REVIEWER)
    if not pick.needs_order:
        message = _("That cannot be done now. The status is: %(state)s.")
        raise Refusal("wrong_state", message % {"state": pick.status.label})


def _lock_waiting(actor: User, pick: Pick) -> Pick:
    Organisation.objects.select_for_update(no_key=True).get(pk=pick.label.holder_id)
    pick = Pick.objects.get(pk=pick.pk)
    check_waiting(actor, pick)
    return pick


@transaction.atomic
def order_pick(
    *,
    actor: User,
    pick: Pick,
    laboratory: Organisation | None,
    instructions: str = "",
    due_on: date | None = None,
    is_unannounced: bool | None = None,
) -> Pick:
    """What is not given is as the draw has it."""
    pick = _lock_waiting(actor, pick)
    move_label(
        actor=actor,
        label=pick.label,
        action="order_surveillance",
        reason=pick.draw.title,
        laboratory=laboratory,
        instructions=instructions.strip() or pick.draw.instructions,
        due_on=due_on or pick.due_on,
        is_unannounced=pick.draw.is_unannounced if is_unannounced is None else is_unannounced,
    )
    return Pick.objects.get(pk=pick.pk)


@transaction.atomic
def excuse_pick(*, actor: User, pick: Pick, reason: str) -> Pick:
    """Only while no retest is under way or decided, so that no result can be excused."""
    pick = _lock_waiting(actor, pick)
    if not reason.strip():
        raise no_reason()
    pick.excuse, pick.excused_by = reason, actor
    pick.save()
    audit.record(actor=actor, action="excuse_pick", subject=pick, reason=reason)
    return pick
