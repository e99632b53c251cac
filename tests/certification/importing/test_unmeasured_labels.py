from datetime import timedelta

import pytest
from django.db import IntegrityError
from django.utils import timezone

from certification.models import Certificate
from emissions.models import Material
from tests.factories import make_organisation

pytestmark = pytest.mark.django_db


def test_only_an_imported_label_may_lack_a_test_and_then_it_has_no_grade():
    holder, today = make_organisation("manufacturer"), timezone.localdate()
    label = Certificate.objects.create(
        number="OLD1",
        listed_number="OLD1(續)",
        holder=holder,
        product=Material.objects.create(owner=holder, name_en="Board"),
        valid_from=today,
        valid_until=today + timedelta(days=9),
    )
    assert not label.is_measured and Certificate.objects.numbered("old1（續）").get() == label
    with pytest.raises(IntegrityError):
        Certificate.objects.update(grade="E1")
