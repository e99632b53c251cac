from unittest.mock import patch

import pytest
from django.db import OperationalError

from body import identity
from tests.body.factories import make_identity

pytestmark = pytest.mark.django_db


def test_a_change_made_by_another_process_shows_within_seconds_at_one_query(monkeypatch, django_assert_num_queries):
    monkeypatch.setattr(identity, "REMEMBERED_S", 3)
    make_identity(terms="Be honest.")
    with patch("body.identity.time") as clock:
        clock.monotonic.return_value = 100
        identity.remember(identity.unset_identity())
        clock.monotonic.return_value = 102.9
        with django_assert_num_queries(0):
            assert (identity.current_identity().name, identity.current_identity().is_set) == ("emicert", False)
        clock.monotonic.return_value = 103
        with django_assert_num_queries(1):
            assert (identity.current_identity().terms, identity.current_identity().is_set) == ("Be honest.", True)
        clock.monotonic.return_value = 200
        with patch("body.identity.stored_identity", side_effect=OperationalError):
            assert identity.current_identity().name == "Example Certification Centre"
