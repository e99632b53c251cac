"""What is kept of a material so that it can be found: a text to match, and keys for an index."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from accounts.business_numbers import comparable
from emissions.searching.trade_names import SOURCE, kinds_in, trade_names
from emissions.searching.words import is_chinese, joined, pieces, runs, spaced

# Each sign ends a part of the text. The parts run from the best place for a match to the worst.
NAMES_END, CODES_END, COMPANY_END, KINDS_END = "!", "$", "&", "*"
SHORTEST_MENDED = 4  # letters
_LONGEST_KEY = 100
_RULES = "2"  # raise it with any change to what an entry holds


@cache
def edition() -> str:
    """The first key of every entry. One that starts otherwise was made by other rules, or other trade names."""
    return f"@{hashlib.sha256(_RULES.encode() + SOURCE.read_bytes()).hexdigest()[:8]}"


def number_key(number: str) -> str:
    return f"#{joined(comparable(number))[:_LONGEST_KEY]}#"


def whole_key(name: str) -> str:
    return f"={joined(name)[:_LONGEST_KEY]}="


@lru_cache(maxsize=1000)
def slip_keys(word: str) -> frozenset[str]:
    """Two words that are one slip apart share one of these: the word itself, or it without a letter."""
    if is_chinese(word) or not word.isalpha() or not SHORTEST_MENDED <= len(word) <= _LONGEST_KEY // 4:
        return frozenset()
    return frozenset(f"~{word[:place]}{word[place + 1 :]}~" for place in range(len(word) + 1))


def keys_within(word: str) -> list[str]:
    """Those of every entry that holds this joined word."""
    if not word.isascii():
        return pieces(word, min(len(word), 3))
    # Every label number starts alike, so only its end narrows the search.
    return pieces(word[-5:] if word[-5:].isdigit() else word, min(len(word), 3)) if len(word) > 1 else []


@dataclass(frozen=True, kw_only=True)
class Entry:
    names: Sequence[str]
    numbers: Sequence[str]
    category: str
    models: Sequence[str] = ()
    company: Sequence[str] = ()
    business_number: str = ""

    @cached_property
    def _kinds(self) -> tuple[set[str], set[str]]:
        """By its names, and by its category."""
        known = trade_names()
        named = {kind for name in self.names for kind in kinds_in(name)}
        return named, known.with_broader(known.categories.get(self.category, []))

    @cached_property
    def text(self) -> str:
        named, filed = ("".join(sorted(kinds)) for kinds in self._kinds)
        names, company = ("/".join(f" {spaced(one)} " for one in many if one) for many in (self.names, self.company))
        codes = "/".join(joined(code) for code in (*self.numbers, *self.models))
        unspaced = "/".join(joined(name) for name in (*self.names, *self.company) if " " in spaced(name))
        return f"{names}{NAMES_END}{codes}{CODES_END}{company}{COMPANY_END}{named}{KINDS_END}{filed}/{unspaced}"

    @cached_property
    def keys(self) -> str:
        """Separated by spaces. Runs of two and three characters need no spaces between the words that they find."""
        words = [joined(one) for one in (*self.names, *self.numbers, *self.models, *self.company)]
        keys = {run for word in words for size in (2, 3) for run in pieces(word, size)}.union(*self._kinds)
        keys |= {character for character in "".join(words) if not character.isascii()}
        keys |= {number_key(number) for number in (*self.numbers, self.business_number) if joined(number)}
        codes = [model for model in self.models if any(map(str.isdigit, model))]
        keys |= {whole_key(name) for name in (*self.names, *codes) if joined(name)}
        keys |= {key for name in (*self.names, *self.company) for word in runs(name) for key in slip_keys(word)}
        return " ".join([edition(), *sorted(keys)])
