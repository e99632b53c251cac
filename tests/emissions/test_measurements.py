import json

from emissions.measurements import Measurements, Quantity, Sample, Series, Stated, StatedCondition, TvocDefinition

RATES = Series("HCHO", Quantity.EMISSION_FACTOR, (Sample(24, 0.1), Sample(48, None, detected=False)))
STATED = Stated(
    conditions=(StatedCondition("temperature_c", 23, "B3"),),
    rates=(RATES,),
    tvoc_definition=TvocDefinition.BTEX,
    failures=("E9",),
)


def test_what_a_file_states_is_stored_with_its_run():
    stored = json.loads(json.dumps(Measurements(stated=STATED).to_stored()))
    assert Measurements.from_stored(stored).stated == STATED
    assert Measurements().to_stored() == {"series": [], "reported": []}


def test_a_run_cut_short_keeps_its_conditions_and_loses_its_conclusions():
    stated = Measurements((RATES,), stated=STATED).until(30).stated
    assert (stated.conditions, stated.rates[0].samples, stated.failures) == (STATED.conditions, (Sample(24, 0.1),), ())
