from accounts.models import User
from accounts.removals import Item, Touched
from certification.models.applications import ApplicationQuerySet
from certification.models.certificates import CertificateQuerySet


def case_listing(code: str, title: str, consequence: str, cases: ApplicationQuerySet, viewer: User) -> Touched:
    """A case that is not the viewer's to see is counted, but not named."""
    cases = cases.not_concealed_from(viewer)
    cases = cases.not_concealed_from(viewer)
    visible = cases.visible_to(viewer)
    shown = visible.free_of(viewer) | visible.filter(applicant__in=viewer.organisations)
    shown |= visible.filter(laboratory__in=viewer.organisations)
    return Touched.listing(
        code,
        title,
        consequence,
        cases,
        lambda case: Item(f"{case} · {case.product} · {case.get_state_display()}", case.get_absolute_url()),
        shown.with_parties(),
    )


def label_listing(title: str, consequence: str, labels: CertificateQuerySet) -> Touched:
    return Touched.listing(
        "labels",
        title,
        consequence,
        labels.select_related("product"),
        lambda label: Item(f"{label} · {label.product}", label.get_absolute_url()),
    )
