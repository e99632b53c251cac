import ast
import importlib
from pathlib import Path

import pytest

from emissions.finding_audiences import AUDIENCES, public_findings
from emissions.findings import Finding, Severity
from emissions.messages import say
from laboratory.exports import conversion
from tests.certification.factories import make_case
from tests.factories import make_user

ROOT = Path(__file__).parents[2]
# Where a code is passed on by name: each of these gets it from a call or a table that is searched too.
PASSED_ON = {"emissions.readers.ledger", "laboratory.exports.conversion", "laboratory.exports.quantifying"}


def codes_in(node, module):
    if isinstance(node, ast.Constant):
        return {node.value}
    if isinstance(node, ast.IfExp):
        return codes_in(node.body, module) | codes_in(node.orelse, module)
    if isinstance(node, ast.Name) and node.id.isupper():
        return {getattr(importlib.import_module(module), node.id)}
    assert module in PASSED_ON or ast.unparse(node) == "FROM_EXPORTS + one.code", (module, ast.unparse(node))
    return set()


def codes_made(path):
    source, module = path.read_text(encoding="utf-8"), ".".join(path.relative_to(ROOT).with_suffix("").parts)
    if "Finding" not in source and ".note(" not in source:
        return
    for call in (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)):
        name = ast.unparse(call.func).split(".")[-1]
        if name == "Finding" or (name == "note" and len(call.args) > 1):
            yield from codes_in(call.args[0], module)
        elif name == "replace" and "Finding" in source:
            yield from (code for one in call.keywords if one.arg == "code" for code in codes_in(one.value, module))


def test_every_finding_has_an_audience():
    paths = [path for app in ("emissions", "laboratory", "certification") for path in (ROOT / app).rglob("*.py")]
    assert {code for path in paths for code in codes_made(path)} | set(conversion._NOTES) == set(AUDIENCES)


def test_errors_and_unknown_codes_are_never_hidden():
    given = [("encoding", "info"), ("exports_diluted", "info"), ("encoding", "error"), ("of_long_ago", "warning")]
    findings = [Finding(code, Severity(severity), say("Pass")) for code, severity in given]
    assert public_findings(findings) == tuple(findings[2:])


def test_the_public_learns_that_values_were_changed_or_not_read_but_not_a_files_own_words():
    def shown(*codes):
        return public_findings(Finding(code, Severity.WARNING, say("Pass")) for code in codes)

    for code in ("overruled", "formula_errors", "exports_unmatched_tube", "exports_not_a_sample"):
        assert [str(one.message) for one in shown(code)] == ["Pass"]
    for code in ("unread_notes", "hidden_sheet", "layout_overrules", "exports_passed_over"):
        (brief,) = shown(code, code)
        assert (brief.code, brief.severity) == (code, "warning") and "Pass" not in str(brief.message)
    assert shown("exports_unmatched_sample", "exports_passed_over_elsewhere") == ()  # other customers' samples


@pytest.mark.django_db
def test_the_public_reads_caveats_but_not_advice_or_an_operators_note(client, monkeypatch):
    advice = Finding("columns_skipped", Severity.INFO, say("Columns not read: %(names)s.", names="Internal"))
    monkeypatch.setattr("emissions.models.ChamberTest.findings", [advice])
    case = make_case("in_review", (0.049, 0.02), scheme="tw-graded")
    case.move(case.reviewer, "approve", acknowledged=["marginal"])
    label, analysis = case.certificate, case.certificate.analysis
    (caveat,) = [str(finding.message) for finding in analysis.result.findings if finding.code == "marginal"]
    pages = (f"/labels/{label}/", f"/labels/{label}/tests/{label.events.get().pk}/", f"/database/tests/{label}/")
    for address in (*pages, f"/api/v1/labels/{label}/", f"/api/v1/listings/{label}/"):
        text = client.get(address, follow=True).text
        assert (caveat[:40] in text, "Internal" in text, "An operator must" in text) == (True, False, False), address
    assert "quoted from secondary sources" in client.get(pages[0]).text
    scheme = f"/api/v1/schemes/{analysis.scheme_version_id}/"
    assert client.get(scheme).json()["definition"] == analysis.scheme_version.definition | {
        "note_en": "",
        "note_zh": "",
    }
    client.force_login(make_user("operator"))
    assert "An operator must" in client.get(scheme).text
    client.force_login(case.laboratory)
    assert "Internal" in client.get(case.application.commission.get_absolute_url()).text
