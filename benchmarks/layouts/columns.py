"""Columns that any layout may have: times, labels, results and the clutter around them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from benchmarks.layouts.grids import Cell, Grid, Merged
from benchmarks.layouts.runs import Draw, Run, Value, rounded
from benchmarks.layouts.style import Style
from emissions.analysis import Verdict
from emissions.compounds import ANALYTES

DATE_FORMS = {
    "en": {"2024-03-18": 5, "18.03.2024": 3, "18/03/2024": 2, "18 Mar 2024": 1},
    "zh-Hant": {"2024/03/18": 5, "2024-03-18": 2, "113/03/18": 3, "113年3月18日": 1},
    "zh-Hans": {"2024-03-18": 4, "2024/03/18": 3, "2024年3月18日": 2},
    "ja": {"2024/03/18": 5, "2024年3月18日": 2},
}


@dataclass
class Column:
    name: str
    cells: list[Cell]
    unit: str = ""
    group: str = ""  # a heading above, merged with that of its neighbours
    compound: str = ""  # set where the cells are a compound's own results


def heading_rows(style: Style, columns: list[Column], *, units_row: bool) -> Grid:
    names: list[Cell] = [one.name if units_row else style.bracketed(one.name, one.unit) for one in columns]
    rows = [names]
    if any(column.group for column in columns):
        before = ["", *(column.group for column in columns)]
        above = [
            Merged.LEFT if column.group and column.group == previous else column.group or name
            for column, previous, name in zip(columns, before, names, strict=False)
        ]
        rows = [above, [name if one.group else Merged.ABOVE for one, name in zip(columns, names, strict=True)]]
    return [*rows, [column.unit for column in columns]] if units_row else rows


def body_rows(columns: list[Column]) -> Grid:
    return [list(row) for row in zip(*(column.cells for column in columns), strict=True)]


def date_cell(style: Style, moment: datetime, *, with_clock: bool) -> Cell:
    if style.is_workbook and style.has("date cells", 0.7):
        return moment if with_clock else moment.date()
    return date_text(style, moment, with_clock=with_clock)


def date_text(style: Style, moment: datetime, *, with_clock: bool) -> str:
    roc_year = moment.year - 1911
    day = {
        "2024-03-18": f"{moment:%Y-%m-%d}",
        "2024/03/18": f"{moment:%Y/%m/%d}",
        "18.03.2024": f"{moment:%d.%m.%Y}",
        "18/03/2024": f"{moment:%d/%m/%Y}",
        "18 Mar 2024": f"{moment:%d %b %Y}",
        "113/03/18": f"{roc_year}/{moment:%m/%d}",
        "113年3月18日": f"{roc_year}年{moment.month}月{moment.day}日",
        "2024年3月18日": f"{moment.year}年{moment.month}月{moment.day}日",
    }[style.pick("dates", DATE_FORMS[style.language])]
    return f"{day} {moment:%H:%M}" if with_clock else day


def time_unit(style: Style, run: Run) -> str:
    in_quarter_days = all((draw.time_h or 0) % 6 == 0 for draw in run.draws)
    return style.pick("time unit", {"h": 85, "min": 7, "d": 15 if in_quarter_days else 0})


def elapsed(style: Style, run: Run, time_h: float) -> Decimal:
    return Decimal(f"{time_h * {'h': 1, 'min': 60, 'd': 1 / 24}[time_unit(style, run)]:g}")


def elapsed_text(style: Style, run: Run, draw: Draw) -> str:
    if draw.time_h is None:
        return draw.time_note
    number, unit = style.number(elapsed(style, run, draw.time_h)), style.say(time_unit(style, run))
    return style.bracketed(f"{number} {unit}" if unit.isascii() else number + unit, draw.time_note)


def time_columns(style: Style, run: Run, draws: list[Draw]) -> list[Column]:
    forms = {"number": 60, "with its unit": 10, "h:mm": 4, "timestamp": 11, "date and clock": 6, "both": 9}
    form = style.pick("time", forms)

    def cell(draw: Draw, kind: str) -> Cell:
        if draw.time_h is None:
            return "" if kind in ("clock", "stamp beside") else draw.time_note
        span = timedelta(hours=draw.time_h)
        moment = run.started + span
        match kind:
            case "timestamp" | "stamp beside" | "date":
                return date_cell(style, moment, with_clock=kind != "date")
            case "clock":
                return moment.time() if style.is_workbook else f"{moment:%H:%M}"
            case "h:mm":
                return span if style.is_workbook else f"{int(draw.time_h)}:{round(draw.time_h % 1 * 60):02}"
            case "number" if not draw.time_note:
                return elapsed(style, run, draw.time_h)
        return elapsed_text(style, run, draw)

    def column(word: str, kind: str, unit: str = "") -> Column:
        return Column(style.say(word), [cell(draw, kind) for draw in draws], unit)

    if form in ("timestamp", "date and clock", "both"):
        style.fix("start given")
    match form:
        case "timestamp":
            return [column("timestamp", form)]
        case "date and clock":
            return [column("date", "date"), column("clock", "clock")]
        case "h:mm" | "with its unit":
            return [column("elapsed", form, form if form == "h:mm" else "")]
    stamps = [column("timestamp", "stamp beside")] if form == "both" else []
    return [*stamps, column("elapsed", "number", style.say(time_unit(style, run)))]


def label_columns(style: Style, draws: list[Draw]) -> list[Column]:
    columns = []
    if style.has("row numbers", 0.12):
        columns.append(Column(style.say("number"), [Decimal(n + 1) for n in range(len(draws))]))
    place = _label_place(style, draws)
    if place == "tube" or style.has("tube numbers", 0.22):
        first, prefix = style.rng.randint(100, 900), style.rng.choice(["T-", "A", "Mi0", "204"])
        tubes = [(place == "tube" and draw.label) or f"{prefix}{first + n}" for n, draw in enumerate(draws)]
        columns.append(Column(style.say("tube"), [Decimal(tube) if tube.isdigit() else tube for tube in tubes]))
    if place in ("kind", "specimen"):
        usual = style.say("sample" if place == "kind" else "product")
        columns.append(Column(style.say(place), [draw.label or usual for draw in draws]))
    return columns


def _label_place(style: Style, draws: list[Draw]) -> str:
    if any(draw.label for draw in draws):
        return style.pick("label under", {"tube": 4, "kind": 3, "remarks": 3})
    return "specimen" if style.has("specimen column", 0.05) else ""


def clutter_columns(style: Style, draws: list[Draw]) -> list[Column]:
    rng, columns = style.rng, []

    def add(name: str, unit: str, middle: float, spread: float, places: int) -> None:
        taken = {id(draw): Decimal(f"{middle + rng.uniform(-spread, spread):.{places}f}") for draw in draws}
        columns.append(Column(name, [taken[id(draw)] for draw in draws], unit))

    if style.has("pump columns", 0.15):
        add(style.say("pump_flow"), "mL/min", 200, 1, 0)
        add(style.say("pump_minutes"), "min", 30, 0, 0)
        add(style.say("pump_volume"), "L", 6, 0, 1)
    if style.has("climate columns", 0.22):
        add(style.say("temperature"), "°C" if style.language == "en" else "℃", 25, 0.4, 1)
        add(style.say("humidity"), "%", 50, 2, 1)
    if style.has("other channels", 0.06):
        add(style.say("carbon_dioxide"), "ppm", 430, 15, 0)
        add("PM2.5", style.unit("µg/m³"), 3, 2, 0)
        add(style.say("pressure"), "hPa", 1011, 3, 0)
    in_remarks = _label_place(style, draws) == "remarks"
    if in_remarks or style.has("remarks", 0.15):
        everyday = [*style.wordings("everyday_remark"), *[""] * 9]
        remarks: list[Cell] = [(in_remarks and draw.label) or rng.choice(everyday) for draw in draws]
        columns.append(Column(style.say("remarks"), remarks))
    return columns


def non_detect_form(style: Style, run: Run) -> str:
    if all(value.detected for draw in run.draws for value in (*draw.values.values(), *draw.beside.values())):
        return ""
    return style.pick("non-detect", {"<limit": 5, "word": 4, "word (<limit)": 1})


def shows_detection_limits(style: Style, run: Run) -> bool:
    return non_detect_form(style, run) == "word" or style.has("detection limits", 0.12)


def value_cell(style: Style, run: Run, value: Value | None) -> Cell:
    if value is None:
        return style.say("not_sampled")
    if value.detected:
        return value.amount
    under, word = f"<{style.number(value.amount)}", style.say("not_detected")
    return {"<limit": under, "word": word, "word (<limit)": f"{word} ({under})"}[
        non_detect_form(style, run) or "<limit"
    ]


def flag_cell(run: Run, compound: str, value: Value | None) -> str:
    """J marks an estimate, between the limits of detection and quantitation."""
    if value is None:
        return ""
    return "U" if not value.detected else "J" if value.amount < 3 * run.detection_limits[compound] else ""


def own_rate_cell(style: Style, run: Run, compound: str, value: Value | None) -> Cell:
    if value is None:
        return style.say("not_sampled")
    rate = rounded(float(value.amount) * run.rate_per_unit(compound), run.digits)
    return value_cell(style, run, Value(rate, value.detected))


def limit_cell(run: Run, compound: str) -> Cell:
    if compound not in ANALYTES:
        return ""
    return Decimal(f"{rounded(run.scheme.limit(compound).value / run.rate_per_unit(compound), 3).normalize():f}")


def judgement_cell(style: Style, run: Run, compound: str) -> str:
    verdict = run.verdicts.get(compound, Verdict.INCONCLUSIVE)
    return "" if verdict == Verdict.INCONCLUSIVE else style.say(verdict.value)
