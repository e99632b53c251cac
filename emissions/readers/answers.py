"""The roles that someone has given to parts of a file, now or in a saved layout."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property

from emissions.messages import say
from emissions.readers.errors import Choices, ReadError, excerpt
from emissions.readers.language.labels import Label, Use, label_of
from emissions.readers.language.tokens import NAMES, Kind
from emissions.readers.language.vocabulary import Word
from emissions.readers.marks import Author
from emissions.readers.options import Layout, ReadOptions
from emissions.readers.places import Place
from emissions.readers.sheets import Sheet
from emissions.readers.units import UNITS

ONLY = "only:"  # before a specimen's name, for the column that names several
ABOVE = "above:"  # before a topic, in a layout
_LONGEST_TOPIC = 200
ROLES: Choices = (
    ("result", say("Results for this specimen")),
    ("duplicate", say("A duplicate of the results beside it")),
    ("blank", say("A blank or a standard")),
    ("detection limit", say("Detection limits")),
    ("summary", say("A mean, a pass mark or another summary")),
    ("reported", say("The laboratory's final results")),
    ("time", say("Times since the start")),
    ("compound", say("Names of compounds")),
    ("unit", say("Units")),
    ("qualifier", say("Flags such as < or N.D.")),
    ("heading", say("The headings of a table")),
    ("ignore", say("Leave it out")),
)
UNIT_CHOICES: Choices = (*((symbol, symbol) for symbol, unit in UNITS.items() if unit.quantity), ROLES[-1])
NO_UNIT = say(
    "the unit is missing, or is neither a concentration (mg/m³, µg/m³, ppm, ppb) nor an emission "
    "factor (mg/m²·h, µg/m²·h)."
)
_USES = {
    "blank": Use.BLANK,
    "standard": Use.BLANK,
    "detection limit": Use.DETECTION_LIMIT,
    "summary": Use.SUMMARY,
    "ignore": Use.IGNORED,
}


def digest(texts: list[str]) -> str:
    return hashlib.sha256("\n".join(texts).encode(errors="replace")).hexdigest()[:32]


def choices(*roles: str) -> Choices:
    return tuple((role, dict(ROLES)[role]) for role in roles)


@dataclass(frozen=True)
class Answer:
    text: str
    author: Author = Author.ANSWER
    topic: str = ""  # under which a layout keeps it

    @cached_property
    def role(self) -> str:
        return self.text.strip().lower()

    @property
    def sets_aside(self) -> Use | None:
        return _USES.get(self.role)

    @cached_property
    def label(self) -> Label:
        return label_of("" if self.role == "heading" or self.text.startswith(ONLY) else self.text)

    def overrules(self, label: Label) -> bool:
        """Whether it changes a unit, a time or a compound that the label does give."""
        new = self.over(label)
        pairs = (
            (label.units, new.units),
            (label.compounds, new.compounds),
            (label.time_unit, new.time_unit),
            ([token.value for token in label.times], [token.value for token in new.times]),
        )
        return any(old and old != now for old, now in pairs)

    def over(self, label: Label) -> Label:
        """The label as it should have been. A name, a unit, a time or a confirmation keeps the rest of it."""
        new = self.label
        if self.sets_aside or not new:
            return label
        is_whole = (
            new.unknown or new.use not in (None, Use.RESULT) or (new.says(Word.TIME, Word.DATE) and new.time_unit)
        )
        if is_whole:
            return new
        kept = label.vouched_for()
        if new.name.tokens or new.says(Word.COMPOUND, Word.TIME, Word.UNIT, Word.FLAG) or self.role == "value":
            kept = kept.without(*NAMES, Kind.CODE, Kind.NUMBER)
        if new.units or new.says(Word.TIME, Word.DATE):
            kept = kept.without(Kind.MEASURE, Kind.SCALE, Kind.OTHER_UNIT)
        if new.times or new.time_unit or new.says(Word.REPORTED):
            kept = kept.without(Kind.DURATION, Kind.MOMENT, Kind.TIME_UNIT)
        if new.name.tokens or new.units:
            kept = kept.without(Kind.TIME_UNIT, Word.TIME, Word.DATE)
        return Label(label.text or new.text, (*kept.tokens, *new.tokens))

    def with_each(self, offered: Choices) -> Choices:
        """A place has one answer, so a second question's choices must carry the first."""
        return tuple((role if role in _USES else f"{self.text} {role}", name) for role, name in offered)


class Answers:
    def __init__(self, options: ReadOptions, sheets: list[Sheet]) -> None:
        self.options = options
        self.places = sorted(
            ((self._place(key, sheets), Answer(text)) for key, text in options.roles.items() if text.strip()),
            key=lambda given: (-given[0].size, str(given[0])),
        )
        self.layout = Layout("", "")
        self.learnt: dict[str, str] = {}

    @staticmethod
    def _place(key: str, sheets: list[Sheet]) -> Place:
        names = [sheet.name for sheet in sheets]
        place = Place.parse(key if "!" in key or len(names) != 1 else f"{names[0]}!{key}")
        if place is None or place.sheet not in names:
            message = say(
                "“%(place)s” is not a place in this file. Write a cell, row, column or block as B7, 7, C or A7:D12, "
                "in a workbook after the sheet's name and “!”.",
                place=excerpt(key),
            )
            raise ReadError("bad_place", message)
        return place

    def recognise(self, key: str, name: str) -> None:
        self.layout = next((one for one in self.options.layouts if one.key == key), Layout(key, name))

    def on_sheet(self, sheet: str) -> list[tuple[Place, Answer]]:
        """Largest first, so that a smaller place overrules."""
        return [(place, answer) for place, answer in self.places if place.sheet == sheet]

    def at(self, sheet: str, row: int, column: int) -> Answer | None:
        given = reversed(self.places)
        return next((answer for place, answer in given if place.sheet == sheet and place.holds(row, column)), None)

    def settle(self, topic: str, given: Answer | None) -> Answer | None:
        """The answer given now, or else the layout's. Either way it is kept for the next file."""
        if len(topic) > _LONGEST_TOPIC:
            topic = f"{topic[:_LONGEST_TOPIC]}…:{digest([topic])[:8]}"
        if given is None and topic in self.layout.answers:
            given = Answer(self.layout.answers[topic], Author.LAYOUT)
        if given and not given.text.startswith(ONLY):
            self.learnt[topic] = given.text
        return given and replace(given, topic=topic)

    def allows_above_the_run(self, answer: Answer) -> bool:
        """A layout may set aside values higher than the run's only if they were higher when it was taught."""
        topic = f"{ABOVE}{answer.topic}"
        if answer.topic and (answer.author == Author.ANSWER or topic in self.layout.answers):
            self.learnt[topic] = answer.text
        return answer.author == Author.ANSWER or topic in self.layout.answers

    def option(self, name: str) -> str:
        """A decimal mark or an order of dates, which belong to the layout too."""
        given = getattr(self.options, name)
        answer = self.settle(name, Answer(given) if given else None)
        return answer.text if answer else ""
