import re

import pytest
from django.urls import URLResolver, get_resolver, path
from rest_framework.views import APIView

from tests.certification.factories import make_case
from tests.factories import make_user


def routes(patterns, prefix=""):
    for entry in patterns:
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, prefix + str(entry.pattern))
        elif not prefix.startswith("accounts/"):  # django-allauth's own
            yield prefix + str(entry.pattern), entry.callback


def has_rule(view):
    if hasattr(view, "cls"):
        return view.cls.permission_classes is not APIView.permission_classes
    return hasattr(view, "access_rule")


def test_every_route_has_an_access_rule():
    found = list(routes(get_resolver().url_patterns))
    assert len(found) > 100
    assert [route for route, view in found if not has_rule(view)] == []


def test_a_route_without_one_is_caught():
    class Forgetful(APIView):
        pass

    assert not any(
        has_rule(view) for _route, view in routes([path("a", lambda request: None), path("b", Forgetful.as_view())])
    )


@pytest.mark.django_db
@pytest.mark.parametrize("role", ["manufacturer", "laboratory", "anonymous"])
def test_no_route_shows_or_changes_a_strangers_case(client, role):
    case = make_case("in_review", name_en="Secret board")
    test = case.application.current_analysis.test
    rows = {
        "applications": case.application.pk,
        "products": case.application.product_id,
        "commissions": test.commission_id,
        "jobs": test.commission_id,
        "identified-compounds": test.commission_id,
        "laboratories": case.application.laboratory_id,
        "laboratory-profiles": case.application.laboratory_id,
        "tests": test.pk,
        "analyses": test.current_analysis.pk,
        "documents": case.application.documents.first().pk,
        "organisations": case.application.applicant_id,
        "memberships": case.applicant.memberships.get().pk,
        "colleagues": case.applicant.memberships.get().pk,
    }
    if role != "anonymous":
        client.force_login(make_user(role))
    tried = 0
    for route, _view in routes(get_resolver().url_patterns):
        if found := re.search(rf"({'|'.join(rows)})/(<int:pk>|\(\?P<pk>[^)]*\))", route):
            address = "/" + route.replace(found[2], str(rows[found[1]])).replace("^", "").replace("$", "")
            if address.startswith("/api/v1/laboratories/"):  # applicants choose from these
                continue
            address = address.replace("<int:item>", "1")
            for name, value in {"kind": "csv", "language": "en", "action": "withdraw", "name": "withdraw"}.items():
                address = re.sub(rf"<slug:{name}>|\(\?P<{name}>[^)]*\)", value, address)
            for method in (client.get, client.post, client.patch, client.delete):
                response, tried = method(address), tried + 1
                is_sent_to_sign_in = response.status_code == 302 and "/accounts/login/" in response.url
                assert is_sent_to_sign_in or response.status_code in (401, 403, 404, 405), (address, method)
                assert b"Secret" not in response.content
    assert tried > 150
