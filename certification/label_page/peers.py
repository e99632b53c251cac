"""Where a label stands among the valid, measured labels of its category."""

import time
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from certification.models import Certificate

# A small category is read afresh. In a large one, a few minutes' changes cannot move a label far.
LARGE = 200
REMEMBERED_S = 300
_FEWEST_FOR_MOST = 4


@dataclass
class _Rates:
    """Each in order. A non-detect stands at its limit in `stated`, and is not in `detected`."""

    stated: list[float] = field(default_factory=list)
    detected: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class _Peers:
    read_at: float
    label_ids: frozenset[int]
    hcho: _Rates
    tvoc: dict[str, _Rates]  # by what the test summed


_remembered: dict[str, _Peers] = {}


def _read(category: str) -> _Peers:
    labels = Certificate.objects.valid().measured().filter(category=category)
    columns = ("pk", "hcho_rate", "hcho_is_limit", "tvoc_rate", "tvoc_is_limit", "analysis__test__tvoc_definition")
    rows = list(labels.values_list(*columns))
    hcho, tvoc = _Rates(), defaultdict[str, _Rates](_Rates)
    for _pk, hcho_rate, hcho_is_limit, tvoc_rate, tvoc_is_limit, summed in rows:
        for rates, rate, is_limit in ((hcho, hcho_rate, hcho_is_limit), (tvoc[summed], tvoc_rate, tvoc_is_limit)):
            rates.stated.append(rate or 0)
            if not is_limit:
                rates.detected.append(rate or 0)
    for rates in (hcho, *tvoc.values()):
        rates.stated.sort()
        rates.detected.sort()
    return _Peers(time.monotonic(), frozenset(row[0] for row in rows), hcho, dict(tvoc))


def _peers_in(category: str) -> _Peers:
    peers = _remembered.get(category)
    if peers is None or time.monotonic() - peers.read_at > REMEMBERED_S:
        peers = _read(category)
        if len(peers.label_ids) >= LARGE:
            _remembered[category] = peers
    return peers


def standing_in_category(label: Certificate) -> dict[str, int]:
    """Its rank by the stated rates, where 1 emits least. Empty if it has no rates."""
    if label.hcho_rate is None or label.tvoc_rate is None:
        return {}
    peers = _peers_in(label.category)
    return {
        "labels": len(peers.label_ids) + (label.pk not in peers.label_ids),
        "hcho_rank": 1 + bisect_left(peers.hcho.stated, label.hcho_rate),
        "tvoc_rank": 1 + sum(bisect_left(rates.stated, label.tvoc_rate) for rates in peers.tvoc.values()),
    }


@dataclass(frozen=True)
class Place:
    """Of the other labels, how many surely emit more and less. The rest tie, or hide under a detection limit."""

    others: int
    more: int
    less: int

    @property
    def sentence(self) -> str:
        if not self.others:
            return _("No other valid label of its kind has a comparable test.")
        if self.more == self.others:
            text = _("The lowest of %(labels)s comparable labels of its kind.")
        elif self.less == self.others:
            text = _("The highest of %(labels)s comparable labels of its kind.")
        else:
            text = _("Of %(labels)s comparable labels of its kind, it is lower than %(more)s and higher than %(less)s.")
        return text % {"labels": self.others + 1, "more": self.more, "less": self.less}

    @property
    def side(self) -> str:
        """lower or higher than most, or "" if neither or if they are too few."""
        if self.others < _FEWEST_FOR_MOST:
            return ""
        return "lower" if 2 * self.more > self.others else "higher" if 2 * self.less > self.others else ""


def places_of(label: Certificate, tvoc_definition: str) -> list[Place]:
    """For formaldehyde, and for TVOC among the tests that summed the same compounds."""
    peers = _peers_in(label.category)
    is_counted = label.pk in peers.label_ids

    def place(rates: _Rates, rate: float, is_limit: bool) -> Place:
        more = len(rates.detected) - bisect_right(rates.detected, rate)
        less = 0 if is_limit else bisect_left(rates.stated, rate)
        return Place(max(len(rates.stated) - is_counted, more + less), more, less)

    return [
        place(peers.hcho, label.hcho_rate or 0, label.hcho_is_limit),
        place(peers.tvoc.get(tvoc_definition, _Rates()), label.tvoc_rate or 0, label.tvoc_is_limit),
    ]
