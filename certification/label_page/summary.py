"""What a label's page says of its test, in the active language."""

from collections.abc import Callable
from dataclasses import dataclass

from certification.label_page.paints import beside_paints
from emissions.compounds import ANALYTES, TVOC, compound_name
from emissions.findings import Severity
from emissions.foreign_labels import Comparison
from emissions.foreign_summary import ForeignSummary, summarise
from emissions.measurements import TvocDefinition
from emissions.models import Analysis, Category, Material


@dataclass(frozen=True, kw_only=True)
class Measured:
    name: str
    rate: float
    rate_text: str
    limit: float
    limit_text: str
    is_limit: bool  # not detected
    is_marginal: bool
    beside_paints: str


@dataclass(frozen=True, kw_only=True)
class AtHome:
    """The material alone, in a usual room."""

    headline: str
    in_summer: str  # empty unless it is worse
    tone: str
    setting: str
    sentences: list[str]
    caveat: str


@dataclass(frozen=True, kw_only=True)
class Summary:
    analytes: list[Measured]
    tvoc_definition: str
    grades: list[str]  # best first
    warnings: list[str]
    had_unconfirmed_limits: bool  # a confirmation is never undone, so only a yes can go out of date
    at_home: AtHome
    abroad: ForeignSummary


class Planner:
    """The room planner is a layer above, and hands in its reckoning as it starts."""

    at_home: Callable[[Analysis, Material], AtHome]


def summary_of(analysis: Analysis, product: Material, abroad: list[Comparison]) -> Summary:
    result, scheme, summed = analysis.public_result, analysis.scheme_version.scheme, analysis.test.tvoc_definition
    assert result  # a label rests on a finished analysis
    is_wider = {summed, scheme.tvoc_definition} != {TvocDefinition.BTEX}
    analytes = []
    for name in ANALYTES:
        one = result.analytes[name]
        rate, is_limit = one.rate or 0.0, one.qualifier == "<"
        paints = beside_paints(name, rate, is_limit=is_limit, counts_more=name == TVOC and is_wider)
        measured = Measured(
            name=str(compound_name(name)),
            rate=rate,
            rate_text=one.rate_text,
            limit=one.limit.value,
            limit_text=str(one.limit),
            is_limit=is_limit,
            is_marginal=one.marginal,
            beside_paints=paints if product.category == Category.PAINT else "",
        )
        analytes.append(measured)
    return Summary(
        analytes=analytes,
        tvoc_definition=summed,
        grades=[grade.name for grade in scheme.grades],
        warnings=[str(finding.message) for finding in result.findings if finding.severity != Severity.INFO],
        had_unconfirmed_limits=analysis.scheme_version.needs_confirmation,
        at_home=Planner.at_home(analysis, product),
        abroad=summarise(abroad),
    )
