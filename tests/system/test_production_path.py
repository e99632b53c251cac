from emicert.demo.runs import EXAMPLE_QUALITY_CONTROL
from emissions.stored import to_stored
from tests.emissions.factories import CHAMBER, abri_file
from tests.servers.processes import wait_for


def test_from_application_to_label_on_postgresql_with_a_real_worker(production):
    call = production.call
    product = call("manufacturer", "products/", {"name_zh": "虛構粒片板", "category": "wall", "material_class": "dry"})
    laboratory = call("manufacturer", "laboratories/")["results"][0]
    case = call("manufacturer", "applications/", {"product": product["id"], "laboratory": laboratory["id"]})
    actions, commission = f"applications/{case['id']}/actions", f"commissions/{case['commission']}"
    # SUBMIT
    call("laboratory", f"{commission}/tests/", {"pasted": abri_file("94-GR-01").read_text(), **CHAMBER})
    test = call("laboratory", f"{commission}/quality-control/", to_stored(EXAMPLE_QUALITY_CONTROL))

    def analysis():
        return call("laboratory", f"analyses/{test['analysis']}/")

    assert analysis()["status"] == "queued"
    production.start_worker()
    assert wait_for(lambda: analysis()["result"], "the worker")["verdict"] == "pass"
    call("laboratory", f"{actions}/send_for_review/", {})
    number = call("reviewer", f"{actions}/approve/", {"analysis": test["analysis"]})["label"]
    (label,) = call(None, "labels/?q=%E7%B2%92%E7%89%87")["results"]
    assert (label["number"], label["status"], label["hcho_rate"]) == (number, "valid", 0.0025)
