"""What typed words ask of an entry, and how well an entry answers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import groupby

from accounts.folding import unmarked
from emissions.searching import entries
from emissions.searching.entries import Entry, keys_within, number_key, whole_key
from emissions.searching.trade_names import kind_called, longest_spans, trade_names, units
from emissions.searching.words import by_script, is_chinese, joined, other_forms, pieces, runs, spaced

# Taiwan's list adds the last kind of case to a number: renewal, addition or change. The label stays the same one.
LAST_CASE = re.compile(r"(?<=\d)(?:\s*[(（]\s*[續增變续变][續增變续变、,，\s]*[)）])+")
MOST_WORDS = 8
_MOST_TERMS = 16
_SHORTEST_CODE = 4
_LINKING_WORDS = {"and", "for", "of", "the", "with"}
NUMBER_RANK, WHOLE_NAME_RANK, BEST_WORDS_RANK = -2, -1, 0


class Place(IntEnum):
    """What it costs a match that a word was found here. The gaps leave room for the two costs of 1."""

    NAME = 0
    CODE = 3
    COMPANY = 6
    SYNONYM = 9
    CATEGORY = 12
    INSIDE_A_WORD = 15


@dataclass(frozen=True)
class Way:
    """One way to meet a term. The keys only narrow the search, unless there are no texts."""

    keys: tuple[str, ...]
    texts: tuple[str, ...] = ()

    def is_met_by(self, entry: Entry) -> bool:
        held, wanted = (entry.text, self.texts) if self.texts else (entry.keys, self.keys)
        return all(one in held for one in wanted)


@dataclass(frozen=True)
class Scale:
    """The cost of the first step whose texts an entry holds, in their order."""

    steps: tuple[tuple[tuple[str, ...], int], ...]
    otherwise: int

    def cost(self, entry: Entry) -> int:
        met = (cost for texts, cost in self.steps if re.search(".*".join(map(re.escape, texts)), entry.text))
        return next(met, self.otherwise)


@dataclass(frozen=True)
class Query:
    """An entry matches if it meets every term in some way. The lowest rank is the best."""

    text: str
    terms: tuple[tuple[Way, ...], ...]
    scales: tuple[Scale, ...]

    @property
    def exact_ranks(self) -> dict[str, int]:
        """By key."""
        return {number_key(self.text): NUMBER_RANK, whole_key(self.text): WHOLE_NAME_RANK}

    def matches(self, entry: Entry) -> bool:
        return bool(self.terms) and all(any(way.is_met_by(entry) for way in term) for term in self.terms)

    def rank(self, entry: Entry) -> int:
        exact = (rank for key, rank in self.exact_ranks.items() if key in entry.keys)
        return next(exact, sum(scale.cost(entry) for scale in self.scales))


def is_code(text: str) -> bool:
    """Shaped like a label number, a business number or a model, with no word beside it."""
    whole = joined(text)
    has_word = any(word.isalpha() and len(word) >= _SHORTEST_CODE for word in text.split())
    return whole.isascii() and len(whole) >= _SHORTEST_CODE and not whole.isalpha() and not has_word


def tidied(typed: str) -> str:
    return " ".join(LAST_CASE.sub("", typed).split()[:MOST_WORDS])


def _holding(*words: str) -> Way:
    return Way(tuple(key for word in words for key in keys_within(word)), words)


def _ends_a_pair(typed: list[str], start: int, end: int) -> bool:
    before = [is_chinese(unit) for unit in ["", "", *typed[:end]][-3:]]
    return end - start == 1 and before == [False, True, True]


def _parts(text: str, *, in_pairs: bool) -> Iterator[tuple[list[str], str]]:
    """The words of each term, with their kind if they are a trade name."""
    words = [part for word in unmarked(text.replace("™", " ")).split() for part in by_script(word)]
    # A gap stands between Chinese words that were typed apart, so that no trade name runs across it.
    typed = [unit for word in words for unit in ([*units(runs(word)), " "] if is_chinese(joined(word)) else [word])]
    parts = [joined(unit) or unit for unit in typed]
    at = 0
    # Two characters that end in 漆 are one word, such as 烤漆.
    named = [span for span in longest_spans(parts) if not _ends_a_pair(typed, span[0], span[1])]
    for start, end, kind in [*named, (len(parts), len(parts), "")]:
        for chinese, group in groupby(typed[at:start], is_chinese):
            rest = ("" if chinese else " ").join(group).split()
            if chinese and in_pairs and len(rest[0]) > 3:
                rest = list(dict.fromkeys([*pieces(rest[0], 2)[::2], rest[0][-2:]]))
            yield from (([word], "") for word in rest)
        if kind:
            # The 膠 of 地板膠 is a glue, or follows 板. It is not the 膠 of 橡膠.
            is_ending = end - start == 1 and start > 0 and all(map(is_chinese, typed[start - 1 : end]))
            yield spaced(" ".join(typed[start - is_ending : end])).split(), kind
        at = end


def _described(name: str) -> list[Way]:
    """防水漆 is also any 漆 that is 防水, with other words between."""
    for cut in range(2, len(name) if is_chinese(name) else 0):
        if kind := kind_called(name[cut:]):
            return [_holding(name[:cut], name[cut:]), _holding(name[:cut], kind)]
    return []


def _term(words: list[str], kind: str) -> tuple[Way, ...]:
    plain = [joined(word) for word in words]
    ways = [_holding(*plain)]
    if kind:
        ways += [_holding(kind), *_described("".join(plain))]
    elif len(plain[0]) >= _SHORTEST_CODE and any(map(str.isdigit, plain[0])):
        ways.append(Way((number_key(plain[0]),)))
    if words[0].isalpha() and len(words) == 1:
        ways += [Way(tuple(keys_within(form)), (f" {form} ",)) for form in other_forms(plain[0])]
    return tuple(ways)


def _scales(words: list[str], kind: str) -> Iterator[Scale]:
    phrase = spaced(" ".join(words))
    forms = [phrase] if is_chinese(phrase) else [f" {phrase}", *(f" {form} " for form in other_forms(phrase))]
    steps: list[tuple[tuple[str, ...], int]] = [((form, entries.NAMES_END), Place.NAME) for form in forms]
    steps.append(((entries.NAMES_END, joined(phrase), entries.CODES_END), Place.CODE))
    steps += [((form, entries.COMPANY_END), Place.COMPANY) for form in forms]
    if kind:
        steps += [((kind, entries.KINDS_END), Place.SYNONYM), ((kind,), Place.CATEGORY)]
    yield Scale(tuple(steps), Place.INSIDE_A_WORD)
    if any(kind in kinds for kinds in trade_names().categories.values()):
        yield Scale((((entries.KINDS_END, kind), 0),), 1)  # for 地板, a floor comes before a glue for floors


def exactly(code: str) -> Query:
    """A whole number or model, or one that stands by itself in a name."""
    in_a_name = Way(tuple(keys_within(joined(code))), (f" {spaced(code)} ",))
    return Query(code, ((Way((number_key(code),)), Way((whole_key(code),)), in_a_name),), ())


def understand(text: str, *, in_pairs: bool = False) -> Query:
    """Chinese words are mostly pairs, and are typed with no space between company and product: hence `in_pairs`."""
    if is_code(text):
        ways = (_holding(*filter(None, map(joined, text.split()))), Way((number_key(text),)))
        return Query(text, (ways,), tuple(_scales([text], "")))
    parts = list(_parts(text, in_pairs=in_pairs))
    parts = [part for part in parts if part[0][0].lower() not in _LINKING_WORDS] or parts
    terms = tuple(dict.fromkeys(_term(*part) for part in parts))
    if len(terms) > _MOST_TERMS:
        return Query(text, ((_holding(joined(text)),),), ())
    scales = list(dict.fromkeys(scale for part in parts for scale in _scales(*part)))
    if len(parts) > 1:
        scales.append(Scale((((spaced(text), entries.NAMES_END), 0),), 1))  # the words together, as typed
    return Query(text, terms, tuple(scales))
