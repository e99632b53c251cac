"""The account of one reading: each cell's role, the open questions, and what was noticed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from emissions.findings import OPEN_QUESTION, Finding, Severity
from emissions.messages import Message, say
from emissions.readers.answers import Answers
from emissions.readers.errors import Choices, Question, ReadError, excerpt
from emissions.readers.limits import MAX_QUESTIONS
from emissions.readers.marks import Mark, MarkedSheet, Role
from emissions.readers.places import Place, letters
from emissions.readers.sheets import Sheet

_UNSURE = Mark(Role.UNSURE)


@dataclass(frozen=True)
class Doubt:
    """`cell` is where to look, and `place` what an answer is about.

    A doubt with `time_h` is about that sample alone, and is let go if the sample is too early to decide anything.
    One that `only_bars` leaves no doubt of what the samples are, so the run is read, but cannot pass while it is open.
    """

    code: str
    cause: Message
    cell: Place
    place: Place
    choices: Choices = ()
    heading: str = ""
    option: str = "roles"
    time_h: float | None = None
    only_bars: bool = False

    @classmethod
    def of(cls, error: ReadError, cell: Place, place: Place, choices: Choices, heading: str = "") -> "Doubt":
        doubt = cls(error.code, error.message, cell, place, choices, heading)
        return replace(doubt, option=error.question.option, choices=error.question.choices) if error.question else doubt

    def message(self) -> Message:
        column = letters(self.cell.left) + (f" ({excerpt(self.heading)})" if self.heading else "")
        message = say(
            "Row %(row)s, column %(column)s: %(cause)s", row=self.cell.top + 1, column=column, cause=self.cause
        )
        if self.cell.sheet:
            message = say("Sheet “%(sheet)s”. %(problem)s", sheet=excerpt(self.cell.sheet), problem=message)
        return message

    def question(self) -> Question:
        return Question(self.option, self.choices, self.place, self.code, self.message(), self.cell)


class Ledger:
    def __init__(self, sheets: list[Sheet], answers: Answers, findings: list[Finding]) -> None:
        self.answers, self.findings = answers, findings
        self.sheets = {sheet.name: MarkedSheet(sheet, [[None] * len(row) for row in sheet.rows]) for sheet in sheets}
        self.overruled: list[Place] = []  # labels whose unit, time or compound an answer has changed
        self.left_out: list[Place] = []  # by an answer
        self.doubts: dict[object, Doubt] = {}

    def is_shown(self, sheet: str) -> bool:
        """Not hidden, or asked for by name."""
        is_vouched = any(place == Place(sheet) for place, _ in self.answers.places)
        return not self.sheets[sheet].sheet.is_hidden or self.answers.options.sheet == sheet or is_vouched

    def mark(self, sheet: str, row: int, column: int, mark: Mark) -> None:
        marked = self.sheets[sheet]
        if column < len(marked.marks[row]) and marked.sheet.rows[row][column] != "":
            marked.marks[row][column] = mark

    def mark_all(self, place: Place, mark: Mark) -> None:
        for row, column in self.filled(place):
            self.mark(place.sheet, row, column, mark)

    def filled(self, place: Place) -> Iterator[tuple[int, int]]:
        for row, cells in enumerate(self.sheets[place.sheet].sheet.rows[place.top : place.bottom + 1], place.top):
            yield from (
                (row, c) for c, cell in enumerate(cells[place.left : place.right + 1], place.left) if cell != ""
            )

    def note(self, code: str, severity: Severity, message: Message) -> None:
        self.findings.append(Finding(code, severity, message))

    def ask(self, doubt: Doubt) -> None:
        """One question for each place, and one for each option of the whole file."""
        if len(self.doubts) < MAX_QUESTIONS:
            self.doubts.setdefault(doubt.place if doubt.option == "roles" else doubt.option, doubt)

    def open_questions(self) -> tuple[Question, ...]:
        """Raises all the questions at once, unless they only bar a pass."""
        doubts = sorted(self.doubts.values(), key=lambda doubt: doubt.only_bars)
        for doubt in doubts:
            self.mark_all(doubt.place if doubt.option == "roles" else doubt.cell, _UNSURE)
        questions = tuple(doubt.question() for doubt in doubts)
        if doubts and not doubts[0].only_bars:
            error = ReadError(doubts[0].code, doubts[0].message(), questions[0])
            error.questions, error.row, error.column = questions, doubts[0].cell.top + 1, letters(doubts[0].cell.left)
            raise error
        for doubt in doubts:
            message = say("A question about the file is open. %(question)s", question=doubt.message())
            self.note(OPEN_QUESTION, Severity.ERROR, message)
        return questions
