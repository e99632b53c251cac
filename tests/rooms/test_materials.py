import pytest
from django.core.cache import cache

from emissions.searching.queries import understand
from rooms.materials import find_materials
from tests.certification.factories import make_label
from tests.rooms.plans import level, said

pytestmark = pytest.mark.django_db


def test_a_material_is_found_added_to_a_surface_and_removed(client):
    paint = make_label(name_en="Snow <b>paint</b>", category="paint").certificate.number
    floor = make_label(name_en="Snow oak", category="flooring").certificate.number
    assert [[one.code for one in find_materials(understand("snow"), (kind,))] for kind in ("paint", "flooring")] == [
        [paint, floor],
        [floor, paint],
    ]
    for address in ("/rooms/?find_ceiling=snow", "/rooms/materials/?surface=ceiling&q=snow"):
        page = client.get(address).text
        assert (f'value="ceiling:{paint}"' in page, "<b>" in page) == (True, False)
    assert "No tested material" in client.get("/rooms/?find=granite").text

    def areas(**given):
        return [item.area_m2 for item in client.get("/rooms/", given).context["report"].plan.items]

    assert areas(material_1=paint, add=f"ceiling:{paint}", material_99=floor) == [35.1, 14, 14]
    assert areas(material_1=paint, material_2=floor, remove_1="on", room="office") == [30]


def test_a_typical_material_needs_three_tests_and_covers_them_all(plan, client):
    codes = [make_label(hcho=rate).certificate.number for rate in (0.002, 0.06)]
    assert "Too few tests" in plan(("typical-board", 10))["error"]["fields"]["materials.0.code"][0]
    assert "Typical board: too few tests" in client.get("/rooms/").text
    codes.append(make_label(hcho=0.01).certificate.number)
    cache.clear()
    typical, members = plan(("typical-board", 10)), [plan((code, 10)) for code in codes]
    assert "no particular product" in said(typical)
    for time_h in (60, 672, 8760):
        low, middle, high = (level(typical, "HCHO", time_h, bound) for bound in ("low", "concentration", "high"))
        assert middle == pytest.approx(level(members[2], "HCHO", time_h))
        assert low <= 1.001 * level(members[0], "HCHO", time_h, "low")
        assert high >= 0.999 * level(members[1], "HCHO", time_h, "high")
