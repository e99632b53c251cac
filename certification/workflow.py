"""The states of a case and of a label, the moves between them, and who may make each."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accounts.models import Role, User
from accounts.refusals import NotAllowed
from certification.models import Application, Certificate, Kind, Standing, State
from certification.parties import Party, parties_of
from certification.refusals import no_reason, wrong_state


@dataclass(frozen=True)
class Move:
    """A move whose target is a `Kind` opens such a case, and leaves the label as it stands."""

    action: str
    party: Party
    sources: tuple[State, ...] | tuple[Standing, ...]
    target: State | Standing | Kind
    label: StrOrPromise
    needs_reason: bool = False

    @property
    def is_drastic(self) -> bool:
        return self.action in ("reject", "withdraw", "suspend", "revoke")


_APPLICANT, _LABORATORY, _REVIEWER, _DECIDER, _UNINVOLVED = Party
_DRAFT, _TESTING, _REVIEW, _ASKED, _AWAITING, _APPEALED, _APPROVED, _REJECTED, _WITHDRAWN, _DECLINED = State
_ACTIVE, _SUSPENDED, _SUSPENSION_APPEALED, _REVOKED, _REVOCATION_APPEALED = Standing

# fmt: off
MOVES = {move.action: move for move in (
    # A change needs no test, so `submit` takes it straight to review.
    Move("submit", _APPLICANT, (_DRAFT,), _TESTING, gettext_lazy("Send the application")),
    Move("send_for_review", _LABORATORY, (_TESTING,), _REVIEW, gettext_lazy("Send for review")),
    Move("decline", _LABORATORY, (_TESTING,), _DECLINED, gettext_lazy("Decline the job"), True),
    # The reviewer chose the laboratory of a surveillance retest, and so chooses the next one too.
    Move("choose_laboratory", _APPLICANT, (_DECLINED,), _TESTING, gettext_lazy("Choose another laboratory")),
    Move("assign_laboratory", _REVIEWER, (_DECLINED,), _TESTING, gettext_lazy("Choose another laboratory")),
    Move("change_laboratory", _APPLICANT, (_TESTING,), _TESTING, gettext_lazy("Change the laboratory"), True),
    Move("reassign_laboratory", _REVIEWER, (_TESTING, _REVIEW), _TESTING, gettext_lazy("Change the laboratory"), True),
    Move("approve", _DECIDER, (_REVIEW, _AWAITING), _APPROVED, gettext_lazy("Approve")),
    Move("recommend", _REVIEWER, (_REVIEW,), _AWAITING, gettext_lazy("Recommend to a second reviewer"), True),
    Move("send_back", _DECIDER, (_AWAITING,), _REVIEW, gettext_lazy("Send back for more review"), True),
    Move("request_information", _REVIEWER, (_REVIEW,), _ASKED, gettext_lazy("Request information"), True),
    Move("answer", _APPLICANT, (_ASKED,), _REVIEW, gettext_lazy("Send your answer"), True),
    Move("request_retest", _REVIEWER, (_REVIEW,), _TESTING, gettext_lazy("Request a retest or correction"), True),
    Move("require_test", _REVIEWER, (_REVIEW,), _DECLINED, gettext_lazy("Require a test after all"), True),
    Move("reject", _DECIDER, (_REVIEW, _ASKED, _AWAITING), _REJECTED, gettext_lazy("Reject"), True),
    Move("withdraw", _APPLICANT, (_DRAFT, _TESTING, _DECLINED, _REVIEW, _ASKED, _AWAITING), _WITHDRAWN,
         gettext_lazy("Withdraw")),
    Move("cancel", _REVIEWER, (_TESTING, _DECLINED), _WITHDRAWN, gettext_lazy("Cancel the case"), True),
    Move("appeal", _APPLICANT, (_REJECTED,), _APPEALED, gettext_lazy("Appeal"), True),
    Move("uphold_appeal", _UNINVOLVED, (_APPEALED,), _REVIEW, gettext_lazy("Uphold the appeal"), True),
    Move("dismiss_appeal", _UNINVOLVED, (_APPEALED,), _REJECTED, gettext_lazy("Dismiss the appeal"), True),

    Move("renew", _APPLICANT, (_ACTIVE,), Kind.RENEWAL, gettext_lazy("Renew the label")),
    Move("add_models", _APPLICANT, (_ACTIVE,), Kind.ADDITION, gettext_lazy("Add models")),
    Move("change", _APPLICANT, (_ACTIVE,), Kind.CHANGE, gettext_lazy("Change names or description")),
    Move("order_surveillance", _REVIEWER, (_ACTIVE, _SUSPENDED, _SUSPENSION_APPEALED), Kind.SURVEILLANCE,
         gettext_lazy("Order a surveillance retest"), True),
    Move("suspend", _REVIEWER, (_ACTIVE,), _SUSPENDED, gettext_lazy("Suspend the label"), True),
    Move("reinstate", _REVIEWER, (_SUSPENDED,), _ACTIVE, gettext_lazy("Reinstate the label"), True),
    Move("revoke", _REVIEWER, (_ACTIVE, _SUSPENDED, _SUSPENSION_APPEALED), _REVOKED,
         gettext_lazy("Revoke the label"), True),
    Move("appeal_suspension", _APPLICANT, (_SUSPENDED,), _SUSPENSION_APPEALED, gettext_lazy("Appeal"), True),
    Move("appeal_revocation", _APPLICANT, (_REVOKED,), _REVOCATION_APPEALED, gettext_lazy("Appeal"), True),
    # A label that was suspended when it was revoked goes back to being suspended.
    Move("uphold_label_appeal", _UNINVOLVED, (_SUSPENSION_APPEALED, _REVOCATION_APPEALED), _ACTIVE,
         gettext_lazy("Uphold the appeal"), True),
    Move("undo_revocation", _UNINVOLVED, (_REVOKED, _REVOCATION_APPEALED), _ACTIVE,
         gettext_lazy("Undo a mistaken revocation"), True),
    Move("confirm_suspension", _UNINVOLVED, (_SUSPENSION_APPEALED,), _SUSPENDED,
         gettext_lazy("Dismiss the appeal"), True),
    Move("confirm_revocation", _UNINVOLVED, (_REVOCATION_APPEALED,), _REVOKED,
         gettext_lazy("Dismiss the appeal"), True),
)}
# fmt: on

CASE_MOVES = {action: move for action, move in MOVES.items() if isinstance(move.target, State)}
CHANGING_LABORATORY = ("change_laboratory", "reassign_laboratory")
CHOOSING_LABORATORY = ("choose_laboratory", "assign_laboratory", *CHANGING_LABORATORY)
LABEL_MOVES = {action: move for action, move in MOVES.items() if action not in CASE_MOVES}


def moves_for(user: User, subject: Application | Certificate) -> list[Move]:
    parties = parties_of(user, subject)
    return [move for move in MOVES.values() if move.party in parties and subject.state in move.sources]


def check_move(user: User, subject: Application | Certificate, move: Move) -> None:
    if move.action == "undo_revocation" and parties_of(user, subject) & {_REVIEWER, _UNINVOLVED} == {_REVIEWER}:
        raise NotAllowed("own_decision", _("You had a hand in this label's standing, so someone else must undo it."))
    check_party(user, subject, move.party)
    if subject.state not in move.sources:
        raise wrong_state(subject)


def check_party(user: User, subject: Application | Certificate, party: Party) -> None:
    parties = parties_of(user, subject)
    if party in parties:
        return
    if party in (_APPLICANT, _LABORATORY) or Role.REVIEWER not in user.roles:
        raise NotAllowed("not_your_move", _("Your role in this case does not allow that."))
    if _REVIEWER not in parties:
        raise NotAllowed(
            "conflict_of_interest",
            _("You or your organisation had a part in this case, so someone else must review it."),
        )
    if party == _DECIDER:
        raise NotAllowed("own_recommendation", _("You made the recommendation, so someone else must decide."))
    raise NotAllowed("own_decision", _("You took part in the decision under appeal, so someone else must hear it."))


def check_reason(move: Move, reason: str) -> None:
    if move.needs_reason and not reason.strip():
        raise no_reason()
