"""Short ways to write a file in a test, and to say what became of it."""

from emissions.analysis import analyse
from emissions.readers import ReadError, ReadOptions, read_run
from emissions.schemes import BUILT_IN
from tests.emissions.factories import STANDARD

HEAD = "Time (h),HCHO (mg/m3),TVOC (mg/m3)"
PASSING = f"{HEAD} / 24,0.04,0.1 / 48,0.03,0.08"


def read(text, **options):
    """Rows are parted by " / "."""
    content = text if isinstance(text, bytes) else text.replace(" / ", "\n").encode()
    return read_run(content, options=ReadOptions(**options))


def questions(text, **options):
    try:
        return read(text, **options).questions
    except ReadError as error:
        return error.questions


def judged(text, **options):
    reading = read(text, **options)
    return analyse(reading.measurements, STANDARD, BUILT_IN["tw-2005"], findings=reading.findings, with_fits=False)


def rates(text, **options):
    return [analyte.rate for analyte in judged(text, **options).analytes.values()]
