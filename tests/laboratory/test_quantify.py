import json
import random
from pathlib import Path

import pytest

from emicert.cli import main
from emissions.readers import ReadError, read_run
from laboratory.exports import read_export
from laboratory.exports.blanks import chamber_blank
from laboratory.exports.choices import Batch, Choices
from laboratory.exports.quantifying import quantify
from laboratory.exports.sheet import read_sampling_sheet, sheet_file
from laboratory.exports.units import AmountUnit
from tests.laboratory.export_files import batch_table, browser_table, gcms_injection, labsolutions_injection
from tests.laboratory.test_export_reading import LAYOUTS

EXAMPLES = Path(__file__).parents[2] / "examples" / "exports"
SHEET = "Sample,Time (h),Volume (L)\nV48,48,6\n"
DNPH_SHEET = "Sample,Time (h),Flow (mL/min),Duration (min),Extract (mL)\nH48,48,1000,30,5\n"
BLANK_SHEET = "Sample,Time (h),Volume (L),Kind\nV48,48,6,sample\nB,,12,blank\n"


def done(export, sheet=SHEET, unit="ng", limits=None, **choices):
    content = export.encode() if isinstance(export, str) else export
    batch = Batch("export", read_export(content), unit and AmountUnit(unit), limits or {})
    return quantify([batch], read_sampling_sheet(sheet.encode())[0], Choices(**choices))


def values(result):
    """As the reader takes them back: a non-detect is a tuple of its limit."""
    reading = read_run(result.run.encode())
    assert not reading.questions
    return {
        one.compound: [sample.value if sample.detected else (sample.value,) for sample in one.samples]
        for one in reading.measurements.series
    }


def said(result, code):
    (finding,) = (one for one in result.findings if one.code == code)
    return finding.severity, str(finding.message)


def refusal(*arguments, **options):
    with pytest.raises(ReadError) as caught:
        done(*arguments, **options)
    return caught.value


def test_186_ng_from_6_litres():
    result = done("Sample,Toluene\nV48,186\n")
    assert values(result) == {"toluene": [0.031]}
    assert (result.workings[0].arithmetic, result.workings[0].result) == ("186 ng ÷ 6 L", "0.031 mg/m³")


def test_a_derivative_at_1_50_in_5_ml_from_30_litres():
    export = labsolutions_injection("H48", {"Formaldehyde-DNPH": 1.5})
    result = done(export, DNPH_SHEET, "ug/mL", as_derivative=True)
    assert values(result)["HCHO"] == [pytest.approx(0.03573, abs=5.1e-6)]
    assert result.workings[0].arithmetic == "1.5 µg/mL × 5 mL × 0.1429 (DNPH) ÷ (1000 mL/min × 30 min)"


def test_the_dnph_factor_is_for_two_aldehydes_and_only_when_told():
    export = labsolutions_injection(
        "H48", {"Formaldehyde-DNPH": 6, "Acetaldehyde-DNPH": 6, "Acetone-DNPH": 6, "Toluene": 6}
    )
    untold = done(export, DNPH_SHEET, "ug/mL")
    assert list(values(untold).values()) == [[1]] * 4
    assert "Formaldehyde-DNPH" in said(untold, "no_dnph_factor")[1]
    told = values(done(export, DNPH_SHEET, "ug/mL", as_derivative=True))
    assert told == {"HCHO": [0.1429], "acetaldehyde": [0.1965], "Acetone-DNPH": [1], "toluene": [1]}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_back_with_its_non_detect(layout):
    found = values(done(LAYOUTS[layout]))
    assert found == {
        "toluene": [pytest.approx(0.1865 / 6)],
        "m,p-xylene": [pytest.approx(0.04025 / 6)],
        "benzene": [(None,)],
    }


def test_a_detection_limit_takes_the_path_of_a_result():
    export = batch_table([("V48", "Sample", {"Benzene": None, "Toluene": 0}, 2)])
    limits = {"benzene": (0.003, AmountUnit.UG), "toluene": (1, AmountUnit.UG_ML)}
    assert values(done(export, limits=limits)) == {"benzene": [(0.001,)], "toluene": [(None,)]}
    assert values(done("Sample,Benzene\nV48,<3\n")) == {"benzene": [(0.0005,)]}


@pytest.mark.parametrize(
    ("export", "sheet", "unit", "code"),
    [
        (gcms_injection("V48", {"Toluene": 2}, "µg"), SHEET, "ng", "unit_conflict"),
        (gcms_injection("V48", {"Toluene": 2}, "ppm"), SHEET, "ng", "unit_conflict"),
        ("Sample,Toluene (µg)\nV48,2\n", SHEET, "ng", "unit_conflict"),
        ("Sample,Compound,Amount (ng),Unit\nV48,Toluene,2,ug\n", SHEET, "ng", "bad_unit"),
        ("Sample,Toluene (µg/m³)\nV48,2\n", SHEET, "ug", "bad_unit"),
        ("Amounts in µg\nSample,Toluene\nV48,2\n", SHEET, "ng", "unit_conflict"),
        (
            batch_table([("V48", "Sample", {"Toluene": 2})]).replace(b"Final Conc.", b"Final Conc. (ug)"),
            SHEET,
            "ng",
            "unit_conflict",
        ),
        (
            browser_table([("V48", "Unknown", {"Toluene": 2})]).replace(b"\tConc.", b"\tConc. (ppm)"),
            SHEET,
            "ng",
            "unit_conflict",
        ),
        ("Dilution,10\nSample,Toluene,Benzene\nV48,2,2\n", SHEET, "ng", "unknown_factor"),
        ("Sample,Toluene\nV48,2\nAll were diluted tenfold\n", SHEET, "ng", "unknown_factor"),
        ("Sample,Toluene,Remark\nV48,2,10x\n", SHEET, "ng", "unknown_factor"),
        ("Sample,Toluene\nV48,2\n", "Sample,Time (h),Volume (L),Note\nV48,48,6,稀釋十倍", "ng", "unknown_factor"),
        ("Sample,Compound,Amount,Flag\nV48,Toluene,3000,>\n", SHEET, "ng", "bad_amount"),
        ("Sample,Toluene\nV48,2\n", SHEET, None, "no_unit"),
        ("Sample,HCHO\nV48,1.5\n", SHEET, "ug/mL", "no_extract"),
        ("Sample,HCHO\nH48,1.5\n", DNPH_SHEET, "ng", "unused_extract"),
        ("Sample,Toluene\nV48,>3000\n", SHEET, "ng", "bad_amount"),
        (batch_table([("V48", "Sample", {"Cortisol": 9})], columns=("RT", "Area")), SHEET, "ng", "bad_amount"),
        ("Sample,Xylene,o-Xylene\nV48,90,40\n", SHEET, "ng", "which_xylene"),
        (labsolutions_injection("V48", {"Toluene": 186}, sample_amount=6), SHEET, "ng", "multiplier"),
        (labsolutions_injection("V48", {"Toluene": 186}, kind="1:Standard"), SHEET, "ng", "nothing_matches"),
        (
            "Sample,Toluene,Dilution\nV48,2,2\n",
            "Sample,Time (h),Volume (L),Dilution\nV48,48,6,5",
            "ng",
            "two_dilutions",
        ),
        ("Sample,Toluene\nV48,2\n", "Sample,Time (h),Volume (L)\nV48,48,\n", "ng", "no_volume"),
    ],
    ids=range(23),
)
def test_nothing_is_guessed(export, sheet, unit, code):
    assert refusal(export, sheet, unit).code == code


@pytest.mark.parametrize(
    "export",
    [
        "Sample,Analyte,Amount on tube (ng),Note\nV48,Toluene,186,undiluted\n",
        "Sample Name,Compound,ng\nV48,Toluene,186\n",
        "Sample,Toluene RT,Toluene area,Toluene amount\nV48,907.2,99999,186\n",
    ],
)
def test_other_headings_of_a_plain_table(export):
    assert values(done(export)) == {"toluene": [0.031]}


def test_each_amount_may_state_its_own_unit():
    export = "Sample,Compound,Amount,Unit\nH48,HCHO,0.3,mg/L\nV48,Toluene,186,ng\n"
    assert values(done(export, DNPH_SHEET + "V48,48,200,30,\n", None)) == {"HCHO": [0.05], "toluene": [0.031]}


def test_a_result_that_the_instrument_divided_by_the_air_is_not_divided_again():
    export = labsolutions_injection("V48", {"Toluene": 186}, sample_amount=6)
    assert values(done(export, multiplier="remove")) == {"toluene": [0.031]}
    assert values(done(export, multiplier="keep")) == {"toluene": [pytest.approx(0.031 / 6)]}


def test_a_dilution_on_the_sheet_counts_once():
    sheet = "Sample,Time (h),Volume (L),Dilution\nV48,48,6,2\n"
    for export in ("Sample,Toluene\nV48,93\n", batch_table([("V48", "Sample", {"Toluene": 93}, 2)])):
        assert values(done(export, sheet)) == {"toluene": [0.031]}


def test_a_peak_with_no_amount_is_a_non_detect_only_if_it_is_small():
    def export(area):
        rows = browser_table([("V24", "Unknown", {"Toluene": 6}), ("V48", "Unknown", {"Toluene": None})])
        return rows.replace(b"-----\t-----\t-----\t", f"4.3\t{area}\t-----\t".encode())

    assert values(done(export(900))) == {"toluene": [(None,)]}
    assert refusal(export(9_000_000)).code == "unquantified_peak"
    assert said(done(export(9_000_000), unquantified_not_found=True), "unquantified_peak")[0] == "warning"


@pytest.mark.parametrize("name", ["v48", " V 48", "V48.d", "V48.D", "Ｖ４８"])
def test_names_differ_by_case_spaces_or_a_suffix(name):
    assert values(done(f"Sample,Toluene\n{name},186\n")) == {"toluene": [0.031]}
    assert values(done("Sample,Toluene\nV48,186\n", SHEET.replace("V48", name))) == {"toluene": [0.031]}


def test_a_tube_may_go_by_its_data_file():
    export = batch_table([("plywood", "Sample", {"Toluene": 186})])
    assert values(done(export, SHEET.replace("V48", "run0"))) == {"toluene": [0.031]}


def test_standards_checks_and_solvent_blanks_are_not_samples():
    export = batch_table(
        [("V48", kind, {"Toluene": 3000}) for kind in ("Cal", "QC", "Blank")] + [("V48", "Sample", {"Toluene": 186})]
    )
    assert values(done(export)) == {"toluene": [0.031]}


def test_the_highest_injection_counts_and_duplicate_tubes_both_do():
    export = batch_table([(name, "Sample", {"Toluene": x}) for name, x in (("V48", 186), ("V48", 180), ("W48", 192))])
    sheet = SHEET + "W48,48,6\n"
    assert sorted(values(done(export, sheet))["toluene"]) == [0.031, 0.032]
    without = done(export, sheet, leave_out=("run0.d",))
    assert sorted(values(without)["toluene"]) == [0.03, 0.032]
    assert "Toluene 186" in said(without, "left_out")[1]


def test_xylenes():
    assert values(done("Sample,Compound,Amount\nV48,Toluene,6\nV48,Xylene,60\nV48,Xylene,30\n"))["xylenes"] == [0.015]
    named = done("Sample,Xylene,o-Xylene\nV48,60,30\n", peaks={"xylene": "m,p-xylene"})
    assert values(named) == {"m,p-xylene": [0.01], "o-xylene": [0.005]}
    assert values(done("Sample,m-Xylene,p-Xylene\nV48,60,30\n")) == {"m-xylene": [0.01], "p-xylene": [0.005]}


def test_what_has_no_match_is_named_and_a_late_tube_bars_a_pass():
    sheet = "Sample,Time (h),Volume (L)\nV2,2,6\nV24,24,6\nV48,48,6\n"
    export = "Sample,Toluene\nV24,60\nV-48,9000\n"
    result = done(export, sheet)
    assert said(result, "missing_tube")[0] == "error"
    assert "V48 (48 h)" in said(result, "missing_tube")[1]
    assert "V2 (2 h)" in said(result, "unmatched_tube")[1]
    assert "V-48" in said(result, "unmatched_sample")[1]
    assert "error" not in {one.severity for one in done(export, sheet, leave_out=("V48",)).findings}


def test_a_late_tube_that_lacks_one_compound_bars_a_pass():
    result = done("Sample,HCHO,Toluene\nV24,900,60\nV48,,50\n", SHEET + "V24,24,6\n")
    assert said(result, "missing_value")[0] == "error"


def test_a_higher_repeat_under_another_name_bars_a_pass():
    assert said(done("Sample,Toluene\nV48,3000\nV48_dil10,9000\n"), "possible_repeat")[0] == "error"


def test_an_injection_without_its_internal_standard_is_no_non_detect():
    export = batch_table([("V24", "Sample", {"Toluene": 900}), ("V48", "Sample", {"Toluene": None})])
    result = done(export.removesuffix(b"7.11,501234") + b",", SHEET + "V24,24,6\n")
    assert values(result) == {"toluene": [0.15]}
    assert said(result, "missing_tube")[0] == "error"


def test_a_blank_is_subtracted_only_when_told_and_never_to_zero():
    export = "Sample,Toluene,Benzene,Styrene\nV48,186,3,12\nB,12,12,N.D.\n"
    assert values(done(export, BLANK_SHEET)) == {"toluene": [0.031], "benzene": [0.0005], "styrene": [0.002]}
    less = values(done(export, BLANK_SHEET, subtract_blank=True))
    assert less == {"toluene": [0.03], "benzene": [(0.001,)], "styrene": [0.002]}
    assert values(done(export, BLANK_SHEET.replace(",12,", ",,"), subtract_blank=True))["toluene"] == [0.029]
    assert refusal(export, subtract_blank=True).code == "no_blank"
    assert "toluene 10" in said(done(export.replace("B,12", "B,120"), BLANK_SHEET), "high_blank")[1]


@pytest.mark.parametrize(
    "sheet",
    [
        "Sample;Time (h);Volume (L)\nV48;48;6,0\n",
        "Run 7\n\nSample\tTime (min)\tVolume (mL)\tOperator\nV48\t2880\t6000\tA\n",
        "樣品,時間 (h),流量 (L/min),採樣時間 (min)\nV48,48,0.2,30\n",
        "sample,time_h,volume_l\nV48,48,6\n",
    ],
)
def test_sheets_in_other_words_and_units(sheet):
    (tube,), _ = read_sampling_sheet(sheet.encode())
    assert (tube.time_h, tube.air_l) == (48, 6)
    assert read_sampling_sheet(sheet_file([tube]))[0] == (tube,)


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("Sample,Time (h),Volume\nV48,48,6", "no unit"),
        ("Sample,Time (h),Flow (mL/min)\nV48,48,6", "needs the columns"),
        (SHEET + "v 48,50,6", "also named"),
        (SHEET + "B,,6", "hours since the start"),
        (SHEET + "V50,50,0", "above zero"),
        (BLANK_SHEET + "C,1,6,standard", "sample or blank"),
        ("Sample,Time (h),Volume (L),Flow (mL/min),Duration (min)\nV48,48,60,200,30", "give 6 L"),
        ("Sample,Time (h),Volume (L),Split factor\nV48,48,6,10", "may be a factor"),
    ],
)
def test_bad_sheets(sheet, words):
    with pytest.raises(ReadError) as caught:
        read_sampling_sheet(sheet.encode())
    assert words in str(caught.value)


def test_any_batch_reads_back_with_each_times_highest_value():
    chance = random.Random(4)
    known = {"Formaldehyde": "HCHO", "Toluene": "toluene", "m,p-Xylene": "m,p-xylene", "TVOC": "TVOC"}
    others = ["Glucose", "Mg", "Chlorobenzene", "=1+1", "Limonene", "Nonanal-DNPH", "Blank check"]
    for _ in range(25):
        names = [*known, *chance.sample(others, 3)]
        tubes = [(f"T{n}", chance.choice([1.125, 24, 48, 72])) for n in range(6)]
        amounts = {tube: {name: round(10 ** chance.uniform(0, 4), 2) for name in names} for tube, _ in tubes}
        sheet = "Sample,Time (h),Volume (L)\n" + "".join(f"{tube},{time:.4f},1\n" for tube, time in tubes)
        result = done(batch_table([(tube, "Sample", amounts[tube]) for tube, _ in tubes]), sheet)
        assert len(values(result)) == len(names)
        run = {one.compound: one.samples for one in read_run(result.run.encode()).measurements.series}
        for name, key in known.items():
            for _, time in tubes:
                highest = max(amounts[tube][name] for tube, at in tubes if at == time) / 1000
                assert max(one.value for one in run[key] if one.time_h == time) == pytest.approx(highest)


def command(*more, sheet=EXAMPLES / "sampling-sheet.csv"):
    exports = [EXAMPLES / "hcho-labsolutions.txt", EXAMPLES / "voc-masshunter.csv"]
    return main(["quantify", *map(str, exports), "--samples", str(sheet), *more])


def test_the_examples_go_through_quantify_and_analyse(capsys, tmp_path):
    assert command("--amount-unit", "ug/mL", "--amount-unit", "ng", "--as-derivative", "--explain") == 0
    printed = capsys.readouterr()
    assert "V-48 toluene: 186 ng ÷ (200 mL/min × 30 min) = 0.031 mg/m³" in printed.err
    (run := tmp_path / "run.csv").write_text(printed.out)
    assert main(["analyse", str(run), "--loading", "0.4", "--air-change", "0.5", "--class", "dry", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["verdict"], result["questions"]) == ("pass", [])
    assert result["analytes"]["HCHO"]["rate"] == pytest.approx(0.035725 * 1.25)
    assert result["analytes"]["TVOC"]["rate"] == pytest.approx((0.060 + 0.002) * 1.25)


def test_the_command_prints_no_run_that_lacks_a_late_tube(capsys, tmp_path):
    (sheet := tmp_path / "sheet.csv").write_text((EXAMPLES / "sampling-sheet.csv").read_text() + "V-72,,72,200,30,\n")
    units = ["--amount-unit", "ug/mL", "--amount-unit", "ng"]
    assert command(*units, sheet=sheet) == 2
    printed = capsys.readouterr()
    assert (printed.out, "V-72" in printed.err, "--leave-out" in printed.err) == ("", True, True)
    assert command(*units, "--leave-out", "V-72", sheet=sheet) == 0
    assert "V-72" in capsys.readouterr().err


def test_one_unit_for_both_instruments_is_refused(capsys):
    assert command("--amount-unit", "ng") == command("--amount-unit", "ug/mL") == 2
    assert capsys.readouterr().err.count("once for each export") == 2


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_export_is_no_run(layout, capsys, tmp_path):
    (file := tmp_path / "export").write_bytes(LAYOUTS[layout])
    assert main(["analyse", str(file), "--loading", "0.4", "--air-change", "0.5", "--class", "dry"]) == 2
    assert "emicert quantify" in capsys.readouterr().err


def test_an_export_that_was_made_into_a_run_is_read_as_one():
    content = "[Header]\nOperator,A\n\nTime (h),Toluene (µg/m³)\n24,40\n48,31\n"
    assert read_run(content.encode()).measurements.series[0].samples[-1].value == 0.031


def test_a_shimadzu_dilution_is_asked_unless_the_files_own_line_shows_it():
    for applied in (True, False):
        shown = labsolutions_injection("V48", {"Toluene": 93}, dilution=2, applied=applied)
        assert values(done(shown)) == values(done(shown, dilution="apply")) == {"toluene": [0.031]}
    lineless = shown.replace(b"2.000000e+005", b"0")
    assert refusal(lineless).question.option == "dilution"
    applied, included = done(lineless, dilution="apply"), done(lineless, dilution="included")
    assert (values(applied), applied.workings[0].injected) == ({"toluene": [0.031]}, 93)
    assert (values(included), said(included, "dilution_included")[0]) == ({"toluene": [0.0155]}, "warning")
    repeat = labsolutions_injection("V48", {"Toluene": 150}) + lineless.replace(b"V48", b"V48 diluted")
    assert said(done(repeat), "possible_repeat")[0] == "error"


@pytest.mark.parametrize("carbonyl", ["Acetone", "Acetone-DNPH"])
def test_a_dnph_cartridge_gives_no_blank_of_tvoc(carbonyl):
    def tvoc(export, sheet):
        return [one.ug_m3 for one in chamber_blank(done(export, sheet).workings) if one.compound == "TVOC"]

    export = f"Sample,Compound,Amount\nV48,HCHO,60\nB,HCHO,6\nB,{carbonyl},12\n"
    assert tvoc(export, BLANK_SHEET) == []
    assert tvoc(export + "C,Toluene,6\nC,Limonene,12\n", BLANK_SHEET + "C,,6,blank\n") == [3]


@pytest.mark.parametrize(("peak", "compound"), [("m,p-Xylene", "m,p-xylene"), ("TVOC", "TVOC")])
def test_a_mixtures_peaks_in_one_injection_are_added_and_the_largest_meets_the_range(peak, compound):
    export = labsolutions_injection("V48", {peak: 600, "Second": 900}).replace(b"Second", peak.encode())
    result = done(export + labsolutions_injection("V48", {peak: 1200}))
    assert (values(result), result.workings[0].injected) == ({compound: [0.25]}, 900)


def test_a_missing_tube_that_cannot_decide_is_only_named():
    def severities(export, rows, unit="ng"):
        result = done(export, "Sample,Time (h),Volume (L),Extract (mL)\nV48,48,6,\n" + rows, unit)
        return [str(one.severity) for one in result.findings if one.code in ("missing_tube", "unmatched_tube")]

    voc, both = "Sample,Toluene\nV48,186\n", "Sample,Toluene,HCHO\nV48,186,60\n"
    assert severities(voc, "V24,24,6,\n") == severities(voc, "H48,48,30,5\n") == ["warning"]
    assert severities("Sample,HCHO\nH48,1.5\n", "H48,48,30,5\n", "ug/mL") == ["warning"]
    for rows in ("V40,40,6,\n", "W48,48,6,\n", "V72,72,6,\n"):
        assert severities(voc, rows) == ["error"]
    assert severities(both, "H48,48,30,5\n") == ["error"]
    early = "Sample,Compound,Amount\nV48,Toluene,186\nH24,HCHO,60\n"
    assert severities(early, "H24,24,6,\nH30,30,6,\n") == ["error"]
