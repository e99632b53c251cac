"""Answering a commission, and the messages about it."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.dates import day_text
from accounts.letters import Letter
from accounts.models import Organisation, User
from accounts.refusals import NotAllowed, Refusal
from accounts.services.notices import members_of, notify
from emissions.models import Commission
from emissions.services.commissions import check_may_change, lock_commission
from laboratory.models import Answer, Message
from laboratory.services.dates import check_year


@transaction.atomic
def accept_job(*, actor: User, commission: Commission, instructions: str = "", due_on: date | None = None) -> Answer:
    """Accepting again changes the instructions or the date, and the applicant is told each time."""
    commission = lock_commission(commission)
    check_may_change(actor, commission)
    earlier = Answer.objects.filter(commission=commission).first()
    if earlier and (earlier.text, earlier.due_on) == (instructions, due_on):
        return earlier
    if commission.is_concealed:
        instructions = ""  # the applicant sends nothing, and would read them later
    elif commission.for_certification and not instructions.strip():
        raise Refusal("no_instructions", _("Tell the applicant what to send, and where."), field="instructions")
    check_year(due_on, "due_on")
    if due_on and due_on < timezone.localdate() and not (earlier and earlier.due_on == due_on):
        raise Refusal("impossible_date", _("This date has already passed."), field="due_on")
    answer, _created = Answer.objects.update_or_create(
        commission=commission, defaults={"text": instructions, "due_on": due_on}
    )
    audit.record(actor=actor, action="accept_job", subject=commission, reason=instructions, due_on=str(due_on or ""))

    def news() -> Letter:
        if earlier:
            text = _("%(laboratory)s has changed the instructions or the due date for %(product)s.")
        else:
            text = _("%(laboratory)s will test %(product)s. See what to send, and where.")
        what = text % {"laboratory": commission.laboratory, "product": commission.material}
        expected = _("The laboratory expects a result by %(day)s.") % {"day": day_text(due_on)} if due_on else ""
        return Letter(what, to_do=f"{instructions}\n{expected}".strip())

    if commission.for_certification and not commission.is_concealed:
        notify(members_of(commission.material.owner).exclude(pk=actor.pk), news, commission.get_absolute_url())
    return answer


def record_declining(actor: User, commission: Commission, reason: str) -> None:
    """Part of the case's own move. The caller holds the commission's lock, freezes it and tells the applicant."""
    declined = {"is_declined": True, "text": reason, "due_on": None}
    Answer.objects.update_or_create(commission=commission, defaults=declined)
    audit.record(actor=actor, action="decline_job", subject=commission, reason=reason)


def side_of(user: User, commission: Commission) -> Organisation | None:
    """For whom this person writes. A laboratory's own test has nobody to write to."""
    sides = (commission.laboratory, commission.material.owner) if commission.for_certification else ()
    return next((side for side in sides if side in user.organisations), None)


@transaction.atomic
def send_message(*, actor: User, commission: Commission, text: str) -> Message:
    commission = lock_commission(commission)
    if (side := side_of(actor, commission)) is None:
        raise NotAllowed("not_your_job", _("Messages pass between the laboratory and the applicant only."))
    if commission.is_concealed:
        raise Refusal(
            "unannounced", _("This retest is unannounced. Record the specimen before you write to its maker.")
        )
    if not text.strip():
        raise Refusal("no_text", _("Write a message first."), field="text")
    last = commission.messages.order_by("pk").last()
    if last and (last.author, last.text) == (actor, text):
        return last
    message = commission.messages.create(author=actor, organisation=side, text=text)
    audit.record(actor=actor, action="send_message", subject=commission, message=message.pk)
    other = commission.material.owner if side == commission.laboratory else commission.laboratory
    words = {"sender": side, "product": commission.material}
    notify(
        members_of(other).exclude(pk=actor.pk),
        lambda: Letter(
            _("%(sender)s has sent a message about %(product)s.") % words,
            to_do=_("Read it, and reply there if it asks something of you."),
        ),
        f"{commission.get_absolute_url()}#messages",
    )
    return message
