from dataclasses import asdict

from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.access import SignedInRequest, requires
from accounts.api.access import actor_of, holds
from accounts.models import Role
from certification.trends import words
from certification.trends.charts import measure_chart, monthly_charts
from certification.trends.laboratories import Measure, laboratories_for
from certification.trends.months import trends_for


@requires(Role.OPERATOR)
def trends(request: SignedInRequest) -> HttpResponse:
    found = trends_for(request.user)
    charts = monthly_charts(found)
    sections = [{"key": key, "chart": charts[key], **answer} for key, answer in words.trend_answers(found).items()]
    return render(request, "certification/trends/months.html", {"sections": sections})


@requires(Role.OPERATOR)
def laboratories(request: SignedInRequest) -> HttpResponse:
    found = laboratories_for(request.user)
    differing = {one.measure for laboratory in found for one in laboratory.comparisons if one.differs}
    context = {
        "answer": words.laboratory_answer(found),
        "laboratories": found,
        "charts": [(measure_chart(measure, found), measure in differing) for measure in Measure if found],
    }
    return render(request, "certification/trends/laboratories.html", context)


class TrendsView(APIView):
    permission_classes = [holds(Role.OPERATOR)]

    @extend_schema(responses=dict)
    def get(self, request: Request) -> Response:
        """Volume, waiting time and pass rate by month, and the last 90 days against the 90 before."""
        found = trends_for(actor_of(request))
        return Response(asdict(found) | {"answers": words.trend_answers(found)})


class LaboratoriesView(APIView):
    permission_classes = [holds(Role.OPERATOR)]

    @extend_schema(responses=dict)
    def get(self, request: Request) -> Response:
        """Each laboratory's last two years against the others', on like materials. Shares run from 0 to 1."""
        found = laboratories_for(actor_of(request))
        return Response(words.laboratory_answer(found) | {"laboratories": list(map(asdict, found))})
