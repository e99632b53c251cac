import jsonschema
import pytest

from tests.emissions.factories import CHAMBER
from tests.emissions.marking.files import ANSWERS, PLAIN, TITLE, odd


def test_a_refusal_holds_every_question_beside_the_earlier_keys(lab):
    error = lab.api("preview", odd()).json()["error"]
    assert (error["row"], error["column"], error["question"]["option"]) == (8, "D", "roles")
    assert [question["place"] for question in error["questions"]] == list(ANSWERS)
    assert {"place": "D9", "text": "0.4", "role": "unsure"}.items() <= next(
        cell for cell in error["sheets"][0]["cells"] if cell["place"] == "D9"
    ).items()
    assert lab.api("tests", odd()).json()["error"]["questions"] == error["questions"]


def test_a_preview_takes_conditions_from_the_file_and_saving_does_not(lab):
    preview = lab.api("preview", odd(), {}, roles=ANSWERS).json()
    assert preview["prefill"]["loading_m2_m3"] == {"value": 0.8, "place": "B3"}
    assert preview["result"]["analytes"]["HCHO"]["rate"] == pytest.approx(0.03 * 0.5 / 0.8)
    assert [cell["place"] for cell in preview["sheets"][0]["cells"] if cell["is_deciding"]] == ["B11", "C11"]
    for action, text in (("preview", PLAIN), ("tests", TITLE + PLAIN)):
        assert list(lab.api(action, text, {}).json()["error"]["fields"]) == list(CHAMBER)


def test_roles_can_be_sent_in_a_form(lab):
    form = CHAMBER | {"pasted": odd()} | {f"roles.{place}": answer for place, answer in ANSWERS.items()}
    assert lab.post(f"/api/v1/commissions/{lab.commission.pk}/tests/", form).status_code == 201
    assert lab.api("preview", odd(0.02)).json()["layout"]["taught_by"] == [str(lab.user)]


@pytest.mark.parametrize(
    "roles",
    [{"B7x": "blank"}, {"\0!B": "blank"}, {"\ud800!B": "blank"}, {"B": "\0"}, {"B": {}}, ["B"], {"Other!B": "blank"}],
    ids=ascii,
)
def test_bad_roles_are_refused(lab, roles):
    assert lab.api("tests", PLAIN, roles=roles).status_code == 400


def test_answers_with_no_file_are_refused(lab):
    lab.api("tests", PLAIN)
    assert lab.api("tests", None, roles={"B": "blank"}).json()["error"]["code"] == "no_file"


def strict(schema):
    """OpenAPI 3.0 as JSON Schema, with no key allowed that is not described."""
    if isinstance(schema, dict):
        schema = {key: strict(value) for key, value in schema.items()}
        schema |= {"additionalProperties": False} if "properties" in schema else {}
        return {"anyOf": [schema, {"type": "null"}]} if schema.pop("nullable", False) else schema
    return list(map(strict, schema)) if isinstance(schema, list) else schema


def test_the_schema_describes_these_answers_exactly(lab):
    components = strict(lab.get("/api/v1/schema/").json()["components"])
    lab.api("tests", odd(), roles=ANSWERS)
    test = lab.api("tests", odd(0.02)).json()["id"]
    answers = [
        ("Preview", lab.api("preview", odd()).json()),
        ("Original", lab.get(f"/api/v1/tests/{test}/sheet/").json()),
        ("Layout", lab.get("/api/v1/layouts/").json()["results"][0]),
        ("Error", lab.api("preview", odd(), use_layout=False).json()),
    ]
    for name, answer in answers:
        jsonschema.validate(answer, {"$ref": f"#/components/schemas/{name}", "components": components})


def test_the_self_check_shows_its_sheet_on_request(client, db):
    body = CHAMBER | {"material_class": "dry", "pasted": odd(), "roles": ANSWERS}
    plain, marked = (
        client.post("/api/v1/self-checks/", body | more, "application/json").json()
        for more in ({}, {"show_sheet": True})
    )
    assert ("sheets" in plain, plain["prefill"]["report_number"]["value"]) == (False, "R-77")
    assert marked["sheets"][0]["row_count"] == 12
