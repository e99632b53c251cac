"""What a removal does to a laboratory's own work."""

from collections.abc import Iterator

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from accounts.models import Role, User
from accounts.removals import Handover, Item, Removal, Touched, register
from emissions.models import Commission
from laboratory.models import Signatory


def _signatories(removal: Removal) -> QuerySet[Signatory]:
    theirs = Q(pk__in=[])
    for lost in removal.lost:
        if lost.organisation != removal.subject:
            theirs |= Q(user=lost.user, laboratory=lost.organisation)
    return Signatory.objects.filter(theirs, is_in_force=True)


def _touched(removal: Removal, viewer: User) -> Iterator[Touched]:
    if laboratory := removal.organisation(Role.LABORATORY):
        own = laboratory.commissions.filter(for_certification=False)
        consequence = _("They are kept, but it cannot open them unless it is approved again.")
        yield Touched.listing("own_jobs", _("The laboratory's own jobs"), consequence, own, shown=own.none())
    else:
        staying = [
            one.organisation for one in removal.lost if one.organisation not in removal.deserted(Role.LABORATORY)
        ]
        jobs = Commission.objects.filter(laboratory__in=staying, for_certification=True, is_frozen=False)
        yield Touched.listing(
            "jobs",
            _("The laboratory's open jobs"),
            _("They stay with the laboratory."),
            jobs,
            lambda job: Item(str(job), job.get_absolute_url()),
            jobs.visible_to(viewer),
        )
    yield Touched.listing(
        "signatories",
        _("Authority to sign reports"),
        _("It ends, and reports that they signed stand. The laboratory may need to name another signatory."),
        _signatories(removal),
        lambda signatory: Item(f"{signatory.laboratory} · {signatory.title}"),
    )


def _carry_out(removal: Removal, actor: User, successor: User | None) -> None:
    """Or it would come back unasked with a new invitation."""
    _signatories(removal).update(is_in_force=False)


register(Handover(_touched, _carry_out))
