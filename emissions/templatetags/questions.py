from typing import Any

from django import template

from emissions.forms.answers import inputs_for
from emissions.marking.grid import Asked

register = template.Library()

_CONFIRMATION = "untimed_results"  # its first choice is nearly always the answer, so it gets a button


@register.inclusion_tag("emissions/marking/question.html")
def question_form(asked: Asked) -> dict[str, Any]:
    question = asked.question
    choice_name, typed_name = inputs_for(question)
    confirmations = question.choices[:1] if question.code == _CONFIRMATION else ()
    return {
        "number": asked.number,
        "question": question,
        "was_answered": asked.was_answered,
        "choice_name": choice_name,
        "typed_name": typed_name,
        "confirmations": confirmations,
        "choices": question.choices[len(confirmations) :],
    }
