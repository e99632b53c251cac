"""The states of a case, the moves between them and who may make each."""

from dataclasses import dataclass
from enum import StrEnum

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accounts.models import Role, User
from accounts.refusals import NotAllowed, Refusal
from certification.models import Application, State


class Party(StrEnum):
    APPLICANT = "applicant"
    LABORATORY = "laboratory"
    REVIEWER = "reviewer"  # one who had no part in the case


@dataclass(frozen=True)
class Move:
    action: str
    party: Party
    sources: tuple[State, ...]
    target: State
    label: StrOrPromise
    needs_reason: bool = False


_APPLICANT, _LABORATORY, _REVIEWER = Party
_TESTING, _IN_REVIEW = State.TESTING, State.IN_REVIEW

# fmt: off
MOVES = {move.action: move for move in (
    Move("send_for_review", _LABORATORY, (_TESTING,), _IN_REVIEW, gettext_lazy("Send for review")),
    Move("approve", _REVIEWER, (_IN_REVIEW,), State.APPROVED, gettext_lazy("Approve and issue the label")),
    Move("reject", _REVIEWER, (_IN_REVIEW,), State.REJECTED, gettext_lazy("Reject"), True),
    Move("return_to_laboratory", _REVIEWER, (_IN_REVIEW,), _TESTING, gettext_lazy("Return to the laboratory"), True),
    Move("withdraw", _APPLICANT, (_TESTING, _IN_REVIEW), State.WITHDRAWN, gettext_lazy("Withdraw the application")),
)}
# fmt: on


def had_a_part(user: User, application: Application) -> bool:
    """Any tie, present or past, to the applicant or its laboratory."""
    involved = [application.applicant_id, application.commission.laboratory_id]
    return user.memberships.filter(organisation__in=involved).exists()


def parties_of(user: User, application: Application) -> set[Party]:
    acts_for = {organisation.pk for organisation in user.organisations}
    is_party = {
        Party.APPLICANT: application.applicant_id in acts_for,
        Party.LABORATORY: application.commission.laboratory_id in acts_for,
        Party.REVIEWER: Role.REVIEWER in user.roles and not had_a_part(user, application),
    }
    return {party for party, holds in is_party.items() if holds}


def moves_for(user: User, application: Application) -> list[Move]:
    parties = parties_of(user, application)
    return [move for move in MOVES.values() if move.party in parties and application.state in move.sources]


def check_move(user: User, application: Application, move: Move) -> None:
    if move.party not in parties_of(user, application):
        if move.party == Party.REVIEWER and Role.REVIEWER in user.roles:
            raise NotAllowed(
                "conflict_of_interest",
                _("You or your organisation had a part in this case, so someone else must review it."),
            )
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    if application.state not in move.sources:
        raise Refusal(
            "wrong_state",
            _("That cannot be done now. The status of this case is: %(state)s.")
            % {"state": application.get_state_display()},
        )
