"""A sample of labels to retest, and a draft of a stricter scheme."""

from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from accounts.audit import history_of
from accounts.models import User
from certification.models import Draw
from certification.schemes.drafts import request_preview, start_draft
from certification.surveillance.population import is_free_of, population_today
from certification.surveillance.services import draw_sample
from emissions.compounds import HCHO
from emissions.schemes import Grade, Limit
from emissions.services.schemes import latest_scheme_version


def load_oversight(operator: User) -> None:
    if not Draw.objects.exists() and (labels := population_today()) and is_free_of(operator, labels):
        draw_sample(
            actor=operator,
            share_pct=40,
            due_on=timezone.localdate() + timedelta(days=90),
            instructions="Buy it in a shop, and note its batch. 請於門市購買，並記下批號。",
            is_unannounced=True,
        )
    version = latest_scheme_version("tw-2005")
    if version.version == 1 and not history_of(version).exists():
        (grade,) = version.scheme.grades
        stricter = replace(version.scheme, grades=(Grade(grade.name, grade.limits | {HCHO: Limit("<", 0.04)}),))
        draft = start_draft(
            actor=operator, scheme=stricter, reason="An example: half the formaldehyde. 範例：甲醛限值減半。"
        )
        request_preview(actor=operator, draft=draft)
