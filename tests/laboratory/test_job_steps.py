"""The next step that a job's page offers once its results are in."""

import pytest
from django.template.loader import render_to_string
from django.utils import translation

from emicert.demo.cases import example_document
from laboratory.services.reports import attach_signed_report
from tests.laboratory.reporting import ready_job


@pytest.mark.django_db
def test_a_laboratory_that_attached_its_own_report_is_not_asked_for_another():
    analyst, commission = ready_job()

    def step():
        with translation.override("en"):
            return render_to_string("laboratory/reports/step.html", {"commission": commission})

    assert "Prepare the report" in step()
    attach_signed_report(actor=analyst, commission=commission, content=example_document("report"), name="signed.pdf")
    assert "Prepare the report" not in step()
