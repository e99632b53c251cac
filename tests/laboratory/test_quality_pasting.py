"""Records and checks from pasted text and from exports."""

import random
from datetime import date

import pytest
from django.core.exceptions import ValidationError

from accounts.refusals import Refusal
from emissions.quality_control import RecordKind
from laboratory.quality.from_export import checks_in, records_in
from laboratory.quality.pasting import as_text, read_checks, read_values
from tests.laboratory.quality_factories import BATCH_EXPORT

CALIBRATION, PRECISION, DETECTION_LIMIT = RecordKind
DAY = date(2025, 3, 1)


@pytest.mark.parametrize(
    "text",
    [
        "toluene 50 1030\ntoluene 200 3985\nformaldehyde 50 7\nHCHO 200 28",
        "Compound\tAmount (ng)\tArea\r\n甲苯\t５０\t1030\r\n\t200\t3985\r\n\r\n甲醛\t50\t7\r\n\t200\t28\r\n",
        "ng\tToluene\tHCHO\t\n50\t1030\t7\t\n200\t3985\t28\t",
        "\ttoluene\tHCHO\n50\t1030\t7\n200\t3985\t28",
        '"ng"\t"toluene"\t"HCHO"\n"50"\t"1030"\t"7"\n"200"\t"3985"\t"28"',
        "ng toluene HCHO\n50 1030 7\n200 3985 28",
        "toluene\n50 1030\n200 3985\nHCHO\n50 7\n200 28",
        "toluene;50;1030\ntoluene, 200, 3985\nHCHO;5e1;7\nHCHO;200;28",
    ],
)
def test_each_layout_gives_the_same_standards(text):
    found = {one.compound: one.standards for one in read_values(text, CALIBRATION, "ng")}
    assert found == {"toluene": [[50, 1030], [200, 3985]], "HCHO": [[50, 7], [200, 28]]}


def test_names_keep_their_digits_commas_and_spaces():
    text = "1,4-dichlorobenzene 5 9\ncarbon tetrachloride 5 9\nm,p-Xylene 5 9\nFreon 113\t5\t9"
    names = [one.compound for one in read_values(text, CALIBRATION)]
    assert names == ["1,4-dichlorobenzene", "carbon tetrachloride", "m,p-xylene", "Freon 113"]


def test_an_empty_cell_moves_no_response_to_another_compound():
    found = read_values("ng\tbenzene\ttoluene\n5\t\t90\n50\t800\t900", CALIBRATION)
    assert [one.standards for one in found] == [[[50, 800]], [[5, 90], [50, 900]]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("toluene 50 1,030", "Line 1"),
        ("toluene 50 1030\ntoluene 200 3 985", "Line 2"),
        ("toluene,50,1030", "tabs or spaces"),
        ("toluene\t50\t980,5\ntoluene\t200\t3.890", "point for decimals"),
        ("toluene\tng\n1030\t50", "amounts before"),
        ("Compound\tArea\tAmount\ntoluene\t1030\t50", "amounts before"),
        ("50 1030", "compound's name"),
        ("toluene 50 N.D.", "not a number"),
        ("toluene 50 -3", "negative"),
        ("toluene 1e300 3", "Line 1"),
        ("µg\ttoluene\n5\t9", "not the unit"),
        ("ng carbon tetrachloride\n5 9", "one value under each"),
        ("ng\ttoluene\tToluene\n5\t9\t9", "twice"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(text, cause):
    with pytest.raises(ValidationError, match=cause):
        read_values(text, CALIBRATION, "ng")


def test_replicates_read_the_same_along_lines_and_down_columns():
    rng = random.Random(1)
    for _ in range(30):
        names = rng.sample(
            ["HCHO", "benzene", "m,p-xylene", "1,2-dichlorobenzene", "carbon tetrachloride"], rng.randint(2, 5)
        )
        sets = {name: [round(rng.uniform(0.01, 900), 3) for _ in range(14)] for name in names}
        columns = list(zip(*sets.values(), strict=True))
        for rows in (
            [(name, *values) for name, values in sets.items()],
            [(name, *values[start : start + 7]) for start in (0, 7) for name, values in sets.items()],
            [names, *columns],
            [("No.", *names), *((count, *row) for count, row in enumerate(columns, 1))],
        ):
            assert {
                one.compound: one.replicates + one.repeat for one in read_values(as_text(rows), DETECTION_LIMIT)
            } == sets


def test_no_text_crashes_a_reader():
    rng = random.Random(2)
    cells = [
        "toluene",
        "ng",
        "5",
        "0",
        "1,5",
        "<2",
        "nan",
        "2025-13-01",
        "2025-01-02",
        "\t",
        "\t",
        " ",
        " ",
        "\n",
        ";",
        "(µg)",
    ]
    read = 0
    for _ in range(1500):
        text = "".join(rng.choices(cells, k=rng.randint(1, 9)))
        for reader, second in ((read_values, CALIBRATION), (read_values, PRECISION), (read_checks, DAY)):
            try:
                read += len(reader(text, second))
            except ValidationError:
                continue
    assert read


def test_checks_take_their_own_day_and_an_ambiguous_one_is_refused():
    found = read_checks("Compound Added Found\ntoluene 500 487\n2025/2/3\tHCHO\t2\t0", DAY)
    assert [tuple(vars(one).values()) for one in found] == [
        ("toluene", DAY, 500, 487),
        ("HCHO", date(2025, 2, 3), 2, 0),
    ]
    with pytest.raises(ValidationError, match="year, month and day"):
        read_checks("03/02/2025 toluene 500 487", DAY)


def test_an_export_gives_standards_replicates_and_checks():
    texts = records_in(BATCH_EXPORT, unit="ng", precision_prefix="rsd", detection_limit_prefix="MDL").texts
    benzene, toluene = read_values(texts["calibration"], CALIBRATION)
    assert (benzene.standards[0], toluene.standards[-1], len(toluene.standards)) == ([50, 1000], [3000, 90000], 5)
    assert read_values(texts["precision"], PRECISION)[1].replicates == [5.0, 5.1, 5.2, 5.3, 5.4, 5.5, 5.6]
    assert len(read_values(texts["detection_limit"], DETECTION_LIMIT)[0].repeat) == 7
    checks = read_checks(checks_in(BATCH_EXPORT, day=DAY).texts["readings"], DAY)
    assert [(one.compound, one.added, one.found) for one in checks] == [("benzene", 500, 490), ("toluene", 500, 490)]
    with pytest.raises(Refusal, match="begins with"):
        records_in(BATCH_EXPORT, unit="ng", precision_prefix="none")
