"""The kinds of material that names speak of, read from trade_names.txt."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate, chain
from pathlib import Path

from emissions.searching.words import is_chinese, joined, runs, singulars

SOURCE = Path(__file__).with_suffix(".txt")
_FIRST_SIGN = 0xE000  # Unicode's private characters are not letters, so no typed word can hold one


@dataclass
class TradeNames:
    """A kind is held as one character, its sign."""

    kinds: dict[str, str] = field(default_factory=dict)  # by joined name
    written: dict[str, str] = field(default_factory=dict)  # by joined name
    beginnings: set[str] = field(default_factory=set)  # of joined names
    broader: dict[str, list[str]] = field(default_factory=dict)
    categories: dict[str, list[str]] = field(default_factory=dict)

    def with_broader(self, kinds: Sequence[str]) -> set[str]:
        return {each for kind in kinds for each in (kind, *self.with_broader(self.broader[kind]))}


def _listed(text: str) -> list[str]:
    return [one.strip() for one in text.split(",") if one.strip()]


@cache
def trade_names() -> TradeNames:
    lines = [line.split(":") for line in SOURCE.read_text(encoding="utf-8").splitlines() if line and line[0] != "#"]
    signs = {head.partition("<")[0].strip(): chr(_FIRST_SIGN + place) for place, (head, _names) in enumerate(lines)}
    found = TradeNames()
    for head, names in lines:
        key, _sign, broader = map(str.strip, head.partition("<"))
        if key.startswith("@"):
            found.categories[key[1:]] = [signs[one] for one in _listed(names)]
            continue
        found.broader[signs[key]] = [signs[one] for one in _listed(broader)]
        for name in _listed(names):
            if found.kinds.setdefault(joined(name), signs[key]) != signs[key]:
                raise ValueError(f"{SOURCE.name} gives {name} to two kinds.")
            found.written.setdefault(joined(name), name)
    found.beginnings = {name[:end] for name in found.kinds for end in range(1, len(name) + 1)}
    return found


def kind_called(name: str) -> str:
    """Of a joined name, or of its plural. Empty if it is no trade name."""
    kinds = trade_names().kinds
    return kinds.get(name) or next((kinds[form] for form in singulars(name) if form in kinds), "")


def units(words: Sequence[str]) -> list[str]:
    """Whole words, but single Chinese characters."""
    return [unit for word in words for unit in (word if is_chinese(word) else [word])]


def spans(parts: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """Start, end and kind of each trade name among some units.

    One Chinese character names a thing only at the end: 漆 does in 木器漆, but not in 烤漆鋼板.
    """
    beginnings = trade_names().beginnings
    for start in range(len(parts)):
        for end in range(start + 1, len(parts) + 1):
            name = "".join(parts[start:end])
            if (kind := kind_called(name)) and (len(name) > 1 or not is_chinese("".join(parts[end : end + 1]))):
                yield start, end, kind
            if name not in beginnings:
                break


def longest_spans(parts: Sequence[str]) -> list[tuple[int, int, str]]:
    """Those that do not overlap, in order. Of two as long, the later wins, as a name ends in what the thing is."""
    chosen: list[tuple[int, int, str]] = []
    for start, end, kind in sorted(spans(parts), key=lambda span: (span[0] - span[1], -span[0])):
        if all(end <= other[0] or start >= other[1] for other in chosen):
            chosen.append((start, end, kind))
    return sorted(chosen)


def kinds_in(name: str) -> set[str]:
    """With their broader kinds. A name inside a longer one does not count: 塑合板 is no 合板."""
    words = [units([word]) for word in runs(name)]
    parts, ends = list(chain(*words)), accumulate(map(len, words))
    found = {*spans(parts), *((end - 1, end, kind) for end in ends if (kind := kind_called(parts[end - 1])))}
    outermost = [
        kind
        for start, end, kind in found
        if not any(first <= start and end <= last and last - first > end - start for first, last, _kind in found)
    ]
    return trade_names().with_broader(outermost)
