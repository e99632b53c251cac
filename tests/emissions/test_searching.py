import random

import pytest

from emissions.models import Category
from emissions.searching.entries import Entry, slip_keys
from emissions.searching.finding import SmallShelf, read
from emissions.searching.slips import is_one_slip
from emissions.searching.trade_names import trade_names


def entry(name, category="other", number="T-1", **more):
    return name, Entry(names=(name,), numbers=(number,), category=category, **more)


SHELF = SmallShelf(
    [
        entry("水性乳膠漆", "paint", company=("彩虹虛構公司", "Rainbow Fictional")),
        entry("晴空系列", "paint"),
        entry("烤漆鋼板"),
        entry("普通合板", number="GBM0104194", business_number="04595257"),
        entry("塑合板", models=("ZX-90", "ABCD")),
        entry("矽酸鈣板", "ceiling"),
        entry("Café™ oak shelf", "furniture"),
        entry("Indoor accessories"),
        entry("Fire door", "door_window"),
        entry("地板接著劑", "adhesive"),
        entry("超耐磨橡木地板", "flooring"),
    ]
)


def search(typed):
    reading = read(typed, SHELF)
    return [name for name, _rank in SHELF.ranked(reading.query)], reading.corrected


@pytest.mark.parametrize(
    ("queries", "names"),
    [
        ("乳胶漆|latex paints|EMULSION|彩虹乳膠漆|彩虹水性|water-based paint|rainbow 油漆", ["水性乳膠漆"]),
        ("油漆|涂料|paints", ["水性乳膠漆", "晴空系列"]),
        ("夾板|胶合板|plywood|GBM0104194(續)|gbm 0104194 （续）|0459-5257|TW 04595257|04595257 合板", ["普通合板"]),
        ("天花板|ceilings|硅酸钙板|calcium silicate boards", ["矽酸鈣板"]),
        ("cafe|CAFÉS|shelves|家具", ["Café™ oak shelf"]),
        ("accessory", ["Indoor accessories"]),
        ("door", ["Fire door", "Indoor accessories"]),
        ("地板", ["超耐磨橡木地板", "地板接著劑"]),
        ("地板膠|glue for 地板", ["地板接著劑"]),
        ("烤漆", ["烤漆鋼板"]),
        ("超耐磨地板|oak flooring", ["超耐磨橡木地板"]),
        ("zx90|ZX 90|chipboard", ["塑合板"]),
        ("水泥漆|橡木地磚|鋼板漆|板地|%|_|\x00|\ue000|()", []),
        ("GBM0104195|GBM0101494|GMB0104194|04595258|4595257|ZX-09|ZY-90|ABCE|ABCDS|型號zx09", []),
    ],
)
def test_what_is_found_as_typed(queries, names):
    assert {query: search(query) for query in queries.split("|")} == dict.fromkeys(queries.split("|"), (names, ""))


def test_one_slip_is_forgiven_and_told():
    meant = {"plywod": "plywood", "plywoood": "plywood", "plyvood": "plywood", "pylwood": "plywood"}
    meant |= {
        "矽酸蓋板": "矽酸鈣板",
        "水性乳交漆": "水性乳膠漆",
        "晴控系列": "晴空系列",
        "rianbow paint": "rainbow paint",
    }
    assert {typed: search(typed) for typed in meant} == {typed: (search(one)[0], one) for typed, one in meant.items()}
    assert all(search(one)[0] for one in meant.values())
    assert [search(typed) for typed in ("plwod", "oek", "合版", "rianbow piant")] == [([], "")] * 4


def test_part_of_a_number_or_model_is_told():
    told = {
        "GBM010419": True,
        "BM0104194": True,
        "ZX-90": False,
        "GBM0104194(續)": False,
        "0104194": True,
        "合板": False,
    }
    assert {typed: read(typed, SHELF).is_part_of_a_code for typed in told} == told


def test_slips_are_those_that_can_be_made_and_share_a_key():
    draw = random.Random(1)
    for _turn in range(300):
        word, other = ("".join(draw.choices("ab", k=draw.randint(4, 6))) for _ in range(2))
        cuts = [(word[:at], word[at:]) for at in range(len(word) + 1)]
        made = {start + new + rest for start, end in cuts for new in ("", "a", "b") for rest in (end, end[1:])}
        made = (made | {start + end[1::-1] + end[2:] for start, end in cuts}) - {word}
        assert is_one_slip(word, other) == (other in made)
        assert all(slip_keys(word) & slip_keys(one) for one in made if len(one) > 3)


def test_a_long_query_is_understood_in_few_terms():
    for typed in ("地板漆" * 66, "a b c d e f g h i", "木1" * 100, "plywod " * 28):
        assert len(read(typed, SHELF).query.terms) <= 16


def test_every_trade_name_finds_itself_and_its_broader_kinds_find_it():
    known = trade_names()
    assert known.categories.keys() == set(Category.values) - {"other"}
    names = {kind: known.written[name] for name, kind in known.kinds.items()}
    for name, kind in known.kinds.items():
        shelf = SmallShelf([entry(known.written[name])])
        for asked in known.with_broader([kind]):
            reading = read(names[asked], shelf)
            assert shelf.has(reading.query) and not reading.corrected, (name, names[asked])
