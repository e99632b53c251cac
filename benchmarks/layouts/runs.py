"""The run behind a file, held in the digits and units in which it is printed."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal

from benchmarks.layouts.style import Style
from emissions.analysis import Verdict
from emissions.compounds import COMPOUNDS, HCHO, MOLAR_VOLUME_L, TVOC, TVOC_PARTS
from emissions.measurements import Conditions, MaterialClass, Measurements, Quantity, Sample, Series, TvocDefinition
from emissions.schemes import BUILT_IN, Scheme

UNIT_SIZES = {
    "mg/m³": 1.0,
    "µg/m³": 0.001,
    "mg/m²·h": 1.0,
    "µg/m²·h": 0.001,
    "ppm": COMPOUNDS[HCHO].molar_mass / MOLAR_VOLUME_L,
}
STORIES = {"clear": 50, "near a limit": 14, "over": 16, "unsettled": 8, "extended": 6, "ended early": 6}
TO_48_H = (
    (24, 48),
    (6, 24, 48),
    (6, 12, 24, 48),
    (24, 36, 42, 48),
    (2, 4, 8, 12, 24, 30, 36, 42, 48),
    (1, 3, 6, 12, 24, 36, 40, 44, 48),
    (0.5, 1, 2, 4, 8, 24, 28, 32, 47.5),
    (*range(2, 25, 2), *range(28, 49, 4)),
)


@dataclass(frozen=True)
class Value:
    amount: Decimal  # of a non-detect, its limit
    detected: bool = True


@dataclass
class Draw:
    """The tubes of one time: a row of a wide table."""

    time_h: float | None
    values: dict[str, Value]
    beside: dict[str, Value] = field(default_factory=dict)  # a second set, under `Run.beside_label`
    label: str = ""
    time_note: str = ""
    is_sample: bool = True
    hidden: bool = False


@dataclass
class Run:
    scheme: Scheme
    conditions: Conditions
    started: datetime
    quantity: Quantity
    units: dict[str, str]  # for each compound, in the order printed
    detection_limits: dict[str, Decimal]
    shares: dict[str, float]  # of TVOC, for each of its listed parts
    digits: int
    draws: list[Draw] = field(default_factory=list)
    beside_label: str = ""
    beside_counts: bool = False
    factor: int = 1  # by which a footnote says that the printed values must be multiplied
    verdicts: dict[str, Verdict] = field(default_factory=dict)  # for the laboratory's own judgement

    def rate_per_unit(self, compound: str) -> float:
        flow = self.conditions.flow_m_h if self.quantity == Quantity.CONCENTRATION else 1.0
        return UNIT_SIZES[self.units[compound]] * flow

    def printed(self, compound: str, rate: float) -> Value:
        amount, limit = rounded(rate / self.rate_per_unit(compound), self.digits), self.detection_limits[compound]
        return Value(amount) if amount >= limit else Value(limit, detected=False)

    def values_at(self, hcho_rate: float, tvoc_rate: float) -> dict[str, Value]:
        rates = {HCHO: hcho_rate, TVOC: tvoc_rate, "acetaldehyde": hcho_rate / 3}
        rates |= {part: tvoc_rate * share for part, share in self.shares.items()}
        return {compound: self.printed(compound, rates[compound]) for compound in self.units}

    def measurements(self) -> Measurements:
        tubes = [(draw.time_h, draw.values) for draw in self.draws if draw.is_sample]
        tubes += [(draw.time_h, draw.beside) for draw in self.draws if self.beside_counts]
        tubes.sort(key=lambda tube: tube[0])

        def series(compound: str) -> Series:
            size = UNIT_SIZES[self.units[compound]] * self.factor
            found = ((time_h, values[compound]) for time_h, values in tubes if compound in values)
            samples = (Sample(float(time_h), float(one.amount) * size, one.detected) for time_h, one in found)
            return Series(compound, self.quantity, tuple(samples))

        return Measurements(tuple(map(series, self.units)))


def rounded(amount: float, digits: int) -> Decimal:
    return Decimal(f"{Decimal(f'{amount:.{digits - 1}e}'):f}")


def make_run(style: Style) -> Run:
    story = style.pick("story", STORIES)
    run, rng = _empty_run(style, digits=4 if story == "near a limit" else 3), style.rng
    at_48_h = _rates_at_48_h(style, run.scheme, story)
    decay = rng.uniform(0.6, 0.9) if story in ("unsettled", "extended") else rng.uniform(0.1, 0.6)
    for time_h in _times(style, story):
        scatter = 0 if time_h == 48 else 0.015
        rates = (at_48_h[name] * (time_h / 48) ** -decay * rng.lognormvariate(0, scatter) for name in (HCHO, TVOC))
        run.draws.append(Draw(time_h, run.values_at(*rates)))
    if len(run.draws) > 6 and style.has("fewer formaldehyde samples", 0.2):
        for draw in run.draws[:-4:2]:
            del draw.values[HCHO]
    return run


def _empty_run(style: Style, digits: int) -> Run:
    rng = style.rng
    scheme = BUILT_IN[style.pick("scheme", {"tw-2005": 1, "tw-graded": 1})]
    listed = style.pick("compounds", {"two": 70, "btex": 20, "taiwan-12": 10})
    parts = () if listed == "two" else TVOC_PARTS[TvocDefinition(listed)]
    definition = TvocDefinition.TAIWAN_12 if listed == "taiwan-12" else scheme.tvoc_definition
    weights = {part: rng.lognormvariate(0, 1.2) for part in parts}
    whole = sum(weights.values()) * (1 if listed == definition else 1.4)
    totals = [] if listed == definition and style.has("no TVOC column", 0.15) else [TVOC]
    compounds = [HCHO, *parts, *totals] if rng.random() < 0.8 else [*parts, *totals, HCHO]
    if style.has("acetaldehyde", 0.08):
        compounds.insert(compounds.index(HCHO) + 1, "acetaldehyde")

    unit = style.pick("unit", {"mg/m³": 35, "µg/m³": 35, "mg/m²·h": 20, "µg/m²·h": 10})
    units = dict.fromkeys(compounds, unit)
    if unit == "µg/m³" and style.has("formaldehyde in its own unit", 0.25):
        units[HCHO] = rng.choice(["mg/m³", "ppm"])
    micrograms = {HCHO: rng.choice(["1", "2", "0.5"]), TVOC: rng.choice(["1", "2"])}
    limits = {name: Decimal(micrograms.get(name, "0.2")).scaleb(0 if "µ" in units[name] else -3) for name in units}
    conditions = Conditions(
        loading_m2_m3=rng.choice([0.4, 0.4, 0.4, 0.4, 1.0, 2.2]),
        air_change_per_h=0.5,
        material_class=MaterialClass.DRY,
        tvoc_definition=definition,
        temperature_c=25,
        relative_humidity_pct=50,
    )
    # After the 12th of a month, so that no date can be taken for another.
    day = datetime(rng.randint(2022, 2025), rng.randint(1, 12), rng.randint(18, 24), 8)
    started = day + timedelta(minutes=30 * rng.randrange(16))
    quantity = Quantity.EMISSION_FACTOR if "·h" in unit else Quantity.CONCENTRATION
    shares = {part: weight / whole for part, weight in weights.items()}
    return Run(scheme, conditions, started, quantity, units, limits, shares, digits)


def _rates_at_48_h(style: Style, scheme: Scheme, story: str) -> dict[str, float]:
    rng = style.rng
    grade = rng.choice(scheme.grades)
    rates = {name: grade.limits[name].value * rng.uniform(0.4, 0.85) for name in (HCHO, TVOC)}
    deciding = rng.choice([HCHO, TVOC])
    limit = scheme.limit(deciding).value
    if story == "clear" and rng.random() < 0.25:
        rates[deciding] = rng.uniform(0.0002, 0.001)
    elif story == "near a limit":
        rates[deciding] = grade.limits[deciding].value * rng.choice([0.97, 0.995, 1, 1.005, 1.03])
    elif story == "over":
        rates[deciding] = limit * 10 ** rng.uniform(0.25, 1.5)
    elif story in ("unsettled", "extended"):
        rates[deciding] = limit * rng.uniform(1.05, 1.2)
    elif story == "ended early":
        rates[deciding] = limit * rng.choice([0.3, 2])
    return rates


def _times(style: Style, story: str) -> tuple[float, ...]:
    rng = style.rng
    if story == "ended early":
        return rng.choice([(6, 12, 18, 24), (2, 4, 8, 24, 30), (4, 24), tuple(range(2, 25, 2))])
    times = rng.choice(TO_48_H)
    if story == "extended" or (story != "unsettled" and rng.random() < 0.2):
        return (*times, *rng.choice([(72,), (60, 72)]))
    return times
