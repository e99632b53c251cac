import random
from datetime import datetime

import pytest

from emissions.readers import ReadError
from laboratory.exports import read_export
from laboratory.exports.peaks import compound_of, is_added
from tests.laboratory.export_files import (
    batch_table,
    browser_table,
    gcms_injection,
    labsolutions_injection,
    long_report,
)

PEAKS = {"Toluene": 186.5, "m,p-Xylene": 40.25, "Benzene": None}
LAYOUTS = {
    "masshunter_batch_table": batch_table([("V48", "Sample", PEAKS)]),
    "masshunter_compound_table": (
        b"Compound Method,,V48,,Qualifier 1 Results\nName,Transition,RT,Final Conc.,Area\n"
        b'Toluene,91.0,7.25,186.5,9\n"m,p-Xylene",91.0,9.11,40.25,9\nBenzene,78.0,,,\n'
    ),
    "masshunter_report": long_report([("V48", name, x or "", x or "", 1, "Target") for name, x in PEAKS.items()]),
    "shimadzu_ascii": gcms_injection("V48", PEAKS),
    "shimadzu_ascii commas": gcms_injection("V48", PEAKS).replace(b"\t", b","),
    "shimadzu_ascii lc": labsolutions_injection("V48", PEAKS),
    "shimadzu_browser_table": browser_table([("V48", "Unknown", PEAKS)]),
    "plain": b'Sample,Compound,Amount (ng)\nV48,Toluene,186.5\nV48,"m,p-Xylene",40.25\nV48,Benzene,N.D.\n',
    "plain wide": "樣品;甲苯 (ng);m,p-Xylene (ng);苯 (ng)\nV48;186,5;40,25;未檢出\n".encode("cp950"),
}


def amounts(content, **options):
    return [(one.sample, one.compound, one.amount) for one in read_export(content, **options).amounts]


def refusal(content):
    with pytest.raises(ReadError) as caught:
        read_export(content)
    return caught.value


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_amounts(layout):
    export = read_export(LAYOUTS[layout])
    assert export.layout == layout.split()[0]
    assert amounts(LAYOUTS[layout]) == [
        ("V48", "toluene", 186.5),
        ("V48", "m,p-xylene", 40.25),
        ("V48", "benzene", None),
    ]
    assert not any(one.problem for one in export.amounts)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_decimal_commas_and_windows_encodings(encoding):
    text = labsolutions_injection("H48 µg", {"Formaldehyde": 1.5}).decode()
    text = text.replace("1.500", "1,500").replace("0.000", "0,000").replace("2.0", "2,0").replace("4.3", "4,3")
    assert amounts(text.encode(encoding)) == [("H48 µg", "HCHO", 1.5)]


def test_a_number_that_may_be_thousands_is_asked_about():
    content = b"Sample\tToluene\nV48\t1,860\n"
    assert refusal(content).question.option == "decimal_mark"
    assert amounts(content, decimal_mark="point") == [("V48", "toluene", 1860)]


def test_kinds_nominal_amounts_responses_and_times():
    kinds = ["Cal", "QC", "CC", "Blank", "DoubleBlank", "Sample"]
    export = read_export(batch_table([(kind, kind, {"Toluene": 50}) for kind in kinds]))
    assert [one.kind for one in export.amounts] == ["standard", "check", "check", "blank", "blank", "sample"]
    first = export.amounts[0]
    assert (first.nominal, first.response, first.injected_at) == (50, 45000, datetime(2026, 3, 25, 13))
    assert {one.peak for one in export.internal_standards} == {"Toluene-d8 (ISTD)"}
    shimadzu = browser_table([(kind, kind, {"HCHO": 2}) for kind in ("Standard(Calc.Point)", "Control", "Unknown")])
    assert [one.kind for one in read_export(shimadzu).amounts] == ["standard", "check", "sample"]


@pytest.mark.parametrize(
    "content",
    [
        batch_table([("V", "Sample", {"Toluene": 93}, 2)]),
        batch_table([("V", "Sample", {"Toluene": 93}, 2)], columns=("RT", "Calc. Conc.")),
        batch_table([("V", "Sample", {"Toluene": 93}, 2)], columns=("RT", "Final Conc.")),
        batch_table([("V", "Sample", {"Toluene": 93}, 2)]).replace(b"Dil.", b"Vial"),
        long_report([("V", "Toluene", 93, 186, 2, "Target")]),
        long_report([("V", "Toluene", 93, "", 2, "Target")]),
        labsolutions_injection("V", {"Toluene": 93}, dilution=2),
        labsolutions_injection("V", {"Toluene": 93}, dilution=2, applied=False),
        b"Sample,Compound,Amount,Dilution\nV,Toluene,93,2\n",
        b"Sample,Compound,Conc.,Dilution,Final Conc.\nV,Toluene,93,2,186\n",
        b"Sample,Dilution factor,Toluene\nV,2,93\n",
    ],
    ids=range(11),
)
def test_a_dilution_counts_once(content):
    (one,) = read_export(content).amounts
    assert (one.amount, one.injected, one.dilution) == (186, 93, 2)


def test_one_file_may_hold_many_injections():
    content = gcms_injection("V24", {"Toluene": 3}) + gcms_injection("V48", {"Toluene": 2})
    assert amounts(content) == [("V24", "toluene", 3), ("V48", "toluene", 2)]


@pytest.mark.parametrize(
    "content",
    [
        batch_table([("V", "Sample", {"Toluene": 93})], columns=("RT", "Area")),
        batch_table([("V", "Sample", {"Toluene": 93})])[:-38],
        long_report([("V", "Toluene", 93, "", 1, "Target"), ("V", "Benzene", 2, 2000, 1, "Target")]),
        b"Sample,Toluene\nV,>3000\n",
        b"Sample,Toluene\nV,saturated\n",
    ],
    ids=["areas only", "cut short", "no final", "over", "a word"],
)
def test_what_is_neither_an_amount_nor_a_non_detect_says_so(content):
    assert read_export(content).amounts[0].problem


def test_an_empty_cell_of_a_plain_table_is_no_non_detect():
    assert amounts(b"Sample,HCHO,Toluene\nH48,1.5,\nV48,-,186\n") == [("H48", "HCHO", 1.5), ("V48", "toluene", 186)]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (LAYOUTS["masshunter_batch_table"].replace(b'"', b""), "shifted_cells"),
        (LAYOUTS["masshunter_report"].replace(b'"', b""), "shifted_cells"),
        (b"Sample,Compound,Amount\nV,Toluene,186,5\n", "shifted_cells"),
        (b"Sample,Compound,Amount,Conc.\nV,Toluene,186,5\n", "two_amounts"),
        (b"Sample,Compound,Amount,Multiplier\nV,Toluene,186,5\n", "unknown_factor"),
        (b"Sample,Compound,Amount,Dilution\nV,Toluene,186,1:5\n", "bad_factor"),
        (b"Sample,Compound,Amount\n,Toluene,186\n", "no_sample_name"),
        (b"Time (h),HCHO (ppm)\n48,0.02\n", "not_an_export"),
    ],
    ids=range(8),
)
def test_refusals(content, code):
    assert refusal(content).code == code


@pytest.mark.parametrize(
    ("peak", "compound"),
    [
        ("Formaldehyde-DNPH", "HCHO"),
        ("DNPH-HCHO", "HCHO"),
        ("Acetaldehyde 2,4-dinitrophenylhydrazone", "acetaldehyde"),
        ("Acetone-DNPH", "Acetone-DNPH"),
        ("Benzene, 1,3-dimethyl-", "m-xylene"),
        ("Benzene, 1,2,4-trimethyl-", "1,2,4-trimethylbenzene"),
        ("m/p-Xylene", "m,p-xylene"),
        ("4-Ethyltoluene", "4-Ethyltoluene"),
    ],
)
def test_names_of_peaks(peak, compound):
    assert (compound_of(peak), is_added(peak)) == (compound, False)


@pytest.mark.parametrize("peak", ["Toluene-d8", "Toluene D8", "d8-Toluene", "Fluorobenzene (IS)", "2,4-DNPH"])
def test_what_the_laboratory_added_is_no_result(peak):
    assert is_added(peak)


def test_a_damaged_export_is_read_or_refused():
    chance, refused = random.Random(13), 0
    for content in [*LAYOUTS.values()] * 40:
        damaged = bytearray(content)
        for _ in range(3):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.choice([0, 1, 9])] = chance.choice([b"", b"\n", b",", b"\t", b"0", b"-", b"1e999"])
        try:
            assert all(one.amount is None or one.amount > 0 for one in read_export(bytes(damaged)).amounts)
        except ReadError:
            refused += 1
    assert 0 < refused < 40 * len(LAYOUTS)
