"""What importing a file would do to the registry as it stands."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from django.conf import settings
from django.db.models.functions import Upper
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import Organisation
from accounts.namesakes import folded
from accounts.refusals import Refusal
from certification.importing.entries import Entry, LeftOut, leave_out, read_entries
from certification.importing.tables import Tables, read_tables
from certification.importing.vocabulary import key_of
from certification.models import Certificate, ImportedHolder, LabelImport, Standing
from certification.models.certificates import REVOKED_STANDINGS, months_after
from emissions.messages import Message, say
from emissions.models import Listing
from emissions.readers.errors import ReadError, listed
from emissions.stored import from_stored

_BATCH = 500


@dataclass(frozen=True)
class Plan:
    labels: list[Entry]
    left_out: list[LeftOut]
    notes: list[Message]
    new_companies: int

    @property
    def statuses(self) -> dict[Certificate.Status, int]:
        """How many labels have each status today."""
        counts = Counter(map(status_of, self.labels))
        return {status: counts[status] for status in Certificate.Status if counts[status]}

    def left_out_rows(self) -> Iterator[tuple[object, ...]]:
        yield _("Sheet"), _("Row"), _("Label number"), _("Product"), _("Reason")
        for one in self.left_out:
            yield one.sheet, one.row, one.listed_number, one.name, str(one.reason)


def status_of(entry: Entry) -> Certificate.Status:
    return Certificate(state=entry.state, valid_from=entry.valid_from, valid_until=entry.valid_until).status


def stored_plan(source: LabelImport) -> Plan:
    return from_stored(Plan, source.stored_plan)


def read_list(content: bytes) -> Tables:
    try:
        return read_tables(content)
    except ReadError as error:
        raise Refusal(error.code, error.message, field="file") from None


def holders_by_key() -> dict[str, ImportedHolder]:
    """The legal form stays in the key, since 甲有限公司 and 甲股份有限公司 may be two companies."""
    return {
        key_of(holder.name): holder for holder in ImportedHolder.objects.select_related("organisation", "claimed_by")
    }


def plan_for(tables: Tables) -> Plan:
    today, holders = timezone.localdate(), holders_by_key()
    read = read_entries(tables.rows, today)
    here = _already_here([one.number for one in read if isinstance(one, Entry)])
    tests = set(Listing.objects.filter(is_reference=True).values_list(Upper("code"), flat=True))
    labels, left_out = [], []
    for one in read:
        if isinstance(one, LeftOut):
            left_out.append(one)
        elif one.number in here:
            left_out.append(leave_out(one, *_against(one, here[one.number], holders)))
        elif one.number in tests:
            left_out.append(leave_out(one, "number_taken", say("A reference test has this number as its code.")))
        else:
            holder = holders.get(key_of(one.company))
            labels.append(replace(one, claimed_by=holder.claimed_by_id if holder else None))
    notes = [*_notes_on_rows(labels, left_out, today), *_notes_on_companies(labels), *tables.notes]
    return Plan(labels, left_out, notes, len({key_of(one.company) for one in labels} - holders.keys()))


def _already_here(numbers: list[str]) -> dict[str, Certificate]:
    labels = Certificate.objects.select_related("origin").annotate(plain=Upper("number"))
    return {
        label.plain: label
        for start in range(0, len(numbers), _BATCH)
        for label in labels.filter(plain__in=numbers[start : start + _BATCH])
    }


def _against(entry: Entry, label: Certificate, holders: dict[str, ImportedHolder]) -> tuple[str, Message]:
    """An import never changes a label, so it says where the list and the registry differ."""
    if entry.state != Standing.ACTIVE and label.state not in (entry.state, *REVOKED_STANDINGS):
        return "ended_in_list", say(
            "The list has it as suspended or revoked, but the registry does not. A reviewer must act on that."
        )
    if not label.listed_number:
        return "issued_here", say("A label with this number was issued here.")
    holder = holders.get(key_of(entry.company))
    if not holder or holder.pk != label.origin.holder_id:
        return "differs", say("It is already here, under another company. Nothing is changed.")
    if (entry.valid_from, entry.valid_until) not in [
        (one.valid_from, one.valid_until) for one in (label.origin, label)
    ]:
        return "differs", say(
            "It is already here with other dates, %(start)s to %(end)s. Nothing is changed.",
            start=label.valid_from.isoformat(),
            end=label.valid_until.isoformat(),
        )
    return "already_here", say("It is already here.")


def _notes_on_rows(labels: list[Entry], left_out: list[LeftOut], today: date) -> Iterator[Message]:
    if ended := [one.listed_number for one in left_out if one.code == "ended_in_list"]:
        yield say(
            "The list has these labels as suspended or revoked, but the registry does not. An import changes no "
            "label, so ask a reviewer: %(numbers)s.",
            numbers=listed(ended),
        )
    if respelt := next((one for one in labels if set(one.listed_number) & set("/.／．")), None):
        yield say(
            "A slash or a full stop in a number becomes a hyphen: %(listed)s is label %(number)s. Either finds it.",
            listed=respelt.listed_number,
            number=respelt.number,
        )
    years = settings.EMICERT_LABEL_YEARS + 1
    if late := [one.listed_number for one in labels if one.valid_until > months_after(today, 12 * years)]:
        yield say(
            "These labels end over %(years)s years from now. Check their dates: %(numbers)s.",
            years=years,
            numbers=listed(late),
        )


def _notes_on_companies(labels: list[Entry]) -> Iterator[Message]:
    if claimed := Organisation.objects.filter(pk__in={one.claimed_by for one in labels if one.claimed_by}):
        yield say(
            "Some labels go to companies whose claim already has consent: %(names)s.",
            names=listed(one.name_zh or one.name_en for one in claimed.order_by("pk")),
        )
    signed_up = Organisation.objects.filter(kind=Organisation.Kind.MANUFACTURER, imported_holder=None)
    taken = {folded(name) for names in signed_up.values_list("name_zh", "name_en") for name in names if name}
    unclaimed = dict.fromkeys(one.company for one in labels if not one.claimed_by)
    if namesakes := [name for name in unclaimed if folded(name) in taken]:
        yield say(
            "Companies with these names have signed up. They get no labels until they claim them: %(names)s.",
            names=listed(namesakes),
        )
