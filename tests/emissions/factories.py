"""Real runs, and commissions to put them in."""

from dataclasses import replace

from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.analysis import analyse
from emissions.measurements import Conditions, MaterialClass
from emissions.readers import read_run
from emissions.reference.loader import ABRI_DIR, read_rows
from emissions.schemes import BUILT_IN
from emissions.services.analyses import run_analysis
from emissions.services.chamber_tests import record_quality_control, upload_test
from emissions.services.commissions import start_standalone_test
from emissions.services.drafts import ChamberSettings, Entry
from tests.factories import make_user

ABRI = {row["code"]: row for row in read_rows(ABRI_DIR / "tests.csv")}
RUNS = sorted(path.stem for path in (ABRI_DIR / "concentration").glob("*.csv"))
CHAMBER = {"loading_m2_m3": 0.4, "air_change_per_h": 0.5, "temperature_c": 25, "relative_humidity_pct": 50}
STANDARD = Conditions(loading_m2_m3=0.4, air_change_per_h=0.5, material_class=MaterialClass.DRY)


def abri_file(code, folder="concentration"):
    return ABRI_DIR / folder / f"{code}.csv"


def analyse_text(text, scheme="tw-2005", **conditions):
    reading = read_run(text.encode())
    return analyse(reading.measurements, replace(STANDARD, **conditions), BUILT_IN[scheme], findings=reading.findings)


def analyse_abri(code, folder="concentration", scheme="tw-2005", **conditions):
    given = {
        "loading_m2_m3": float(ABRI[code]["loading_m2_m3"]),
        "material_class": MaterialClass(ABRI[code]["material_class"]),
    }
    return analyse_text(abri_file(code, folder).read_text(encoding="utf-8"), scheme, **given | conditions)


def make_commission(actor=None, name="Specimen"):
    actor = actor or make_user("laboratory")
    described = {"name_en": name, "category": "wall", "material_class": "dry"}
    return actor, start_standalone_test(actor=actor, owner=actor.organisations[0], **described)


def upload(commission, actor, content, name="run.csv", chamber=CHAMBER, **entry):
    entry = Entry(settings=ChamberSettings(**chamber), **entry)
    test = upload_test(actor=actor, commission=commission, content=content, file_name=name, entry=entry)
    run_analysis(test.current_analysis.pk)
    return test


def upload_run(commission, code="94-GR-01", *, actor, quality_control=EXAMPLE_QUALITY_CONTROL):
    test = upload(commission, actor, abri_file(code).read_bytes())
    if quality_control:
        test = record_quality_control(actor=actor, commission=commission, entries=quality_control)
        run_analysis(test.current_analysis.pk)
    return test
