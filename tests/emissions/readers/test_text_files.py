import csv
import io
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emissions.readers import ReadError
from emissions.readers.decoding import CODE_PAGES
from emissions.readers.sheets import read_sheets


def rows_of(content, encoding=""):
    return read_sheets(content.encode() if isinstance(content, str) else content, encoding, [])[0].rows


@pytest.mark.parametrize(
    ("page", "named", "code", "read_as"),
    [
        ("cp950", "big5", b"\x81\x40", "囗"),
        ("cp950", "", b"\x81\x7c", "囗"),
        ("cp950", "", "邨".encode("big5hkscs"), "邨"),
        ("cp932", "shift_jis", b"\xf0\x40", "囗"),
        ("cp932", "", b"\xf0\x40", "囗"),
        ("gbk", "", b"\xaa\xa1", "囗"),
        ("euc_jp", "", b"\xf5\xa1", "囗"),
    ],
)
def test_a_user_defined_character_spoils_only_itself(page, named, code, read_as):
    content = "林".encode(page) + code + "\n時間,濃度 (μg/m3)\n48,5".encode(page)
    assert rows_of(content, named) == [["林" + read_as], ["時間", "濃度 (μg/m3)"], ["48", "5"]]


@pytest.mark.parametrize("page", CODE_PAGES)
@pytest.mark.parametrize("title", ["", "Plain title\n" * 3000], ids=["short", "long"])
def test_micrograms_survive_every_code_page(page, title):
    units = []
    for unit in ("µg", "μg", "㎍"):
        with suppress(UnicodeEncodeError):
            units.append(rows_of(f"{title}Time (h),HCHO ({unit}/m3)\n48,5".encode(page))[-2][1])
    assert {unicodedata.normalize("NFKC", unit) for unit in units} == {"HCHO (μg/m3)"}


def test_the_symbol_typefaces_micro_sign():
    assert rows_of("\uf06dg/m3") == [["µg/m3"]]


def test_broken_utf8_is_not_taken_for_a_code_page():
    with pytest.raises(ReadError, match="not valid UTF-8"):
        rows_of("時間,甲醛,備註\n48,5,空白".encode() + b"\xff")


@pytest.mark.parametrize("line", ["sep=;", '"sep=;"', "\ufeffSEP=;;;"])
def test_a_declared_delimiter(line):
    assert rows_of(f"{line}\r\n1,5,2;ND\r\n") == [[], ["1,5,2", "ND"]]


TITLES = ["Fictional Labs, Ltd.", "Loading 0,4", "Dry; sealed; cut", "Tubes: 1;2;3", "A | B", "No. 1, Sec. 4, 106", ""]
TABLES = [
    [["Time (h)", "HCHO", "TVOC"], ["24", "0,05", "<0,002"], ["48", "0,04", "ND"]],
    [["Time (h)", "HCHO", "Note"], ["24", "0.05", "ok; sealed"], ["48", "0.04", "ok, 2 tubes"]],
    [["Compound", "Result"], ["1,2-dichlorobenzene", "ND"], ["HCHO", "0,04"]],
]


@given(st.lists(st.sampled_from(TITLES), unique=True), st.sampled_from(TABLES[:2]), st.sampled_from(",;\t|"))
def test_the_delimiter_is_the_tables_not_the_titles(titles, table, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(table)
    assert rows_of("".join(f"{title}\n" for title in titles) + text.getvalue())[-3:] == table


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_a_small_table_under_a_long_title_block(table, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(table)
    assert rows_of("Cut, sealed; then weighed, twice\n" * 4000 + text.getvalue())[-3:] == table


@pytest.mark.parametrize(
    "text",
    [
        'a,b\nHCHO,"0.01\nTVOC,5\n',
        'a,b\r24,"0.01\r48,5\r',
        'a,b,c\nHCHO,",0.5\nTVOC,",0.6\n',
        'a,b,c\n24,",0.5\n48,",0.6\n',
    ],
)
def test_a_stray_quotation_mark_swallows_no_row(text):
    with pytest.raises(ReadError, match="Row 2 has an unclosed"):
        rows_of(text)


def test_a_heading_may_span_lines():
    assert rows_of('t,"Conc.\n1,2-DCB"\n48,5')[0] == ["t", "Conc.\n1,2-DCB"]
