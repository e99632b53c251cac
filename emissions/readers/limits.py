"""The most that one file may hold."""

from emissions.messages import say
from emissions.readers.errors import ReadError

MAX_FILE_BYTES = 10 * 1024 * 1024
MAX_UNPACKED_BYTES = 100 * 1024 * 1024
MAX_VALUES = 100_000
MAX_COMPOUNDS = 200
MAX_ROWS = 250_000
MAX_CELLS = 2_000_000
MAX_COLUMNS = 1000
MAX_NAME_LENGTH = 120
MAX_TIME_H = 100_000
SMALLEST_VALUE, LARGEST_VALUE = 1e-30, 1e12
MAX_NOTE_CHARACTERS = 500_000  # of a sheet, outside its tables
MAX_TABLES = 1000
TOO_MANY_TABLES = say("The sheet holds more than 1,000 tables or sections.")
MAX_QUESTIONS = 100


def check_size(values: int, compounds: int) -> None:
    if values > MAX_VALUES:
        raise ReadError("too_many_values", say("the file holds more than 100,000 values."))
    if compounds > MAX_COMPOUNDS:
        raise ReadError("too_many_compounds", say("the file holds more than 200 compounds."))
