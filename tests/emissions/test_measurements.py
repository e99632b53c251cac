import json
from dataclasses import replace

import pytest

from emissions.measurements import (
    Measurements,
    MixedQuantities,
    Quantity,
    Sample,
    Series,
    Stated,
    StatedCondition,
    TvocDefinition,
)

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


def test_an_appended_file_adds_its_samples_once_and_unsays_nothing():
    later = replace(RATES, samples=(Sample(24, 0.1), Sample(36, 0.05)))
    warm = StatedCondition("temperature_c", 28, "B3")
    said = Stated(conditions=(warm,), rates=(later,), tvoc_definition=TvocDefinition.C6_C16)
    run = Measurements((RATES,), stated=STATED).extended(Measurements((later,), stated=said))
    assert [sample.time_h for sample in run.series[0].samples] == [24, 36, 48]
    assert run.stated == replace(STATED, conditions=(*STATED.conditions, warm), rates=run.series)


def test_an_appended_file_cannot_change_a_compounds_quantity():
    with pytest.raises(MixedQuantities, match="HCHO cannot mix"):
        Measurements((RATES,)).extended(Measurements((replace(RATES, quantity=Quantity.CONCENTRATION),)))
