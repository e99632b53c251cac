"""A product's models, on the pages of its cases and its label."""

from typing import Any

from django import template

from certification.families.coverage import has_choice_of_model, models_of
from certification.models import Application, Certificate, Family

register = template.Library()
_MOST_SHOWN = 12


@register.inclusion_tag("certification/families/list.html")
def model_list(names: list[str]) -> dict[str, Any]:
    return {"names": names, "is_long": len(names) > _MOST_SHOWN}


@register.inclusion_tag("certification/families/case_facts.html")
def case_family(case: Application) -> dict[str, Any]:
    ties = [(name, case.equivalents.get(name)) for name in models_of(case)] if case.without_test else []
    return {"case": case, "has_choice": has_choice_of_model(case), "ties": ties}


@register.inclusion_tag("certification/families/label_facts.html")
def label_family(label: Certificate) -> dict[str, Any]:
    family = getattr(label, "family", Family())
    return {
        "family": family,
        "ties": list(family.equivalents.items()),
        "is_unrecorded": label.is_measured and len(label.product.model_list) > 1,
    }
