"""What a stored database says, read through today's code."""

import json

from django.apps import apps
from django.test import Client

from accounts.models import User
from certification.models import Application, Certificate
from emissions.models import Analysis


def contents():
    found = {
        model._meta.label: model.objects.count()
        for model in apps.get_models()
        if model._meta.app_label in ("accounts", "emissions", "certification")
    }
    client = Client(HTTP_HOST="localhost")
    client.force_login(User.objects.filter(is_operator=True).first())
    for analysis in Analysis.objects.filter(status="done"):
        result = analysis.result.to_json()
        rates = {name: one["rate"] for name, one in result["analytes"].items()}
        found[f"analysis {analysis.pk}"] = [
            result["verdict"],
            rates,
            sum(len(one.samples) for one in analysis.test.measurements.series),
        ]
    for case in Application.objects.exclude(submitted_at=None):
        found[case.reference] = [case.state, client.get(case.get_absolute_url()).status_code]
    for label in Certificate.objects.all():
        shown = client.get(label.get_absolute_url()).status_code
        found[label.number] = [label.state, str(label.valid_until), label.product.name_zh, shown]
    return found


def main():
    print(json.dumps(contents()))
