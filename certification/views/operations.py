from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import SignedInRequest, requires
from accounts.models import Role
from certification.operator_tasks import tasks_for
from certification.rechecks import labels_not_rechecked
from certification.schemes.standing import unconfirmed_versions
from certification.statistics import overview
from certification.trends.laboratories import laboratories_for
from certification.trends.months import trends_for
from certification.trends.words import laboratory_answer, trend_answers


@requires(Role.OPERATOR)
def dashboard(request: SignedInRequest) -> HttpResponse:
    user, months = request.user, reverse("certification:trends")
    answers = [(f"{months}#{key}", answer) for key, answer in trend_answers(trends_for(user)).items()]
    answers.append((reverse("certification:laboratory_comparison"), laboratory_answer(laboratories_for(user))))
    context = {
        "tasks": tasks_for(user),
        "not_rechecked": labels_not_rechecked(),
        "unconfirmed": unconfirmed_versions(),
        "answers": answers,
    }
    return render(request, "certification/operations.html", overview(user) | context)
