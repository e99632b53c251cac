import csv
import io
import json
from xml.etree import ElementTree

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext
from python_calamine import CalamineWorkbook

from certification.registry import Search
from emissions.charts.database import decay_chart
from emissions.models import Analysis, Listing
from emissions.reference.loader import load_reference_tests
from emissions.services.schemes import current_scheme_version
from tests.certification.factories import make_case, make_label
from tests.factories import make_user

pytestmark = pytest.mark.django_db


def test_search_needs_no_spaces_case_or_width():
    make_label(name_zh="臺灣橡木 地板", name_en="Oak floor", model_names="ZX-90")
    make_label(name_zh="木地磚", name_en="Tile")
    expected = {
        "地板": 1,
        "木": 2,
        "台灣": 1,
        "橡木地板": 1,
        "地板橡木": 1,
        "ＯＡＫ　ｆｌｏｏｒ": 1,
        "zx90": 1,
        "k": 1,
        "0000002": 1,
    }
    expected |= {"地毯": 0, "板地": 0, "橡木地磚": 0, "_": 0, "'; --": 0, " ": 2}
    assert {query: Search(q=query).count() for query in expected} == expected


def test_each_filter_counts_with_the_others_applied(client):
    make_label(0.004, 0.004, scheme="tw-graded"), make_label(0.06), make_label(0.03, category="paint")
    suspended = make_label(0.001, 0.001)
    suspended.move_label(suspended.reviewer, "suspend")
    search = Search(category="wall", status="valid", sort="hcho")
    counts = {name: {key: count for key, _name, count in choices} for name, choices in search.facets().items()}
    assert counts == {
        "category": {"wall": 2, "paint": 1},
        "grade": {"E1": 1},
        "status": {"valid": 2, "suspended": 1},
        "level": {"very_low": 1, "within": 1},
    }
    assert [label.hcho_rate for label in search[:10]] == [0.004, 0.06]
    assert [label.hcho_rate for label in Search(sort="hcho")[:10]] == [0.004, 0.03, 0.06, 0.001]
    assert len(Search(sort="name")[1:3]) == 2
    assert client.get("/api/v1/labels/?status=vaild").json()["error"]["fields"].keys() == {"status"}


def test_nothing_of_an_undecided_or_rejected_case_is_public(client):
    cases = [make_case(state, name_en="Secret") for state in ("draft", "testing", "in_review", "rejected", "appealed")]
    for address in [
        "registry/",
        "registry/labels.csv",
        "database/",
        "database/emissions.json",
        "database/charts/",
        "rooms/",
        "rooms/materials/?q=secre",
        "api/v1/listings/",
    ]:
        assert b"Secret" not in client.get(f"/{address}").getvalue()
    assert {client.get(f"/companies/{case.application.applicant_id}/").status_code for case in cases} == {404}
    assert client.get("/api/v1/companies/").json()["count"] == 0


def test_open_data_is_streamed_filtered_and_keeps_text_as_text(client):
    make_label(name_en="=1+1", name_zh="地板"), make_label(category="paint")
    responses = {kind: client.get(f"/registry/labels.{kind}?category=wall") for kind in ("csv", "xlsx", "json")}
    assert all(response.streaming for response in responses.values())
    contents = {kind: response.getvalue() for kind, response in responses.items()}
    assert contents["csv"].startswith(b"\xef\xbb\xbf")
    (row,) = csv.DictReader(io.StringIO(contents["csv"].decode("utf-8-sig")))
    assert (row["name_en"], row["name_zh"], row["status"]) == ("'=1+1", "地板", "valid")
    assert "=1+1" in CalamineWorkbook.from_filelike(io.BytesIO(contents["xlsx"])).get_sheet_by_index(0).to_python()[1]
    assert [(one["name_en"], one["hcho_mg_m2_h"]) for one in json.loads(contents["json"])] == [("=1+1", 0.01)]
    assert json.loads(client.get("/registry/labels.json?q=nothing").getvalue()) == []


def test_compare_takes_up_to_four(client):
    numbers = [make_label().certificate.number for _ in range(5)]
    assert len(client.get("/registry/compare/", {"label": numbers[:4]}).context["labels"]) == 4
    assert client.get("/registry/compare/", {"label": numbers}).status_code == 400


def test_two_schemes_with_one_limit_share_its_line():
    load_reference_tests()
    old = Listing.objects.get(code="94-GR-01").analysis
    new = Analysis(stored_result=old.stored_result, scheme_version=current_scheme_version("tw-graded"))
    assert decay_chart([("old", old), ("new", new)], "TVOC").limits == [("E3 ≤\xa00.19, Limit <\xa00.19", 0.19)]


def test_query_counts_do_not_grow_with_the_lists(client):
    reviewer = make_user("reviewer")
    reviewer.is_operator = True
    reviewer.save()
    client.force_login(reviewer)
    addresses = [
        "registry/",
        "registry/?q=board",
        "registry/labels.csv",
        "database/",
        "database/charts/",
        "database/emissions.csv",
        "rooms/",
        "workspace/",
        "queue/?stage=all",
        "notices/",
        "operations/",
        "operations/approvals/",
        "operations/audit-trail/",
        "sitemap-1.xml",
        "api/v1/labels/",
        "api/v1/listings/",
        "api/v1/applications/",
        "api/v1/queue/",
        "api/v1/commissions/",
        "api/v1/companies/",
    ]

    def counts():
        make_case("approved"), make_case("in_review"), make_label(), make_label()
        cache.clear()
        found = {}
        for address in addresses:
            with CaptureQueriesContext(connection) as queries:
                response = client.get(f"/{address}")
                assert (response.status_code, bool(response.getvalue())) == (200, True), address
            found[address] = len(queries)
        return found

    assert counts() == counts()


def test_the_sitemap_leads_only_to_public_pages_that_open(client, settings):
    label = make_label().certificate

    def paths(path):
        return [
            node.text.removeprefix(settings.EMICERT_SITE_URL)
            for node in ElementTree.fromstring(client.get(path).text).findall(".//{*}loc")
        ]

    pages = [page for part in paths("/sitemap.xml") for page in paths(part)]
    assert label.get_absolute_url() in pages
    assert {client.get(page).status_code for page in pages} == {200}
