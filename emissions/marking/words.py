"""What each role and answer is called."""

from emissions.messages import Message, say
from emissions.readers.answers import ONLY, ROLES
from emissions.readers.marks import Role

ROLE_NAMES = {
    Role.RESULT: say("Result"),
    Role.TIME: say("Time"),
    Role.HEADING: say("Heading"),
    Role.COMPOUND: say("Compound"),
    Role.UNIT: say("Unit"),
    Role.LIMIT: say("Detection limit"),
    Role.FLAG: say("Flag"),
    Role.CONDITION: say("Chamber condition"),
    Role.BLANK: say("Blank or standard"),
    Role.SUMMARY: say("Someone's summary"),
    Role.ASIDE: say("Set aside"),
    Role.UNSURE: say("In question"),
}
OPTION_NAMES = {
    "encoding": say("Text encoding"),
    "decimal_mark": say("Decimal mark"),
    "sheet": say("Sheet to read"),
    "date_order": say("Order of dates"),
    "start": say("Start of the run"),
}
_OPTION_ANSWERS = {
    "point": say("Point"),
    "comma": say("Comma"),
    "dmy": say("Day, month, year"),
    "mdy": say("Month, day, year"),
    "roc": say("ROC year, month, day"),
}


def answer_in_words(answer: str) -> Message | str:
    if answer.startswith(ONLY):
        return say("Only “%(name)s”", name=answer.removeprefix(ONLY))
    return dict(ROLES).get(answer.strip().lower()) or say("Read as “%(label)s”", label=answer)


def option_in_words(option: str, answer: str) -> Message | str:
    return _OPTION_ANSWERS.get(answer, answer) if option in ("decimal_mark", "date_order") else answer
