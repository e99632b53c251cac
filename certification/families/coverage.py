"""Which models a case is about, and which of a label's were tested."""

from certification.families.lists import not_in, spelling_in, without_doubles
from certification.models import Application, Certificate, Decision, Family, Kind, State
from laboratory.specimens import specimen_of


def proposed_models(case: Application) -> list[str]:
    return without_doubles(case.proposal.get("model_names", "").splitlines())


def models_of(case: Application) -> list[str]:
    """Those for which the case's test must stand: an addition's new ones, or else all of the product's."""
    covered, proposed = case.product.model_list, proposed_models(case)
    if case.kind != Kind.ADDITION:  # an imported label's first renewal proposes its models
        return covered + not_in(proposed, covered)
    return proposed if case.state == State.APPROVED else not_in(proposed, covered)


def has_choice_of_model(case: Application) -> bool:
    """The specimen of a surveillance retest is not the applicant's to choose."""
    return case.needs_test and case.kind != Kind.SURVEILLANCE and len(models_of(case)) > 1


def settle_tested_model(case: Application) -> None:
    """Where there is only one, nobody need be asked."""
    if case.needs_test and len(models := models_of(case)) <= 1:
        case.tested_model, case.why_representative = "".join(models), ""


def recorded_model(case: Application) -> str:
    """What the laboratory says it received, in the list's own spelling if it is on the list."""
    specimen = specimen_of(case.commission) if case.commission else None
    name = specimen.model_name.strip() if specimen else ""
    return spelling_in(models_of(case), name) or name


def tests_covered_model(case: Application) -> bool:
    """Whether an addition that was not approved had a specimen of what the label already covered."""
    if case.kind != Kind.ADDITION or not case.needs_test or case.state == State.APPROVED:
        return False
    later = case.product.applications.filter(
        kind=Kind.ADDITION, state=State.APPROVED, without_test=False, pk__gt=case.pk
    )
    covered = not_in(case.product.model_list, [name for one in later for name in proposed_models(one)])
    tested = recorded_model(case) or case.tested_model
    return bool(spelling_in(covered, tested)) or not not_in(proposed_models(case), covered)


def family_of(label: Certificate) -> Family:
    return Family.objects.filter(label=label).first() or Family(label=label)


def record_family(decision: Decision, label: Certificate) -> None:
    """Part of an approval. The laboratory's word on what it tested outweighs the applicant's."""
    case, family = decision.application, family_of(label)
    tested = recorded_model(case) or case.tested_model
    if case.without_test:
        # The draft may still hold a tie for a model that was taken off its list, which no reviewer has seen.
        family.equivalents |= {name: case.equivalents[name] for name in models_of(case) if name in case.equivalents}
    elif case.kind == Kind.ADDITION:
        family.tested_additions = without_doubles([*family.tested_additions, tested])
        family.equivalents.pop(tested, None)
    elif case.needs_test and label.analysis_id == decision.analysis_id:
        family.tested_model, family.tested_additions, family.equivalents = tested, [], {}
    else:
        return
    family.save()
