from dataclasses import replace

import pytest

from emissions.models import Analysis, ChamberTest, SchemeVersion
from emissions.schemes import BUILT_IN
from emissions.services.analyses import input_hash
from emissions.stored import to_stored
from tests.emissions.factories import CHAMBER, make_commission, upload

pytestmark = pytest.mark.django_db
MARGINAL = b"Time (h),HCHO (mg/m2/h),TVOC (mg/m2/h)\n36,0.077,0.01\n42,0.076,0.01\n48,0.075,0.01\n"


@pytest.mark.parametrize(("sent", "stored", "shown"), [(None, 15, None), (15, 15, "15 %"), (20, 20, "20 %")])
def test_only_what_was_sent_is_shown_or_offered_again(client, sent, stored, shown):
    actor, commission = make_commission()
    client.force_login(actor)
    given = {**CHAMBER, "pasted": MARGINAL.decode(), **({"uncertainty_pct": sent} if sent else {})}
    answer = client.post(f"/api/v1/commissions/{commission.pk}/tests/", given).json()
    assert (answer["uncertainty_pct"], answer["uncertainty_is_stated"]) == (stored, bool(sent))
    assert dict(commission.current_test.facts).get("Expanded uncertainty") == shown
    assert client.get(f"/commissions/{commission.pk}/upload/").context["form"]["uncertainty_pct"].value() == (
        sent and str(sent)
    )


def test_stating_the_assumed_value_is_a_revision_with_the_same_hash_unless_the_scheme_is_guarded():
    actor, commission = make_commission()
    first = upload(commission, actor, MARGINAL)
    second = upload(commission, actor, MARGINAL, chamber=CHAMBER | {"uncertainty_is_stated": True})
    assert (second.revision, second.current_analysis.input_hash) == (2, first.current_analysis.input_hash)
    guarded = SchemeVersion(definition=to_stored(replace(BUILT_IN["tw-2005"], guarded_acceptance=True)))
    assert guarded.scheme.guarded_acceptance
    assert input_hash(first, guarded) != input_hash(second, guarded)
    assert "guarded_acceptance" not in commission.scheme_version.definition


def test_a_result_stored_with_the_assumed_value_as_a_fact_no_longer_says_so():
    actor, commission = make_commission()
    upload(commission, actor, MARGINAL, chamber=CHAMBER | {"uncertainty_is_stated": True})
    assert "(15 %)" in str(Analysis.objects.get().result.to_json()["findings"])
    ChamberTest.objects.update(uncertainty_is_stated=False)
    findings = str(Analysis.objects.get().result.to_json()["findings"])
    assert ("15 %" in findings, "no uncertainty is on record" in findings) == (False, True)
