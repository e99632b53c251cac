"""From a laboratory's file to `Measurements`: bytes → sheets → frames → tables and notes → entries → one run."""

from emissions.readers.errors import Question, ReadError
from emissions.readers.options import ColumnChoice, Layout, ReadOptions
from emissions.readers.run import Reading, read_run

__all__ = ["ColumnChoice", "Layout", "Question", "ReadError", "ReadOptions", "Reading", "read_run"]
