import pytest

from accounts.models import Role, User
from certification.models import Application, Certificate
from emicert.demo import load_demo
from emissions.models import ChamberTest, Material


@pytest.mark.django_db(transaction=True)
def test_the_demo_has_every_role_and_stage_and_loads_twice_without_change(client):
    def counts():
        return [model.objects.count() for model in (User, Material, ChamberTest, Application, Certificate)]

    accounts = load_demo()
    before = counts()
    assert load_demo() == accounts
    assert counts() == before
    assert {account.role for account in accounts} == set(Role.values)
    assert set(Application.objects.values_list("state", flat=True)) >= {"testing", "in_review", "approved", "rejected"}
    for account in accounts:
        assert client.login(email=account.email, password=account.password)
        assert client.get("/workspace/").status_code == 200
