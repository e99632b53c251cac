import io
import random
from datetime import date, timedelta

import pytest
import xlsxwriter

from certification.importing.dates import AmbiguousDay, NotADay, read_day
from certification.importing.entries import Entry, read_entries
from certification.importing.tables import read_tables
from emissions.readers.errors import ReadError
from tests.certification.importing.lists import HEADINGS, day, listed, row

JULY_9 = date(2026, 7, 9)


def read(content):
    return read_entries(read_tables(content).rows, day(0))


def outcomes(content):
    return [str(one.state) if isinstance(one, Entry) else one.code for one in read(content)]


def test_every_way_of_writing_a_day_gives_that_day():
    draw = random.Random(1)
    for _ in range(100):
        one = date(2011, 1, 1) + timedelta(days=draw.randrange(12_000))
        roc, month, number = one.year - 1911, one.month, one.day
        for written in (
            f"{roc}/{one:%m/%d}", f"{roc}.{month}.{number}", f"{roc}{one:%m%d}", f"0{roc}-{one:%m-%d}",
            f"中華民國 {roc} 年 {month} 月 {number} 日", f"{one} 00:00:00", f"{one:%Y%m%d}",
            f"{one.year}／{month}／{number}",
            f"{one:%d-%b-%Y}", f"{one:%B} {number}, {one.year}", str((one - date(1899, 12, 30)).days),
        ):  # fmt: skip
            assert read_day(written) == one, written
    assert read_day("民國99年7月9日") == date(2010, 7, 9)
    assert read_day("13/07/2026") == read_day("07/13/2026") == date(2026, 7, 13)


@pytest.mark.parametrize("written", ["09/07/2026", "26/07/09", "99/07/09", "15年7月9日"])
def test_an_ambiguous_day_is_never_guessed(written):
    with pytest.raises(AmbiguousDay):
        read_day(written)


@pytest.mark.parametrize(
    "written", ["115/02/30", "115/07", "2026", "1915-07-09", "115079", "11507", "9999-12-31", "soon"]
)
def test_what_is_no_day_is_refused(written):
    with pytest.raises(NotADay):
        read_day(written)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp950", "utf-16"])
@pytest.mark.parametrize(
    "headings",
    [
        "截止日期(民國),序號,公司名稱,核定編號 Label No.,啟用日期,建材名稱",
        "Expiry date,No.,HOLDER,Certificate no.,Start date,Product",
    ],
)
def test_headings_in_any_order_under_a_title(encoding, headings):
    text = f"標章清冊\r\n\r\n{headings}\r\n119/07/08,1,虛構公司,old0000001（續）,115/07/09,木地板\r\n"
    (entry,) = read(text.encode(encoding))
    assert (entry.row, entry.number, entry.listed_number) == (4, "OLD0000001", "old0000001（續）")
    assert (entry.name_zh, entry.company_zh, entry.category) == ("木地板", "虛構公司", "")
    assert (entry.valid_from, entry.valid_until) == (JULY_9, date(2030, 7, 8))


def test_each_row_is_read_or_has_its_reason():
    expected = [
        ("active", {"status": "有效"}),
        ("active", {"name": "Suspended ceiling tile"}),
        ("active", {"status": "expired", "end": -1}),
        ("revoked", {"status": "已廢止"}),
        ("suspended", {"status": "Suspended"}),
        ("unknown_status", {"status": "not valid"}),
        ("unknown_status", {"status": "有效 revoked"}),
        ("status_against_dates", {"status": "expired", "end": 0}),
        ("may_have_ended", {"name": "水性漆(已廢止)"}),
        ("other_class", {"label_class": "再生"}),
        ("other_class", {"label_class": "非健康"}),
        ("no_class", {"label_class": ""}),
        ("no_name", {"company": "-"}),
        ("long_name", {"name": "漆" * 201}),
        ("no_date", {"end": ""}),
        ("ambiguous_date", {"start": "01/02/2024"}),
        ("bad_date", {"end": "119/13/01"}),
        ("ends_before_start", {"start": 2, "end": 1}),
        ("overflows", {"status": ",Ltd."}),
    ]
    rows = [row(f"OLD{index}", **cells) for index, (_outcome, cells) in enumerate(expected)]
    assert outcomes(listed(*rows, row(""), row("A?1"), row("OLD99(廢)"), "共 22 筆")) == [
        *(outcome for outcome, _cells in expected), "no_number", "bad_number", "bad_number", "not_a_label"
    ]  # fmt: skip


def test_a_remark_never_becomes_part_of_a_number():
    numbers = ["OLD1 廢止", "廢止OLD2", "OLD3續", "OLD4 OLD5", "OLD6 a", "OLD 7 (續)", "綠字第 8 號", "B-2026-9A"]
    assert [getattr(one, "number", None) for one in read(listed(*map(row, numbers)))] == [
        *[None] * 5, "OLD7", "綠字第8號", "B-2026-9A"
    ]  # fmt: skip


def test_a_category_only_where_one_maps():
    rows = [row(f"OLD{index}", category=name) for index, name in enumerate(["塗料類", "Flooring", "綜合建材類", ""])]
    assert [entry.category for entry in read(listed(*rows))] == ["paint", "flooring", "", ""]


def test_a_revocation_or_another_class_is_seen_wherever_it_is_written():
    five, cells = "核定編號,建材名稱,公司名稱,啟用日期,截止日期", "漆,甲,115/07/09,119/07/08"
    for heading, first, second, outcome in (
        ("備註", "", "115年8月廢止", "may_have_ended"),
        ("Revoked?", "no", "yes", "may_have_ended"),
        ("廢止日期", "", "115/08/01", "may_have_ended"),
        ("類別", "健康", "再生", "other_class"),
        ("Series", "Healthy", "Recycled", "other_class"),
    ):
        content = listed(f"A1,{cells},{first}", f"A2,{cells},{second}", headings=f"{five},{heading}")
        assert outcomes(content) == ["active", outcome], heading
    for title, outcome in (("已廢止標章", "may_have_ended"), ("再生綠建材", "other_class")):
        assert outcomes(listed(five, f"A1,{cells}", headings=title)) == [outcome]
        assert outcomes(listed(f"A1,{cells}", title, f"A2,{cells}", headings=five)) == [
            "active",
            "not_a_label",
            outcome,
        ]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ({}, ["active", "repeated"]),
        ({"number": "OLD0000001(續)", "start": 1, "end": 1400}, ["earlier_period", "active"]),
        ({"end": 1400}, ["conflict", "conflict"]),
        ({"number": "OLD0000001(變)", "company": "乙"}, ["conflict", "conflict"]),
        ({"status": "廢止"}, ["conflict", "conflict"]),
        ({"status": "廢止", "end": ""}, ["conflict", "no_date"]),
        ({"label_class": "高性能", "name": "隔音墊"}, ["active", "other_class"]),
    ],
)
def test_rows_with_one_number(second, expected):
    assert outcomes(listed(row(), row(**second))) == expected


def test_a_workbooks_dates_merged_cells_and_marks():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "mm-dd-yy"}) as workbook:
        workbook.add_worksheet("Cover").write(0, 0, "Our labels")
        sheet = workbook.add_worksheet("Labels")
        sheet.write_row(0, 0, HEADINGS.split(","))
        for index in range(1, 6):
            sheet.write_row(index, 0, [100 + index, "Paint", "Fictional Co.", JULY_9, 1190708, "健康"])
        sheet.merge_range(2, 7, 3, 7, "廢止")
        sheet.write(4, 0, 104, workbook.add_format({"font_strikeout": True}))
        sheet.set_row(5, options={"hidden": True})
    first, *rest = read(file.getvalue())
    assert (first.sheet, first.number, first.name_en, first.name_zh) == ("Labels", "101", "Paint", "")
    assert (first.valid_from, first.valid_until) == (JULY_9, date(2030, 7, 8))
    assert [getattr(one, "code", None) or one.state for one in rest] == ["revoked", "revoked", "struck", "hidden"]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty"),
        (b"%PDF-1.4", "not_a_table"),
        (b"time,HCHO\n1,2", "no_labels"),
        (listed(), "no_labels"),
        (listed("1,2,3,4", headings="核定編號,建材名稱,公司名稱,啟用日期"), "missing_column"),
        (listed(row(), headings=f"{HEADINGS},Status"), "repeated_column"),
    ],
)
def test_an_unusable_file(content, code):
    with pytest.raises(ReadError) as raised:
        read_tables(content)
    assert raised.value.code == code


def test_a_placeholder_is_nobodys_name():
    names = ["-,Alpha", "N/A,Beta", "同上,", "〃,ditto"]
    rows = [f"OLD{index},漆,{one},2024-01-01,2028-01-01" for index, one in enumerate(names)]
    alpha, beta, *rest = read(listed(*rows, headings="核定編號,建材名稱,公司名稱,公司英文名稱,啟用日期,截止日期"))
    assert (alpha.company, beta.company, [one.code for one in rest]) == ("Alpha", "Beta", ["no_name"] * 2)


def test_a_slash_or_a_full_stop_is_a_separator():
    numbers = ["GB/2020/001", "gb.2020.001", "GB 2020 / 2 (續)", "12345.0", "1.04E7", "OLD1/OLD2", "GB-1/GB-2", "GB3/"]
    first, repeated, second, *rest = read(listed(*map(row, numbers)))
    assert (first.number, repeated.code, second.number) == ("GB-2020-001", "repeated", "GB2020-2")
    assert [one.code for one in rest] == ["bad_number"] * 5


def test_models_are_read_from_one_cell_or_from_a_row_each():
    cells = [
        ("OLD1", '"A 1,5\nB、C"'),
        ("OLD1", "D; b"),
        ("OLD2", "詳如附件"),
        ("OLD3", "E(已廢止)"),
        ("OLD4", "F" * 201),
    ]
    rows = [f"{row(number)},{models}" for number, models in cells]
    first, repeated, bare, *rest = read(listed(*rows, headings=f"{HEADINGS},型號"))
    assert (first.models, repeated.code, bare.models) == (("A 1,5", "B", "C", "D"), "repeated", ())
    assert [one.code for one in rest] == ["may_have_ended", "long_models"]
