import pytest
from django.urls import reverse

from emissions.analysis import analyse
from emissions.compounds import NAMED_COMPOUNDS
from emissions.measurements import Conditions, MaterialClass, TvocDefinition
from emissions.phthalates import phthalate_named
from emissions.readers import read_run
from emissions.schemes import BUILT_IN
from laboratory.cas import is_cas_number

NAMES = {
    "dehp": "DEHP",
    "Bis(2-ethylhexyl) phthalate": "DEHP",
    "鄰苯二甲酸二(2-乙基己基)酯": "DEHP",
    "Di-n-butyl phthalate (DBP)": "DBP",
    "鄰苯二甲酸丁基苯甲酯": "BBP",
    "Di-n-octyl phthalate": "DNOP",
    "Diethyl phthalate": "DEP",
}


def test_names():
    assert {name: phthalate_named(name).key for name in NAMES} == NAMES
    assert phthalate_named("Dioctyl phthalate") is phthalate_named("Diisobutyl phthalate") is None
    assert all(is_cas_number(one.cas) for one in NAMED_COMPOUNDS.values() if one.cas)


def judged(name):
    content = f"Time (h),HCHO (mg/m³),TVOC (mg/m³),{name} (mg/m³)\n24,0.03,0.06,0.9\n48,0.02,0.05,0.8\n"
    reading = read_run(content.encode())
    conditions = Conditions(
        loading_m2_m3=0.4, air_change_per_h=0.5, material_class=MaterialClass.DRY, tvoc_definition=TvocDefinition.C6_C16
    )
    return analyse(reading.measurements, conditions, BUILT_IN["tw-2005"], findings=reading.findings, with_fits=False)


@pytest.mark.parametrize("name", ["DEHP", "Dibutyl phthalate", "DINP"])
def test_a_phthalate_keeps_its_name_and_is_judged_as_any_other_compound(name):
    known, other = judged(name), judged("Limonene")
    assert known.series_of(name)
    assert (known.verdict, known.analytes) == (other.verdict, other.analytes)
    assert {one.code for one in other.findings} - {one.code for one in known.findings} == {"unknown_compounds"}
    assert "tvoc_below_parts" in {one.code for one in known.findings}


@pytest.mark.django_db
def test_a_phthalate_has_a_page(client):
    page = client.get(reverse("emissions:compound", args=["DBP"])).content.decode()
    assert "84-74-2" in page
    assert "17 µg/m³" in page
