"""Tables put on sheets, between a title block and a footer."""

from datetime import timedelta
from decimal import Decimal

from benchmarks.layouts import tables
from benchmarks.layouts.columns import date_cell, date_text
from benchmarks.layouts.grids import Cell, Grid, Merged, Sheet, side_by_side, stacked
from benchmarks.layouts.runs import Run
from benchmarks.layouts.style import Style
from benchmarks.layouts.traps import Contents
from emissions.compounds import HCHO

LAYOUTS = {"wide": 40, "long": 20, "across": 18, "turned": 6, "stacked": 7, "side by side": 5}
TABLES = {"long": tables.long, "across": tables.across, "turned": tables.wide_turned}


def make_sheets(style: Style, contents: Contents) -> list[Sheet]:
    run, rng = contents.run, style.rng
    layout = style.pick("layout", LAYOUTS | {"sheet for each": 12 if style.is_workbook else 0})
    table = TABLES.get(layout, tables.wide)
    bodies = _bodies(style, run, layout)  # first, so that the unit of time is one that suits the run
    apart = []
    for title, other in contents.others.items():
        grid = table(style, other, list(other.units))
        if style.is_workbook and (len(bodies) > 1 or style.has("other table on its own sheet", 0.6)):
            apart.append(Sheet(title, grid))
        else:
            ((name, body),) = bodies.items()
            blocks = [[[style.say("results")], *body], [[title], *grid]]
            bodies[name] = stacked(blocks[::-1] if style.has("other table first", 0.35) else blocks)
    if contents.hidden:
        apart.append(Sheet(style.say("example"), table(style, contents.hidden, list(run.units)), hidden=True))

    head, foot, sheets = _title_block(style, run), _footer(style, contents), []
    if len(head) > 4 and style.is_workbook and style.has("cover sheet", 0.2):
        sheets, head = [Sheet(style.say("cover"), head)], []
    gap = [[]] if head and not style.has("no gap under the title", 0.2) else []
    sheets += [Sheet(name, stacked([[*head, *gap, *body], foot])) for name, body in bodies.items()]
    for sheet in apart:
        sheets.insert(rng.choice([0, len(sheets)]), sheet)
    if style.has("margin", 0.08):
        for sheet in sheets:
            sheet.grid = [[], *(type(row)(["", *row]) for row in sheet.grid)]
    return sheets


def _bodies(style: Style, run: Run, layout: str) -> dict[str, Grid]:
    """By the name of their sheets."""
    if layout not in ("stacked", "side by side", "sheet for each"):
        return {_sheet_name(style): TABLES.get(layout, tables.wide)(style, run, list(run.units))}
    aldehydes = [name for name in run.units if name in (HCHO, "acetaldehyde")]
    others = [name for name in run.units if name not in aldehydes]
    groups = {style.say(HCHO): aldehydes, style.say("TVOC") if len(others) == 1 else "VOCs": others}
    grids = {title: tables.wide(style, run, compounds) for title, compounds in groups.items()}
    if layout == "sheet for each":
        return grids
    titled = [[[title], *grid] if style.has("table titles", 0.6) else grid for title, grid in grids.items()]
    if layout == "stacked":
        return {_sheet_name(style): stacked(titled)}
    return {_sheet_name(style): side_by_side(*titled, gap=int(style.has("gap between tables", 0.75)))}


def _sheet_name(style: Style) -> str:
    return style.rng.choice([style.say("results"), "Sheet1"])


def _title_block(style: Style, run: Run) -> Grid:
    rng, conditions = style.rng, run.conditions
    titles: Grid = []
    facts: list[tuple[str, Cell, str]] = []
    if style.has("title block", 0.55):
        titles = [[style.say(word), *[Merged.LEFT] * 3] for word in ("laboratory", "title")[rng.randrange(2) :]]
        optional = [
            ("report_number", f"R{run.started:%y}-{rng.randint(1, 9999):04}", ""),
            ("customer", style.say("company"), ""),
            ("received", date_text(style, run.started - timedelta(days=4), with_clock=False), ""),
            ("method", rng.choice(["MOIS 901014", "ISO 16000-9", "CNS 16000-9", "ASTM D5116"]), ""),
        ]
        facts = [("specimen", style.say("product"), ""), *(fact for fact in optional if rng.random() < 0.6)]
        if style.has("conditions", 0.65):
            loading, litres = Decimal(str(conditions.loading_m2_m3)), rng.choice([20, 55, 225])
            facts += [
                ("temperature", Decimal(conditions.temperature_c), "°C" if style.language == "en" else "℃"),
                ("humidity", Decimal(conditions.relative_humidity_pct), "%"),
                ("air_change", Decimal(str(conditions.air_change_per_h)), _per_hour(style)),
                ("loading", loading, style.unit("m²/m³")),
            ]
            if style.has("chamber size", 0.4):
                area = (loading * litres / 1000).normalize()
                facts += [("chamber_volume", Decimal(litres), "L"), ("area", area, style.unit("m²"))]
    if style.has("start given", 0.2 if facts else 0):
        facts.append(("start", date_cell(style, run.started, with_clock=True), ""))
    rows = [_fact_cells(style, *fact) for fact in facts]
    if len(rows) > 3 and style.has("two facts a row", 0.25):
        rows = [[cell for row in rows[n : n + 2] for cell in row] for n in range(0, len(rows), 2)]
    return titles + rows


def _per_hour(style: Style) -> str:
    counted = {"en": "/h", "zh-Hant": "次/h", "zh-Hans": "次/h", "ja": "回/h"}[style.language]
    return style.rng.choice(["1/h", "h-1", counted])


def _fact_cells(style: Style, word: str, value: Cell, unit: str) -> list[Cell]:
    label = style.say(word)
    form = style.pick("facts", {"unit with the label": 4, "unit with the value": 3, "unit apart": 1, "one cell": 2})
    text = f"{style.number(value)} {unit}" if isinstance(value, Decimal) else value
    if form == "one cell" and isinstance(text, str):
        return [label + (": " if style.language == "en" else "：") + text]
    if form == "unit apart":
        return [label, value, unit]
    return [style.bracketed(label, unit), value] if form == "unit with the label" else [label, text]


def _footer(style: Style, contents: Contents) -> Grid:
    notes = list(contents.footnotes)
    if style.has("footnotes", 0.35):
        notes += style.rng.sample(style.wordings("footnote"), style.rng.randint(1, 3))
        style.rng.shuffle(notes)
        if style.has("numbered notes", 0.4):
            notes = [style.say("remarks"), *(f"{n}. {note}" for n, note in enumerate(notes, 1))]
    rows: Grid = [[note] for note in notes]
    if style.has("signatures", 0.25):
        issued = date_cell(style, contents.run.started + timedelta(days=4), with_clock=False)
        signed = style.say("signed")
        rows += [[style.say("analyst"), signed, style.say("approver"), signed], [style.say("date_issued"), issued]]
    return rows
