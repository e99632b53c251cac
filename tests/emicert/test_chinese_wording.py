"""Holds the catalogues to the glossary and the rules of punctuation in docs/contributing.md."""

import re
from importlib.resources import files

import polib
import pytest

from emicert.translations.catalogues import catalogues
from tests.servers.processes import ROOT

HAN = "[\u4e00-\u9fff]"
WIDE = "[\u3000-\u303f\uff01-\uff60]"


@pytest.fixture(scope="module")
def entries():
    found = [entry for catalogue in catalogues(ROOT / "locale/zh_Hant") for entry in catalogue]
    return {entry.msgid: entry.msgstr or entry.msgstr_plural[0] for entry in found}


def rejected_terms():
    glossary = (ROOT / "docs/contributing.md").read_text(encoding="utf-8").partition("| English | write | not |")[2]
    rows = [line.split("|") for line in glossary.partition("\n\n")[0].splitlines()[2:]]
    return [term for row in rows for term in re.findall(f"{HAN}+", row[3])]


def test_no_translation_uses_a_term_that_the_glossary_rejects(entries):
    rejected = rejected_terms()
    assert {"區間帶", "申請人", "輪到"} <= set(rejected)
    assert [(term, text) for text in entries.values() for term in rejected if term in text] == []


def test_chinese_is_spaced_from_latin_and_has_its_own_punctuation(entries):
    fault = re.compile(rf"{HAN}[A-Za-z0-9]|[A-Za-z0-9]{HAN}|{HAN}[;:?!]|{HAN}, |{HAN} {HAN}|[“”]")
    assert [text for text in entries.values() if fault.search(re.sub(r"%\(\w+\)[sd]", "□", text))] == [
        # Examples of what to type.
        entries["One a line, with its CAS number, as in “Hexanal; 66-25-1”. You can paste the two columns."]
    ]


def test_english_has_no_chinese_punctuation(entries):
    templates = [path.read_text(encoding="utf-8") for path in (ROOT / "templates").rglob("*") if path.is_file()]
    lines = [*entries, *(line for text in templates for line in text.splitlines())]
    assert [line for line in lines if re.search(WIDE, line) and 'lang="zh' not in line] == []


def test_each_reworded_sentence_is_still_one_of_its_librarys():
    folders = (files("allauth"), files("django") / "conf", files("django") / "contrib/auth")
    theirs = [polib.mofile(str(folder / "locale/zh_Hant/LC_MESSAGES/django.mo")) for folder in folders]
    known = {entry.msgid for catalogue in theirs for entry in catalogue}
    ours = polib.pofile(str(ROOT / "locale/zh_Hant/libraries.po"))
    assert [entry.msgid for entry in ours if entry.msgid not in known] == []
