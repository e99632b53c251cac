"""What an auditor needs of a draw."""

from collections.abc import Iterator

from django.http import HttpResponse
from django.utils.translation import gettext as _

from accounts.files import attachment
from accounts.models import User
from accounts.refusals import NotAllowed
from certification.models import Draw
from certification.surveillance.lots import draw_lots, lowest_ticket
from certification.surveillance.population import is_free_of
from emissions.exports.spreadsheets import CONTENT_TYPES, table_bytes


def check_may_audit(user: User, draw: Draw) -> None:
    if not (user.oversees and is_free_of(user, draw.population)):
        message = _("You have a tie to a label that could be drawn, so you cannot see how this sample was made.")
        raise NotAllowed("conflict_of_interest", message)


def is_reproduced(draw: Draw) -> bool:
    """Whether drawing again from the stored seed and weights gives the picks that are on record."""
    drawn = set(draw_lots(draw.seed, {one["number"]: one["weight"] for one in draw.population}, draw.size))
    labels = {one["id"] for one in draw.population if one["number"] in drawn}
    return labels == set(draw.picks.values_list("label", flat=True))


def _rows(draw: Draw) -> Iterator[tuple[object, ...]]:
    picked = set(draw.picks.values_list("label", flat=True))
    yield "seed", "size", "number", "pct_of_limit", "weight", "lowest_ticket", "picked"
    for one in draw.population:
        ticket = lowest_ticket(draw.seed, one["number"], one["weight"])
        yield draw.seed, draw.size, one["number"], one["pct_of_limit"], one["weight"], ticket, int(one["id"] in picked)


def record_response(user: User, draw: Draw) -> HttpResponse:
    check_may_audit(user, draw)
    return attachment(table_bytes(_rows(draw), "csv"), f"draw-{draw}.csv", CONTENT_TYPES["csv"])
