import pytest
from hypothesis import given
from hypothesis import strategies as st

from accounts.folding import fold
from accounts.namesakes import are_near, folded


def test_folding_keeps_spaces_and_punctuation():
    assert fold("Ｄvořák-Łódź \u200bSTRAßE 臺") == "dvorak-lodz strasse 台"
    assert fold("臺灣綠建材 裏 峯 衞") == fold("台湾绿建材 裡 峰 衛")
    assert fold("ガ한") == "ガ한"


@given(st.text(st.characters(min_codepoint=0x4E00, max_codepoint=0x9FFF)))
def test_one_chinese_character_gives_one(text):
    assert (len(fold(text)), fold(fold(text))) == (len(text), fold(text))


@pytest.mark.parametrize(
    ("name", "others"),
    [
        (
            "Fictional Boards Ltd",
            "Fictional Boards Ltd.|FICTIONAL BOARDS CO., LIMITED|The Fictional-Boards Company|Ｆictional Boards S.A."
            "|Fіctiоnаl Вoards|Fic\u200btional Boards\u3164 L\u00adtd|FictionaI B0ards|Fíctional Boards GmbH & Co. KG",
        ),
        (
            "臺灣虛構板材股份有限公司",
            "台湾虚构板材有限公司|台灣 虛構板材(股)公司|臺灣虛構板材公司|株式会社臺灣虛構板材",
        ),
        ("一力塗料", "ーカ塗料|一力涂料 Co., Ltd."),
        ("Wood & Stone", "Wood and Stone Inc"),
    ],
)
def test_names_that_read_alike_fold_alike(name, others):
    assert [other for other in others.split("|") if folded(other) != folded(name)] == []


def test_other_names_stay_apart_and_none_folds_to_nothing():
    names = [
        "Fictional Boards",
        "Fictional Paints",
        "聯發建材",
        "連發建材",
        "Limited",
        "Company",
        "有限公司",
        "Cisco",
        "Cis",
    ]
    assert len({folded(name) for name in names} - {""}) == len(names)
    assert folded(" .\u200b") == ""


@pytest.mark.parametrize(
    ("one", "other", "is_near"),
    [
        ("Fictional Boards", "Fictional Board", True),
        ("Fictional Boards", "Fictoinal Boards", True),
        ("Fictional Boards", "New Fictional Boards Taiwan", True),
        ("Modern Boards", "Modem Boards", True),
        ("虛構板材", "虛購板材", True),
        ("虛構股份有限公司", "虛構企業社", True),
        ("Fictional Boards", "Fictional Paints", False),
        ("虛構板材", "假想板材", False),
        ("ABC", "ABC Boards", False),
    ],
)
def test_near_names(one, other, is_near):
    assert are_near(folded(one), folded(other)) == are_near(folded(other), folded(one)) == is_near
