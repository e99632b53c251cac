"""Was the test made as the method says?"""

from collections.abc import Iterator

from emissions.analysis.checks.evidence import Evidence
from emissions.analysis.tvoc import is_narrower
from emissions.compounds import TVOC
from emissions.digits import settled, significant
from emissions.findings import Finding, Severity
from emissions.messages import say


def off_method(evidence: Evidence) -> Iterator[Finding]:
    given, rules = evidence.conditions, evidence.scheme.rules
    air_tolerance = rules.air_change_per_h * rules.air_change_tolerance_pct / 100
    humidity_tolerance = rules.relative_humidity_tolerance_pct
    for name, value, target, tolerance, unit in (
        (say("Temperature"), given.temperature_c, rules.temperature_c, rules.temperature_tolerance_c, "°C"),
        (say("Relative humidity"), given.relative_humidity_pct, rules.relative_humidity_pct, humidity_tolerance, "%"),
        (say("Air change"), given.air_change_per_h, rules.air_change_per_h, air_tolerance, "/h"),
    ):
        if value is not None and settled(abs(value - target)) > settled(tolerance):
            message = say(
                "%(name)s was %(value)s. The method requires %(target)s.",
                name=name,
                value=f"{significant(value, 9)} {unit}",
                target=f"{significant(target)} ± {significant(tolerance)} {unit}",
            )
            yield Finding("off_method", Severity.ERROR, message)


def assumed_detection_limit(evidence: Evidence) -> Iterator[Finding]:
    run, rules = evidence.measurements, evidence.scheme.rules
    values = [sample.value for series in run.series for sample in series.samples]
    if None in values or any(result.rate is None for result in run.reported):
        message = say(
            "Some non-detects state no detection limit. The chamber blank limits were assumed: %(each)s µg/m³ for a "
            "compound and %(tvoc)s µg/m³ for TVOC.",
            each=significant(rules.assumed_limit_mg_m3 * 1000),
            tvoc=significant(rules.assumed_tvoc_limit_mg_m3 * 1000),
        )
        yield Finding("assumed_detection_limit", Severity.INFO, message)


def wider_tvoc(evidence: Evidence) -> Iterator[Finding]:
    declared, scheme = evidence.conditions.tvoc_definition, evidence.scheme
    has_tvoc = TVOC in evidence.measured or TVOC in evidence.reported
    if has_tvoc and declared != scheme.tvoc_definition and not is_narrower(declared, scheme):
        message = say(
            "The reported TVOC (%(declared)s) covers more than this scheme's (%(wanted)s), and is judged as it "
            "stands. To be judged on the scheme's compounds alone, leave the TVOC column out.",
            declared=declared.label,
            wanted=scheme.tvoc_definition.label,
        )
        yield Finding("wider_tvoc", Severity.INFO, message)
