import pytest

from emissions.reference.loader import load_reference_tests


@pytest.fixture
def plan(client):
    """Each material is (code, area, *other pairs). Without an area it gets the usual one."""

    def post(*materials, on="2027-01-01", **settings):
        rows = [
            {"code": code, "installed_on": on, **({"area_m2": area} if area else {}), **dict(more)}
            for code, area, *more in materials
        ]
        return client.post(
            "/api/v1/room-plans/", {"room": "european", "materials": rows, **settings}, "application/json"
        ).json()

    return post


@pytest.fixture
def references():
    load_reference_tests()
