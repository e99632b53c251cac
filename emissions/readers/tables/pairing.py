"""Which columns of units, flags, limits and duplicates belong to which column of results."""

from bisect import bisect_left
from collections import Counter

from emissions.readers.language.labels import Label, Use
from emissions.readers.language.tokens import Kind
from emissions.readers.language.values import Flag, flag_of
from emissions.readers.language.vocabulary import Word
from emissions.readers.numbers import plain
from emissions.readers.tables.fields import Field, Holds
from emissions.readers.tables.table import Table


class Pairing:
    """A column that does not name its compound or its unit takes them from the column that it belongs to."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.results = [one for one in table.results if not one.is_empty]
        self.named = [one for one in self.results if one.label.compounds or one.label.is_other_chemical]
        self.unclear: list[Field] = []
        unitless = [one for one in self.results if not one.label.units]
        self.units = self._pair(Holds.UNIT, unitless or self.results)
        self.only_units = next(iter(self.units.values())) if len(set(self.units.values())) == 1 else None
        self.flags = self._pair(Holds.FLAG, table.results)
        if table.having(Holds.NAME):
            self._lend_units()
        elif self.named:
            self._name_limits()
            self._name_followers()

    def _pair(self, holds: Holds, results: list[Field]) -> dict[Field, Field]:
        paired: dict[Field, Field] = {}
        for companion, owned in _owners(self.table.having(holds), results).items():
            is_flags = holds == Holds.FLAG
            if companion.is_empty or (is_flags and {*map(flag_of, companion.cells.values())} == {Flag.DETECTED}):
                continue
            # A lone flag among several compounds could hide a detected value of the wrong one.
            is_vague = is_flags and len({(one.label.compound, tuple(one.label.times)) for one in owned}) > 1
            if not owned or is_vague or any(one in paired for one in owned):
                self.unclear.append(companion)
            else:
                paired |= dict.fromkeys(owned, companion)
        return paired

    def _name_limits(self) -> None:
        limits = [one for one in self.table.fields if one.use == Use.DETECTION_LIMIT and not one.label.compounds]
        for is_loq in (False, True):
            alike = [one for one in limits if one.label.says(Word.LOQ) == is_loq]
            for limit, owned in _owners(alike, self.named).items():
                if len(owned) == 1:
                    limit.label = owned[0].label.name + limit.label

    def _name_followers(self) -> None:
        """`HCHO, Duplicate, TVOC, Duplicate`. A lone one after the last of several compounds could be anyone's."""
        named = set(self.named)
        followers = [one for one in self.results if one not in named and not one.label.unknown]
        alike = Counter(one.label.words for one in followers)
        are_several = len({one.label.compound for one in self.named}) > 1
        for one in followers:
            before = _nearest_before(one, self.named)
            is_vague = before is self.named[-1] and are_several and alike[one.label.words] == 1
            if before and (one.answer or not is_vague):
                unit = () if one.label.units or one.label.quantity else before.label.of(Kind.MEASURE, Kind.SCALE)
                one.label = before.label.name + Label(one.label.text, (*unit, *one.label.tokens))
                if before in self.units:
                    self.units.setdefault(one, self.units[before])
            elif one.use == Use.MEAN:
                one.use = Use.SUMMARY

    def _lend_units(self) -> None:
        """`48 h (mg/m³), Duplicate`: the duplicate has that unit, and that time."""
        with_units = [one for one in self.results if one.label.units]
        for one in self.results:
            is_bare = not (one.label.units or one in self.units)
            if is_bare and one.label.says(Word.REPLICATE, Word.MEAN) and (before := _nearest_before(one, with_units)):
                lent = before.label.of(Kind.MEASURE, Kind.SCALE)
                one.label = Label(one.label.text, (*lent, *one.label.tokens))
        timed = [one for one in self.results if one.label.times]
        for one in self.results:
            if not one.label.times and one.label.says(Word.REPLICATE) and (before := _nearest_before(one, timed)):
                one.label = Label(one.label.text, (*before.label.times, *one.label.tokens))


def _owners(companions: list[Field], results: list[Field]) -> dict[Field, list[Field]]:
    """A lone companion at the edge is everyone's. Otherwise they all stand before their results, or all after."""
    if not (companions and results):
        return {}
    positions = [result.position for result in results]
    are_before = companions[0].position < positions[0]
    found = {}
    for companion in companions:
        after = bisect_left(positions, companion.position)
        if _is_prefix(companion) and positions[after : after + 1] == [companion.position + 1]:
            found[companion] = results[after : after + 1]
        elif len(results) == 1 or (len(companions) == 1 and after in (0, len(results))):
            found[companion] = results
        else:
            found[companion] = results[after : after + 1] if are_before else results[max(after - 1, 0) : after]
    return found


def _is_prefix(companion: Field) -> bool:
    return not companion.label and companion.mostly(lambda cell: plain(str(cell)) in ("<", ">"))


def _nearest_before(column: Field, results: list[Field]) -> Field | None:
    index = bisect_left(results, column.position, key=lambda result: result.position)
    return results[index - 1] if index else None
