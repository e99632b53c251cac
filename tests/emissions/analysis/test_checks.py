import pytest

from emissions.readers import ReadError
from tests.emissions.factories import RUNS, abri_file, analyse_abri, analyse_text

DECAY = {time: round(0.1 * time**-0.3, 4) for time in range(2, 49, 2)}


def concerns(result):
    return {finding.code for finding in result.findings if finding.severity != "info"}


def of_samples(samples, unit="mg/m3"):
    return analyse_text(f"Time (h),HCHO ({unit})\n" + "".join(f"{time},{value}\n" for time, value in samples.items()))


@pytest.mark.parametrize(
    ("code", "finding"), [("93-R1-02", "unit_slip"), ("94-GR-03", "unit_slip"), ("94-M1-02", "shifted_columns")]
)
def test_each_misprint_draws_its_warning_and_its_corrected_twin_does_not(code, finding):
    assert finding in concerns(analyse_abri(code, "as-printed"))
    assert finding not in concerns(analyse_abri(code))


def test_the_misprinted_unit_is_refused():
    with pytest.raises(ReadError, match=r"column B .*mg/m3·h.*neither a concentration"):
        analyse_abri("94-M1-03", "as-printed")


def test_clean_runs_do_not_drown_in_warnings():
    counts = [len(concerns(analyse_abri(code)) - {"unfit_for_indoor_use"}) for code in RUNS]
    assert max(counts) <= 1
    assert sum(counts) <= len(RUNS) / 4


def test_milligrams_headed_as_micrograms_are_caught():
    slipped = abri_file("93-M1-02").read_text().replace("mg/m3", "µg/m3")
    assert "unit_slip" in concerns(analyse_text(slipped))


def test_a_slip_shown_by_the_reported_result_or_the_mass_bars_a_pass():
    rows = "".join(f"{time},HCHO,{value},µg/m3\n" for time, value in DECAY.items())
    result = analyse_text(f"Time (h),Compound,Value,Unit\n{rows}reported,HCHO,0.039,mg/m2/h")
    assert ("unit_slip", "error") in {(finding.code, finding.severity) for finding in result.findings}
    weighed = analyse_abri("93-R1-02", "as-printed", specimen_mass_g=0.75, specimen_area_m2=0.0025)
    assert "from a specimen of 0.75 g" in str(weighed.findings[0].message)


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        (DECAY, set()),
        (DECAY | {20: 0.5}, {"outlier"}),
        (DECAY | {48: 0.002}, {"outlier"}),
        (DECAY | dict.fromkeys(range(30, 49, 2), 0.04), {"repeated_values"}),
        ({44: 0.01, 48: 0.01}, {"few_samples"}),
        ({time: value for time, value in DECAY.items() if not 12 < time < 40}, {"sparse_samples"}),
        (DECAY | {52: 0.07}, {"contradicted_pass"}),
        ({time: value * (1000 if time < 30 else 1) for time, value in DECAY.items()}, {"unit_slip"}),
        (
            {time: value * 10 for time, value in DECAY.items()} | {48: 0.01},
            {"outlier", "sudden_drop", "contradicted_pass"},
        ),
        (dict.fromkeys(DECAY, 0), {"all_zero"}),
    ],
)
def test_named_checks(samples, expected):
    assert concerns(of_samples(samples)) == expected


def test_negative_emission_factors_in_a_file():
    assert "negative_emission_factor" in concerns(of_samples(DECAY | {10: -0.01}, "mg/m2/h"))


def test_a_column_pasted_twice():
    rows = "".join(f"{time},{value},{value}\n" for time, value in DECAY.items())
    assert "copied_column" in concerns(analyse_text("Time (h),HCHO (mg/m3),TVOC (mg/m3)\n" + rows))
