"""Reference tests from a folder laid out like `abri-2005`."""

import csv
import io
import math
import unicodedata
from itertools import zip_longest
from pathlib import Path

from django.conf import settings
from django.db import transaction

from emissions.findings import Finding, Severity
from emissions.measurements import CONDITION_RANGES, MaterialClass, Measurements, ReportedResult, TvocDefinition
from emissions.messages import say
from emissions.models import Analysis, Category, ChamberTest, Commission, Listing, Material
from emissions.readers import ReadError, read_run
from emissions.readers.names import compound_key
from emissions.readers.numbers import NumberStyle
from emissions.services.analyses import run_analysis
from emissions.services.chamber_tests import add_revision
from emissions.services.listings import publish
from emissions.services.schemes import current_scheme_version
from emissions.stored import to_stored
from fitting.decay import PARAMETERS

ABRI_DIR = Path(__file__).with_name("abri-2005")
ABRI_CREDIT = (
    "Chiang Che-Ming (江哲銘), 綠建材性能實驗研究—建材有機化合物預測衰減模式探討及推動策略研擬, "
    "Architecture and Building Research Institute, Ministry of the Interior, Taiwan, 2005"
)
_CONDITIONS = ("loading_m2_m3", "air_change_per_h", "temperature_c", "relative_humidity_pct")
_DISAGREEING_RATIO = 1.5

Row = dict[str, str]


class BadReferenceData(Exception):
    pass


def read_rows(path: Path) -> list[Row]:
    if not path.exists():
        return []
    content = path.read_bytes()
    text = content.decode("utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    cleaned = (["".join(filter(str.isprintable, " ".join(cell.split()))) for cell in line] for line in lines)
    headings, *rows = [line for line in cleaned if any(line)] or [[]]
    if any(any(row[len(headings) :]) for row in rows):
        raise BadReferenceData(f"A row of {path.name} has more cells than there are headings.")
    return [dict(zip_longest(map(str.lower, headings), row[: len(headings)], fillvalue="")) for row in rows]


def _number(row: Row, name: str) -> float:
    try:
        return float(unicodedata.normalize("NFKC", row[name]))
    except ValueError:
        raise ValueError(f"{name} must be a plain number such as 0.5, not {row[name]!r}.") from None


@transaction.atomic
def load_reference_tests(folder: Path = ABRI_DIR, credit: str = ABRI_CREDIT) -> int:
    """All or nothing. Codes that are already there are left alone. Returns how many were added."""
    try:
        tests, results = read_rows(folder / "tests.csv"), read_rows(folder / "published-steady-state.csv")
        fits = read_rows(folder / "published-fits.csv")
    except (UnicodeDecodeError, csv.Error):
        raise BadReferenceData(f"The lists in {folder} must be CSV in UTF-8.") from None
    if not tests:
        raise BadReferenceData(f"{folder} has no tests.csv, or it lists no test.")
    known, added = set(Material.objects.filter(owner=None).values_list("reference_code", flat=True)), 0
    for number, row in enumerate(tests, 2):
        try:
            if row["code"] not in known:
                material = _add(folder, credit, row, [result for result in results if result["code"] == row["code"]])
                for fit in (fit for fit in fits if fit["code"] == row["code"]):
                    _add_published_fit(material, fit)
                known.add(row["code"])
                added += 1
        except KeyError as error:
            raise BadReferenceData(f"The column {error} is missing. The first row must hold the headings.") from None
        except (ValueError, ReadError) as error:
            raise BadReferenceData(f"tests.csv row {number} ({row['code']}): {error}") from None
    return added


def _add(folder: Path, credit: str, row: Row, results: list[Row]) -> Material:
    if not row["code"].replace("-", "").replace("_", "").isalnum() or not (row["name_zh"] or row["name_en"]):
        raise ValueError("a test needs a name, and a code of letters, digits and hyphens.")
    if len(row["code"]) > 40 or max(len(row["name_zh"]), len(row["name_en"])) > 200:
        raise ValueError("a code has up to 40 characters, and a name up to 200.")
    if Listing.objects.filter(code=row["code"]).exists():
        raise ValueError("that code is a label's number.")
    material = Material.objects.create(
        reference_code=row["code"],
        source=credit,
        name_zh=row["name_zh"],
        name_en=row["name_en"],
        category=Category(row["category"].lower()),
        material_class=MaterialClass(row["material_class"].lower()),
        description=row.get("specimen", ""),
    )
    version = current_scheme_version(settings.EMICERT_DEFAULT_SCHEME)
    commission = Commission.objects.create(material=material, scheme_version=version, is_frozen=True)
    list_test(folder, row, results, commission)
    return material


def list_test(folder: Path, row: Row, results: list[Row], commission: Commission, reason: str = "") -> None:
    """Its run, or else its published results, as the commission's next revision and its material's listing."""
    conditions = {name: _number(row, name) for name in _CONDITIONS}
    for name, value in conditions.items():
        if not CONDITION_RANGES[name][0] <= value <= CONDITION_RANGES[name][1]:
            raise ValueError(f"{name} cannot be {value}.")
    file = folder / "concentration" / f"{row['code']}.csv"
    if file.exists():
        reading = read_run(file.read_bytes())
        run, findings = reading.measurements, list(reading.findings)
    else:
        run, findings = _published_results(results, conditions["air_change_per_h"] / conditions["loading_m2_m3"])
    analysis = None
    if run.series or run.reported:
        test = ChamberTest(
            commission=commission,
            revision=commission.tests.count() + 1,
            reason=reason,
            tvoc_definition=TvocDefinition(row.get("tvoc_definition") or "btex"),
            stored_measurements=run.to_stored(),
            stored_findings=to_stored(findings),
            **conditions,
        )
        analysis = add_revision(None, test).analyses.get()
        run_analysis(analysis.pk)  # here and now, since the listing is made from its result
        analysis = Analysis.objects.get(pk=analysis.pk)
    publish(commission.material, analysis, row["code"])


def _add_published_fit(material: Material, row: Row) -> None:
    if row["model"] not in PARAMETERS:
        raise ValueError(f"published-fits.csv names an unknown model, {row['model']}.")
    numbers = {name: _number(row, f"p{n}") for n, name in enumerate(PARAMETERS[row["model"]], 1) if row[f"p{n}"]}
    r_squared = _number(row, "r_squared") if row["r_squared"] else None
    if not all(map(math.isfinite, [*numbers.values(), r_squared or 0])):
        raise ValueError("published-fits.csv holds a value that is not a number.")
    material.published_fits.create(
        compound=compound_key(row["compound"]),
        model=row["model"],
        parameters=numbers,
        r_squared=r_squared,
        is_mistaken="do not use" in row.get("note", ""),
    )


def _published_results(rows: list[Row], flow_m_h: float) -> tuple[Measurements, list[Finding]]:
    results, findings, style = [], [], NumberStyle([])
    for row in rows:
        if "do not use" in row.get("note", ""):
            continue
        name, (given, detected) = compound_key(row["compound"]), style.measurement(row["emission_factor_mg_m2_h"])
        rate = None if given is None else float(given)
        concentration = style.measurement(row.get("concentration_mg_m3") or "ND")[0]
        implied = float(concentration or 0) * flow_m_h
        if rate and row.get("note") and implied and max(rate / implied, implied / rate) > _DISAGREEING_RATIO:
            rate = max(rate, implied)
            message = say("The source's concentration and rate for %(name)s disagree. The higher is used.", name=name)
            findings.append(Finding("source_disagrees", Severity.WARNING, message))
        results.append(ReportedResult(name, rate, detected))
    return Measurements(reported=tuple(results)), findings
