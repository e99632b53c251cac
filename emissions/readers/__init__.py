"""From a laboratory's file to `Measurements`: bytes → sheets → tables → samples."""

from emissions.readers.errors import Question, ReadError
from emissions.readers.options import ColumnChoice, ReadOptions
from emissions.readers.run import Reading, read_run

__all__ = ["ColumnChoice", "Question", "ReadError", "ReadOptions", "Reading", "read_run"]
