"""A program written against a released API description keeps working."""

import copy
import json
import re
from pathlib import Path

import pytest
from django.core.management import call_command

from tests.certification.factories import make_label

# Null only on a label without measurements, and a site has none until its operator imports a list.
_EMPTY_ONCE_IMPORTED = re.compile(
    r"get /api/v1/labels/.*\.(scheme|scheme_version|hcho_rate|tvoc_rate|product\.is_plasticised): null"
)
SNAPSHOTS = sorted(Path(__file__).parent.glob("*/openapi.json"))
_TIGHTER = {
    "maximum": float.__lt__,
    "maxLength": float.__lt__,
    "maxItems": float.__lt__,
    "minimum": float.__gt__,
    "minLength": float.__gt__,
    "minItems": float.__gt__,
}


def flat(node, document):
    if "$ref" in node:
        return document["components"]["schemas"][node["$ref"].rpartition("/")[2]]
    return flat(node["allOf"][0], document) | node if "allOf" in node else node


def schema_breaks(old, new, documents, where, is_request):
    old, new = flat(old, documents[0]), flat(new, documents[1])
    if old.get("type") != new.get("type"):
        yield f"{where}: type"
    if not set(old.get("enum", [])) <= set(new.get("enum", old.get("enum", []))):
        yield f"{where}: a value is gone"
    narrow, wide = (old, new) if is_request else (new, old)
    if not set(wide.get("required", [])) <= set(narrow.get("required", [])):
        yield f"{where}: required"
    if narrow.get("nullable") and not wide.get("nullable"):
        yield f"{where}: null"
    for bound, is_tighter in _TIGHTER.items():
        if is_request and bound in new and (bound not in old or is_tighter(float(new[bound]), float(old[bound]))):
            yield f"{where}: {bound}"
    if "items" in old and "items" in new:
        yield from schema_breaks(old["items"], new["items"], documents, where, is_request)
    for name, field in old.get("properties", {}).items():
        if name in new.get("properties", {}):
            yield from schema_breaks(field, new["properties"][name], documents, f"{where}.{name}", is_request)
        else:
            yield f"{where}.{name}: gone"


def messages(operation):
    """Everything that is sent or received, as schemas."""
    parameters = operation.get("parameters", [])
    required = [one["name"] for one in parameters if one.get("required")]
    found = {
        ("request", "parameters"): {
            "properties": {one["name"]: one["schema"] for one in parameters},
            "required": required,
        }
    }
    for status, message in {"request": operation.get("requestBody", {}), **operation["responses"]}.items():
        found |= {(status, kind): one["schema"] for kind, one in message.get("content", {"": {"schema": {}}}).items()}
    return found


def breaks(old, new):
    for path, operations in old["paths"].items():
        for method, operation in operations.items():
            current = new["paths"].get(path, {}).get(method)
            now = messages(current) if current else {}
            for key, schema in messages(operation).items():
                if key in now:
                    yield from schema_breaks(
                        schema, now[key], (old, new), f"{method} {path} {key}", key[0] == "request"
                    )
                elif key != ("request", ""):
                    yield f"{method} {path} {key}: gone"


@pytest.mark.django_db
@pytest.mark.parametrize("snapshot", SNAPSHOTS, ids=lambda path: path.parent.name)
def test_todays_api_satisfies_each_release(client, snapshot):
    found = breaks(json.loads(snapshot.read_text()), client.get("/api/v1/schema/").json())
    assert [one for one in found if not _EMPTY_ONCE_IMPORTED.fullmatch(one)] == []


@pytest.mark.django_db
@pytest.mark.parametrize("snapshot", SNAPSHOTS, ids=lambda path: path.parent.name)
def test_a_label_granted_here_is_as_each_release_describes_it(client, snapshot):
    label = client.get(f"/api/v1/labels/{make_label().certificate}/").json()
    described = json.loads(snapshot.read_text())["components"]["schemas"]
    assert [name for name in described["Label"]["required"] if label[name] is None] == []
    assert label["product"]["is_plasticised"] is False


@pytest.mark.parametrize(
    "damage",
    [
        lambda paths, schemas: paths.pop("/api/v1/labels/"),
        lambda paths, schemas: paths["/api/v1/labels/"]["get"]["parameters"].pop(),
        lambda paths, schemas: schemas["Label"]["properties"].pop("status"),
        lambda paths, schemas: schemas["Label"]["properties"]["hcho_rate"].update(type="string"),
        lambda paths, schemas: schemas["Label"]["properties"]["hcho_rate"].update(nullable=True),
        lambda paths, schemas: schemas["ProductRequest"]["required"].append("owner"),
        lambda paths, schemas: schemas["ProductRequest"]["properties"]["name_en"].update(maxLength=5),
        lambda paths, schemas: schemas["ProductRequest"]["properties"]["category"]["enum"].pop(),
    ],
)
def test_the_comparison_notices_a_break(damage):
    old = json.loads(SNAPSHOTS[0].read_text())
    new = copy.deepcopy(old)
    damage(new["paths"], new["components"]["schemas"])
    assert list(breaks(old, new))


@pytest.mark.django_db
def test_the_description_is_valid_and_the_models_have_their_migrations(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    call_command("makemigrations", "--check", "--dry-run")
    assert "/api/v1/labels/" in (tmp_path / "schema.yaml").read_text()
