"""A run as one table: wide, long, or with the times across."""

from collections.abc import Callable
from decimal import Decimal

from benchmarks.layouts import columns as make
from benchmarks.layouts.columns import Column
from benchmarks.layouts.grids import Cell, Grid, HiddenRow, Merged, turned
from benchmarks.layouts.runs import Draw, Run, rounded
from benchmarks.layouts.style import Style
from emissions.compounds import ANALYTES, COMPOUNDS, HCHO
from emissions.measurements import Quantity

RATE_UNIT = "mg/m²·h"


def wide(style: Style, run: Run, compounds: list[str]) -> Grid:
    draws = [draw for draw in run.draws if set(compounds) & {*draw.values, *draw.beside}]
    place = _unit_place(style, run, {"heading": 60, "row": 20}, {"title": 10, "merged heading": 15})
    leading = [*make.label_columns(style, draws), *make.time_columns(style, run, draws)]
    results, clutter = _wide_results(style, run, draws, compounds, place), make.clutter_columns(style, draws)
    columns = [*leading, *clutter, *results] if style.has("results last", 0.2) else [*leading, *results, *clutter]
    body = [HiddenRow(row) if draw.hidden else row for draw, row in zip(draws, make.body_rows(columns), strict=True)]
    headings = make.heading_rows(style, columns, units_row=place == "row")
    return [*_unit_title(style, run, place), *headings, *body, *_summary_rows(style, run, draws, columns)]


def wide_turned(style: Style, run: Run, compounds: list[str]) -> Grid:
    style.pick("unit in", {"heading": 6, "row": 4})
    return turned(wide(style, run, compounds))


def _wide_results(style: Style, run: Run, draws: list[Draw], compounds: list[str], place: str) -> list[Column]:
    own_rates = _has_own_rates(style, run, place)
    in_pairs = own_rates and place != "merged heading" and style.has("compound above its columns", 0.5)
    results, after = [], []
    for compound in compounds:
        name, unit = style.say(compound), style.unit(run.units[compound])
        group = style.bracketed(style.say(run.quantity), unit) if place == "merged heading" else ""
        shown_unit = unit if place in ("heading", "row") else ""
        values = [draw.values.get(compound) for draw in draws]
        column = Column(name, [make.value_cell(style, run, one) for one in values], shown_unit, group, compound)
        results.append(column)
        if len(compounds) < 4 and not (group or in_pairs) and style.has("flags", 0.05):
            results.append(Column(style.say("flag"), [make.flag_cell(run, compound, one) for one in values]))
        if any(compound in draw.beside for draw in draws):
            cells = [make.value_cell(style, run, draw.beside.get(compound)) for draw in draws]
            if run.beside_counts and style.has("second column names no compound", 0.4):
                results.append(Column(run.beside_label, cells, shown_unit, group))
            elif not (group or run.beside_counts) and style.has("second group of columns", 0.5):
                column.group = style.say("sample")
                after.append(Column(name, cells, shown_unit, run.beside_label))
            else:
                results.append(Column(f"{name} {run.beside_label}", cells, shown_unit, group))
        if own_rates and compound in ANALYTES:
            cells = [make.own_rate_cell(style, run, compound, one) for one in values]
            word, rate_unit = style.say("emission_factor"), style.unit(RATE_UNIT)
            if in_pairs:
                column.name, column.group = style.say("concentration"), name
                results.append(Column(word, cells, rate_unit, name))
            elif group:
                after.append(Column(name, cells, group=style.bracketed(word, rate_unit)))
            else:
                after.append(Column(f"{name} {word}", cells, rate_unit))
    return results + after


def _summary_rows(style: Style, run: Run, draws: list[Draw], columns: list[Column]) -> Grid:
    cells: dict[str, Callable[[str], Cell]] = {}
    if run.verdicts and style.has("means", 0.12):
        cells["mean"] = lambda compound: _mean(run, draws, compound)
        if style.has("maxima", 0.4):
            cells["maximum"] = lambda compound: max(_amounts(draws, compound), default="")
    cells |= _compound_facts(style, run)
    return [
        [style.say(word), *(cell(column.compound) if column.compound else "" for column in columns[1:])]
        for word, cell in cells.items()
    ]


def long(style: Style, run: Run, compounds: list[str]) -> Grid:
    pairs = [(draw, name) for draw in run.draws for name in compounds if name in draw.values or name in draw.beside]
    by_compound = style.has("sorted by compound", 0.4)
    if by_compound:
        pairs.sort(key=lambda pair: compounds.index(pair[1]))
    draws, names = [draw for draw, _ in pairs], [name for _, name in pairs]
    place = _unit_place(style, run, {"column": 60}, {"heading": 35, "title": 5})
    unit = style.unit(run.units[compounds[0]]) if place == "heading" else ""
    times, naming = make.time_columns(style, run, draws), _naming_columns(style, names)
    if not any(draw.hidden for draw in draws) and style.has("merged down", 0.2):
        _merge_down(naming[0] if by_compound else times[0])

    word = style.say(run.quantity if style.has("quantity named", 0.5) else "result")
    results = [Column(word, [make.value_cell(style, run, draw.values.get(name)) for draw, name in pairs], unit)]
    if run.beside_label:
        cells = [make.value_cell(style, run, draw.beside.get(name)) for draw, name in pairs]
        results.append(Column(run.beside_label, cells, unit))
    if place == "column":
        results.insert(style.rng.choice([0, len(results)]), _unit_column(style, run, names))
    if style.has("flags", 0.15):
        results.append(Column(style.say("flag"), [make.flag_cell(run, n, draw.values.get(n)) for draw, n in pairs]))
    last = [draw for draw in run.draws if draw.is_sample][-1]
    for word, cell in _compound_facts(style, run).items():
        cells = [cell(name) if word == "detection_limit" or draw is last else "" for draw, name in pairs]
        results.append(Column(style.say(word), cells, "" if word == "judgement" else unit))
    if _has_own_rates(style, run, place):
        cells = [make.own_rate_cell(style, run, name, draw.values.get(name)) for draw, name in pairs]
        results.append(Column(style.say("emission_factor"), cells, style.unit(RATE_UNIT)))

    keys = [*naming, *times] if by_compound else [*times, *naming]
    columns = [*make.label_columns(style, draws), *keys, *results, *make.clutter_columns(style, draws)]
    body = [HiddenRow(row) if draw.hidden else row for draw, row in zip(draws, make.body_rows(columns), strict=True)]
    return [*_unit_title(style, run, place), *make.heading_rows(style, columns, units_row=False), *body]


def across(style: Style, run: Run, compounds: list[str]) -> Grid:
    place = _unit_place(style, run, {"column": 50, "name": 15}, {"title": 15, "merged heading": 15, "heading": 8})
    lines = [(name, False) for name in compounds]
    lines += [(name, True) for name in compounds if any(name in draw.beside for draw in run.draws)]
    names, unit = [name for name, _ in lines], style.unit(run.units[compounds[0]])
    naming = _naming_columns(style, names)
    for row, (name, second) in enumerate(lines):
        title = f"{style.say(name)} {run.beside_label}" if second else style.say(name)
        naming[0].cells[row] = style.bracketed(title, style.unit(run.units[name]) if place == "name" else "")

    group = style.bracketed(style.say(run.quantity), unit) if place == "merged heading" else ""
    is_plain = not any(draw.label or draw.time_note for draw in run.draws)
    bare = is_plain and place in ("column", "name", "title") and style.has("times under a merged heading", 0.3)
    if bare:
        group = style.bracketed(style.say("elapsed"), style.say(make.time_unit(style, run)))
    results, rates = [], []
    for draw in run.draws:
        time = style.bracketed(make.elapsed_text(style, run, draw), draw.label)
        heading = style.number(make.elapsed(style, run, draw.time_h)) if bare else time
        values = [(draw.beside if second else draw.values).get(name) for name, second in lines]
        cells = [make.value_cell(style, run, value) for value in values]
        results.append(Column(heading, cells, unit if place == "heading" else "", group))
        if place == "merged heading" and _has_own_rates(style, run, place):
            cells = [make.own_rate_cell(style, run, name, value) for name, value in zip(names, values, strict=True)]
            rates.append(
                Column(time, cells, group=style.bracketed(style.say("emission_factor"), style.unit(RATE_UNIT)))
            )
    if place == "column":
        results.insert(0 if style.rng.random() < 0.75 else len(results), _unit_column(style, run, names))
    fact_unit = unit if place in ("heading", "merged heading") else ""
    facts = [
        Column(
            style.say(word), ["" if second else cell(name) for name, second in lines], fact_unit * (word != "judgement")
        )
        for word, cell in _compound_facts(style, run).items()
    ]
    columns = [*naming, *results, *rates, *facts]
    headings = make.heading_rows(style, columns, units_row=False)
    return [*_unit_title(style, run, place), *headings, *make.body_rows(columns)]


def _unit_place(style: Style, run: Run, always: dict[str, int], for_one_unit: dict[str, int]) -> str:
    return style.pick("unit in", always | for_one_unit if len(set(run.units.values())) == 1 else always)


def _unit_title(style: Style, run: Run, place: str) -> Grid:
    return [[f"{style.say('unit')}: {style.unit(run.units[HCHO])}"]] if place == "title" else []


def _unit_column(style: Style, run: Run, names: list[str]) -> Column:
    return Column(style.say("unit"), [style.unit(run.units[name]) for name in names])


def _has_own_rates(style: Style, run: Run, place: str) -> bool:
    can = run.quantity == Quantity.CONCENTRATION and run.verdicts and place != "title" and not run.beside_label
    return bool(can) and style.has("own rates", 0.2)


def _naming_columns(style: Style, names: list[str]) -> list[Column]:
    columns = [Column(style.say("compound"), [style.say(name) for name in names])]
    if style.has("CAS numbers", 0.2):
        columns.append(Column(style.say("cas"), [COMPOUNDS[name].cas or "-" for name in names]))
    if style.has("retention times", 0.06):
        minutes = {name: Decimal(410 + 137 * n).scaleb(-2) for n, name in enumerate(COMPOUNDS) if COMPOUNDS[name].cas}
        columns.append(Column(style.say("retention"), [minutes.get(name, "") for name in names], "min"))
    if style.has("method column", 0.1):
        methods: list[Cell] = [f"ISO 16000-{3 if name in (HCHO, 'acetaldehyde') else 6}" for name in names]
        columns.append(Column(style.say("method"), methods))
    return columns


def _compound_facts(style: Style, run: Run) -> dict[str, Callable[[str], Cell]]:
    facts: dict[str, Callable[[str], Cell]] = {}
    if make.shows_detection_limits(style, run):
        facts["detection_limit"] = lambda compound: run.detection_limits[compound]
    if run.verdicts and style.has("limits", 0.3 if run.quantity == Quantity.EMISSION_FACTOR else 0.08):
        facts["limit"] = lambda compound: make.limit_cell(run, compound)
        if style.has("judgement", 0.7):
            facts["judgement"] = lambda compound: make.judgement_cell(style, run, compound)
    return facts


def _amounts(draws: list[Draw], compound: str) -> list[Decimal]:
    values = (draw.values.get(compound) for draw in draws if draw.is_sample)
    return [value.amount for value in values if value and value.detected]


def _mean(run: Run, draws: list[Draw], compound: str) -> Cell:
    amounts = _amounts(draws, compound)
    return rounded(float(sum(amounts)) / len(amounts), run.digits) if amounts else ""


def _merge_down(column: Column) -> None:
    before = [None, *column.cells]
    column.cells = [Merged.ABOVE if cell == last else cell for cell, last in zip(column.cells, before, strict=False)]
