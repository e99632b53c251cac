"""From an instrument's export and a sampling sheet to concentrations. Nothing here needs a database."""

from laboratory.exports.amounts import Amount, Export, Kind
from laboratory.exports.reading import read_export

__all__ = ["Amount", "Export", "Kind", "read_export"]
