"""From measurements to a verdict. No database is needed."""

from emissions.analysis.engine import ENGINE_VERSION, analyse
from emissions.analysis.result import AnalysisResult, Verdict

__all__ = ["ENGINE_VERSION", "AnalysisResult", "Verdict", "analyse"]
