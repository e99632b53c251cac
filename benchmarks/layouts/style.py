"""One laboratory's habits. Each is drawn when first needed, then kept for the file and named among its features."""

import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from random import Random

WORDS = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
LANGUAGES = {"en": 35, "zh-Hant": 35, "zh-Hans": 12, "ja": 18}  # in the order of words.toml
SYLLABLES = {
    "en": ("vor", "lek", "zan", "tiv", "qua", "mub", "osk", "rel", "dwi", "fen"),
    "zh-Hant": "霽岫綸珩翊穠蘅嶼",
    "zh-Hans": "霁岫纶珩翊秾蘅屿",
    "ja": "ヌゾペギムヘヨザ",
}


class Style:
    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self._habits: dict[str, str | bool] = {}
        self._words: dict[str, str] = {}
        self.language = self.pick("language", LANGUAGES)
        self.is_workbook = self.pick("format", {"text": 70, "xlsx": 30}) == "xlsx"
        self.decimal_mark = "," if self.language == "en" and self.has("decimal comma", 0.35) else "."

    @property
    def features(self) -> frozenset[str]:
        return frozenset(name if kept is True else f"{name}: {kept}" for name, kept in self._habits.items() if kept)

    def weighted(self, weights: Mapping[str, float]) -> str:
        return self.rng.choices(list(weights), list(weights.values()))[0]

    def pick(self, habit: str, weights: Mapping[str, float]) -> str:
        if habit not in self._habits:
            self._habits[habit] = self.weighted(weights)
        return str(self._habits[habit])

    def has(self, habit: str, chance: float) -> bool:
        if habit not in self._habits:
            self._habits[habit] = self.rng.random() < chance
        return bool(self._habits[habit])

    def fix(self, habit: str, kept: str | bool = True) -> None:
        self._habits[habit] = kept

    def wordings(self, key: str) -> list[str]:
        entry = WORDS[key]
        return (entry if isinstance(entry, str) else entry[list(LANGUAGES).index(self.language)]).split("|")

    def say(self, key: str) -> str:
        if key not in self._words:
            self._words[key] = self.rng.choice(self.wordings(key))
        return self._words[key]

    def made_up_word(self) -> str:
        return "".join(self.rng.sample(SYLLABLES[self.language], 3)).capitalize()

    def number(self, amount: Decimal) -> str:
        return f"{amount:f}".replace(".", self.decimal_mark)

    def bracketed(self, name: str, addition: str) -> str:
        if not (name and addition):
            return name or addition
        western = self.language == "en"
        forms = {"a (b)": 6, "a(b)": 2, "a [b]": 2 if western else 0.5, "a（b）": 0 if western else 3}
        before, after = self.pick("brackets", forms)[1:].split("b")
        return f"{name}{before}{addition}{after}"

    def unit(self, unit: str) -> str:
        if self.has("plain units", 0.5):
            unit = unit.replace("³", "3").replace("²", "2")
        if "µ" in unit:
            unit = unit.replace("µ", self.pick("micro", {"µ": 4, "μ": 4, "u": 2}))
        if "·h" in unit:
            mass, area = unit.removesuffix("·h").split("/")
            form = self.pick("rate unit", {"/m·h": 4, "/m/h": 2, "/(m·h)": 3, "/m·hr": 1, "/m h": 1})
            return mass + form.replace("m", area)
        return unit
