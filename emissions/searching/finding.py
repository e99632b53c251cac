"""Settling what a search is for: the words as typed if they find anything, or else the nearest that do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Generic, Protocol, TypeVar

from emissions.searching.entries import Entry
from emissions.searching.queries import Query, Way, exactly, is_code, tidied, understand
from emissions.searching.slips import meant_among, meant_trade_names, mendable_words, ways_to_neighbours

_MOST_GUESSES = 8
Thing = TypeVar("Thing")


class Shelf(Protocol):
    """Somewhere that entries are kept."""

    def has(self, query: Query) -> bool: ...

    def names_meeting(self, ways: Sequence[Way]) -> list[str]:
        """Names of products and companies, from some of the entries that meet any of these."""


@dataclass(frozen=True)
class SmallShelf(Generic[Thing]):
    """Few enough things to be searched in memory."""

    entries: Sequence[tuple[Thing, Entry]]

    def has(self, query: Query) -> bool:
        return any(query.matches(entry) for _thing, entry in self.entries)

    def names_meeting(self, ways: Sequence[Way]) -> list[str]:
        near = [entry for _thing, entry in self.entries if any(way.is_met_by(entry) for way in ways)]
        return [name for entry in near for name in (*entry.names, *entry.company)]

    def ranked(self, query: Query) -> list[tuple[Thing, int]]:
        found = [(thing, query.rank(entry)) for thing, entry in self.entries if query.matches(entry)]
        return sorted(found, key=lambda one: one[1])


@dataclass(frozen=True)
class Reading:
    query: Query
    corrected: str = ""  # what is searched for in place of what was typed; the visitor must be told
    is_part_of_a_code: bool = False  # so what it finds may be another label or model; the visitor must be told


def _guesses(text: str, shelves: Sequence[Shelf]) -> Iterator[str]:
    """A word that finds something by itself was meant."""
    words = list(islice(mendable_words(text), _MOST_GUESSES))
    for word in words:
        if word[0] != text and any(shelf.has(understand(word[0])) for shelf in shelves):
            continue
        before, after = text[: word.start()], text[word.end() :]
        yield from (before + meant + after for meant in meant_trade_names(word[0])[: _MOST_GUESSES // 2])
        if ways := ways_to_neighbours(word[0]):
            names = [name for shelf in shelves for name in shelf.names_meeting(ways)]
            yield from (before + meant + after for meant in meant_among(word[0], names))


def _readings(text: str, shelves: Sequence[Shelf]) -> Iterator[Reading]:
    yield Reading(understand(text))
    yield Reading(understand(text, in_pairs=True))
    for guess in islice(_guesses(text, shelves), _MOST_GUESSES):
        yield Reading(understand(guess), guess)


def read(typed: str, *shelves: Shelf) -> Reading:
    text = tidied(typed)
    if is_code(text):
        query, is_whole = understand(text), any(shelf.has(exactly(text)) for shelf in shelves)
        return Reading(query, is_part_of_a_code=not is_whole and any(shelf.has(query) for shelf in shelves))
    if not any(mendable_words(text)):
        return Reading(understand(text))
    tried = set()
    for reading in _readings(text, shelves):
        if reading.query.terms not in tried and any(shelf.has(reading.query) for shelf in shelves):
            return reading
        tried.add(reading.query.terms)
    return Reading(understand(text))
