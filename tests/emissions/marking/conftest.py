import pytest

from tests.emissions.factories import CHAMBER, make_commission
from tests.emissions.marking.files import Page


@pytest.fixture
def lab(client, db):
    """A signed-in laboratory with a test to fill."""
    client.user, client.commission = make_commission()
    client.force_login(client.user)
    client.page = lambda query="": Page(client, f"/commissions/{client.commission.pk}/upload/{query}")

    def api(action, text, conditions=CHAMBER, **more):
        body = conditions | more | ({"pasted": text} if text else {})
        return client.post(f"/api/v1/commissions/{client.commission.pk}/{action}/", body, "application/json")

    client.api = api
    return client
