import re

import pytest
from django.utils import translation

from emissions.compounds import COMPOUNDS, TVOC
from emissions.exports.pdf import Document
from emissions.messages import Message
from emissions.typography import filled, in_a_list
from tests.emissions.factories import analyse_abri, analyse_text

HAN = "[\u4e00-\u9fff]"
ENGLISH_NAME = "|".join(re.escape(key) for key in COMPOUNDS if key != TVOC)
FAULT = re.compile(rf"(?<!（)(?:{ENGLISH_NAME})|, |{HAN}[A-Za-z0-9]|[A-Za-z0-9]{HAN}|[{HAN[1:-1]}）] {HAN}")
SERIES = {
    "too few samples": {48: 0.01},
    "zeros": dict.fromkeys(range(2, 49, 2), 0),
    "a drop": {time: 0.5 if time < 48 else 0.01 for time in range(2, 49, 2)},
    "a jump": {time: 0.02 if time < 20 else 20 for time in range(2, 49, 2)},
    "a gap": {2: 0.07, 4: 0.066, 6: 0.065, 48: 0.063},
}


def results():
    yield from (analyse_abri(code, "as-printed") for code in ("93-R1-02", "94-GR-03", "94-M1-02"))
    for samples in SERIES.values():
        rows = "".join(f"{time},{value},{value},{value}\n" for time, value in samples.items())
        yield analyse_text(f"Time (h),HCHO (mg/m3),toluene (mg/m3),benzene (mg/m3)\n{rows}")


def test_findings_and_reasons_name_compounds_and_list_them_in_chinese():
    found, messages = set(), []
    for result in results():
        found |= {finding.code for finding in result.findings}
        messages += [result.reason, *(one.reason for one in result.analytes.values())]
        messages += [finding.message for finding in result.findings]
    assert len(found) >= 12
    assert any("toluene, benzene" in str(message) for message in messages)
    with translation.override("zh-hant"):
        assert [text for text in map(str, messages) if FAULT.search(text)] == []


@pytest.mark.parametrize(
    ("template", "values", "chinese"),
    [
        (
            "Samples were put in order of time: %(names)s.",
            {"names": "HCHO, m,p-xylene, Hexanal"},
            "：甲醛、間,對-二甲苯、Hexanal。",
        ),
        (
            "The blank is over what the method allows a chamber: %(values)s.",
            {"values": "toluene 3.1 µg/m³"},
            "：甲苯 3.1 µg/m³。",
        ),
        ("Sheets not read: %(names)s.", {"names": "toluene, Run (1, old)"}, "：toluene、Run (1, old)。"),
        (
            "“%(name)s” is not the name of a compound that is known here. What is it?",
            {"name": "benzene"},
            "「benzene」",
        ),
        (
            "Some labels go to companies whose claim already has consent: %(names)s.",
            {"names": "A Co., Ltd., B"},
            "：A Co., Ltd.、B。",
        ),
    ],
)
def test_stored_values_are_translated_when_read_unless_they_quote_the_file(template, values, chinese):
    stored = Message(template, values)
    with translation.override("zh-hant"):
        assert chinese in str(stored)
    assert str(stored) == template % values


def test_a_space_stands_between_chinese_and_latin_and_nowhere_else():
    with translation.override("zh-hant"):
        assert filled("%(who)s核准%(what)s。", who="Ann Lee", what="Boards Ltd.") == "Ann Lee 核准 Boards Ltd.。"
        assert filled("%(who)s 核准 %(what)s 的案件", who="範例", what="乳膠漆A") == "範例核准乳膠漆A 的案件"
        assert filled("%(a)s%(b)s，100 %%", a="TVOC", b="檢量線") == "TVOC 檢量線，100 %"
        assert in_a_list([1, 2]) == "1、2"
    assert (filled("%(a)s%(b)s", a="A", b="板"), in_a_list([1, 2])) == ("A板", "1, 2")


@pytest.mark.django_db
def test_western_marks_in_a_pdf_are_not_a_chinese_character_wide():
    pdf = Document("")
    whole = pdf.get_string_width("板")
    assert [mark for mark in "‘’“”·…±≤≥×÷" if pdf.get_string_width(mark) > 0.85 * whole] == []
    assert {pdf.get_string_width(mark) for mark in "，。「」"} == {whole}
