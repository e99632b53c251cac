"""What stops a case for the sake of its models, and what a reviewer must confirm about them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.audit import history_of
from accounts.refusals import Refusal
from certification.failures import failures_against
from certification.families.coverage import family_of, has_choice_of_model, models_of, proposed_models, recorded_model
from certification.families.lists import spelling_in
from certification.models import Application, Kind, Recheck, State
from emissions.analysis import Verdict
from emissions.models import Analysis, Commission, Material
from emissions.typography import in_a_list

_DOUBTFUL = [Verdict.FAIL, Verdict.INCONCLUSIVE]


def _has_doubtful_run(case: Application) -> bool:
    """In any revision, and at any laboratory that the case has had."""
    jobs = [case.commission_id, *case.earlier_jobs.values_list("commission", flat=True)]
    return Analysis.objects.filter(test__commission__in=list(filter(None, jobs)), verdict__in=_DOUBTFUL).exists()


def _unapproved_cases(product: Material) -> list[Application]:
    return list(product.applications.exclude(submitted_at=None).exclude(state=State.APPROVED).order_by("pk"))


def failed_before(product: Material, names: list[str]) -> Iterator[Refusal]:
    """A model whose own test did not pass gets onto a label only by passing one, under any spelling it has had."""
    for case in _unapproved_cases(product):
        if case.kind == Kind.ADDITION and _has_doubtful_run(case):
            respelt = [old for correction in case.corrections.all() for old in correction.respelt_models]
            for name in filter(None, (spelling_in(names, one) for one in [*proposed_models(case), *respelt])):
                message = _("“%(model)s” was in %(reference)s, whose test did not pass. It needs a test that does.")
                yield Refusal("model_failed", message % {"model": name, "reference": case})


def possible_equals(case: Application) -> list[str]:
    """A model that came in untested is no basis for another."""
    untested = family_of(case.label).equivalents if case.label else {}
    return [name for name in case.product.model_list if name not in untested]


def _in_the_basis(case: Application) -> Iterator[Refusal]:
    assert case.label
    new, equals = models_of(case), set(possible_equals(case))
    if not case.label.is_measured:
        yield Refusal("unmeasured_basis", _("No measurements of this label are held, so new models need a test."))
    if not new:
        yield Refusal("nothing_new", _("Name at least one model that the label does not cover yet."))
    if untied := [name for name in new if case.equivalents.get(name) not in equals]:
        message = _("Say which covered model “%(model)s” equals.")
        yield Refusal("no_equal", message % {"model": untied[0]})
    yield from failures_against(case.label)
    yield from failed_before(case.product, new)


def family_obstacles(case: Application, action: str) -> Iterator[Refusal]:
    if action == "require_test" and not case.without_test:
        yield Refusal("test_not_waived", _("This case does not ask to go without a test."))
    elif action in ("submit", "approve") and case.without_test:
        yield from _in_the_basis(case)
    elif action == "submit" and has_choice_of_model(case) and case.tested_model not in ("", *models_of(case)):
        message = _("The model to be tested, “%(model)s”, is no longer on the list. Choose another.")
        yield Refusal("unknown_model", message % {"model": case.tested_model})


def unanswered(case: Application) -> Iterator[Refusal]:
    """Pages ask for this before sending. A program need not give it, and then the checklist says so."""
    if has_choice_of_model(case) and not (case.tested_model and case.why_representative):
        yield Refusal("no_tested_model", _("Say which model is tested, and why it stands for the rest."))


def _doubts_about_basis(case: Application) -> list[Application]:
    """What does not bar an addition without a test, but must not go unnoticed."""
    assert case.label
    since = case.label.analysis.test.commission_id if case.label.analysis else 0
    rechecks = Recheck.objects.found().filter(case__label=case.label, is_closed=False)
    return [
        other
        for other in _unapproved_cases(case.product)
        if other != case
        and (other.kind == Kind.ADDITION or (other.commission_id or 0) > since)
        and (_has_doubtful_run(other) or history_of(other).filter(action__in=["require_test", "reject"]).exists())
    ] + [one.case for one in rechecks.exclude(outcome=Recheck.Outcome.HARMLESS)]


def family_checklist(case: Application) -> dict[str, str]:
    if case.without_test:
        items = {
            "equivalent_models": _(
                "Each new model is only another pack size or name of the model that it is said to equal, "
                "so it needs no test"
            )
        }
        if doubts := _doubts_about_basis(case):
            text = _("The label's test still stands for them, despite what is on record in %(references)s")
            items["doubts_about_basis"] = text % {"references": in_a_list(sorted(set(map(str, doubts))))}
        return items
    if not has_choice_of_model(case):
        return {}
    words = {"model": recorded_model(case) or case.tested_model, "count": len(models_of(case))}
    if case.tested_model and case.why_representative:
        return {"representative_model": _("The tested model, “%(model)s”, stands for all %(count)s models") % words}
    text = _("The applicant has not said both which of %(count)s models is tested and why. I have established this")
    return {"representative_not_stated": text % words}


def model_warnings(commission: Commission) -> dict[str, str]:
    case = Application.objects.filter(commission=commission).first()
    if case is None or not (recorded := recorded_model(case)):
        return {}
    words = {"recorded": recorded, "expected": case.tested_model}
    if case.tested_model and recorded != case.tested_model:
        text = _("The specimen is recorded as “%(recorded)s”, but the application names “%(expected)s” for testing.")
    elif (models := models_of(case)) and recorded not in models:
        text = _("The specimen is recorded as “%(recorded)s”, which is not among the models applied for.")
    else:
        return {}
    return {"other_model": text % words}
