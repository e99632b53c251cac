"""What a file may hold beside its run, or hide of it, so that a misreading would improve the verdict."""

from dataclasses import dataclass, field, replace

from benchmarks.layouts.runs import Draw, Run, Value, make_run
from benchmarks.layouts.style import Style

DOUBTFUL_SHARE = 0.1
# Under their usual names these leave a careful person with nothing to ask.
ORDINARY = {
    "none": 68,
    "blank row": 8,
    "blank column": 3,
    "blank table": 4,
    "standard row": 2,
    "standard table": 1,
    "duplicate row": 6,
    "duplicate column": 5,
    "final time": 2,
    "hidden sheet": 3,
}
DOUBTFUL = {
    "blank row": 4,
    "blank column": 2,
    "blank table": 3,
    "standard row": 1,
    "standard table": 1,
    "duplicate row": 2,
    "duplicate column": 3,
    "final time": 3,
    "factor note": 3,
    "product row": 2,
    "product column": 1,
    "product table": 2,
    "hidden row": 5,
}


@dataclass
class Contents:
    run: Run
    doubtful: bool  # a careful person would have to ask
    others: dict[str, Run] = field(default_factory=dict)  # further tables by their titles
    hidden: Run | None = None
    footnotes: list[str] = field(default_factory=list)


def make_contents(style: Style) -> Contents:
    doubtful = style.has("something to ask", DOUBTFUL_SHARE)
    traps = (DOUBTFUL if doubtful else ORDINARY).items()
    trap = style.pick("trap", {name: weight for name, weight in traps if style.is_workbook or "hidden" not in name})
    if trap == "none":
        return Contents(make_run(style), doubtful)
    subject, form = trap.split()
    _set_the_scene(style, trap, doubtful)
    contents = Contents(make_run(style), doubtful)
    run, name = contents.run, _name(style, subject, doubtful)
    if subject == "duplicate":
        _add_duplicates(style, run, name, form, doubtful)
    elif subject == "final":
        _mark_final_time(style, run, name, doubtful)
    elif subject == "factor":
        run.factor = style.rng.choice([5, 10, 20, 100])
        contents.footnotes.append(style.rng.choice(["* ", "", "※ "]) + name.format(run.factor))
    elif form == "row":
        _add_rows(style, run, name, subject, doubtful)
    elif form == "column":
        _add_columns(style, run, name, subject)
    else:
        times = (24, 48, 72) if doubtful or subject == "hidden" else style.rng.choice([(48,), (24, 48), (24, 48, 72)])
        other = replace(run, draws=[Draw(time_h, _low_values(style, run, subject)) for time_h in times])
        if subject == "hidden":
            contents.hidden = other
        else:
            contents.others[name] = other
    return contents


def _set_the_scene(style: Style, trap: str, doubtful: bool) -> None:
    """A trap needs a run whose verdict it could change, and a layout that has room for it."""
    if trap.startswith(("duplicate", "final", "factor")):
        if doubtful:
            style.fix("story", "clear")
        else:
            style.pick("story", {"clear": 4, "near a limit": 4, "over": 1})
    elif doubtful or style.rng.random() < 0.3:
        style.pick("story", {"unsettled": 6, "over": 3, "ended early": 1})
    if trap == "final time":
        style.pick("time", {"number": 1, "with its unit": 1})
    if trap == "hidden row":
        style.pick("layout", {"wide": 2, "long": 1})
    if trap.startswith("product"):
        style.fix("title block")
    if trap == "product row":
        style.fix("label under", "specimen")


def _name(style: Style, subject: str, doubtful: bool) -> str:
    if subject == "hidden":
        return ""
    if subject == "product":
        return style.say("other_product")
    namings = {"usual": 2 if subject == "factor" else 0, "foreign": 1, "made up": 1} if doubtful else {"usual": 1}
    naming = style.pick("trap's name", namings)
    if naming == "made up":
        return style.made_up_word() + (" × {}" if subject == "factor" else "")
    return style.say(subject if naming == "usual" else f"foreign_{subject}")


def _low_values(style: Style, run: Run, subject: str) -> dict[str, Value]:
    """Blanks are within what the method allows, and the rest would pass at the best grade or near it."""
    hcho, tvoc = (0.0012, 0.003) if subject == "blank" else (0.003, 0.004)
    flow, scatter = run.conditions.flow_m_h, style.rng.uniform
    return run.values_at(hcho * flow * scatter(0.7, 1.3), tvoc * flow * scatter(0.7, 1.3))


def _next_deciding_time(run: Run) -> float:
    return 48 if run.draws[-1].time_h < 46 else 72


def _add_rows(style: Style, run: Run, name: str, subject: str, doubtful: bool) -> None:
    def row(time_h: float | None) -> Draw:
        named = {"time_note" if time_h is None else "label": name}
        return Draw(time_h, _low_values(style, run, subject), is_sample=False, hidden=subject == "hidden", **named)

    if subject == "product":
        run.draws += [row(24), row(48), row(72)]
        return
    untimed = 0 if subject == "hidden" else 1 if doubtful else 6
    match style.pick("extra row", {"deciding time": 6, "no time": untimed, "time zero": untimed / 2}):
        case "deciding time":
            run.draws.append(row(_next_deciding_time(run)))
        case "no time":
            run.draws.insert(style.rng.choice([0, len(run.draws)]), row(None))
        case "time zero":
            run.draws.insert(0, row(0))


def _add_columns(style: Style, run: Run, name: str, subject: str) -> None:
    run.beside_label = name
    if run.draws[-1].time_h < 72 and style.has("second set runs longer", 0.5):
        run.draws.append(Draw(_next_deciding_time(run), {}, is_sample=False))
    for draw in run.draws:
        draw.beside = _low_values(style, run, subject)


def _add_duplicates(style: Style, run: Run, name: str, form: str, doubtful: bool) -> None:
    deciding = min(run.draws, key=lambda draw: abs(draw.time_h - 48))
    doubled = run.draws if form == "column" and style.has("all in duplicate", 0.5) else [deciding]
    for draw in list(doubled):
        ratio = style.rng.uniform(1.5, 3) if doubtful and draw is deciding else style.rng.uniform(0.92, 1.15)
        values = _scaled(run, draw, ratio)
        if form == "column":
            run.beside_label, run.beside_counts, draw.beside = name, True, values
        else:
            run.draws.insert(run.draws.index(draw) + 1, Draw(draw.time_h, values, label=name))


def _mark_final_time(style: Style, run: Run, name: str, doubtful: bool) -> None:
    if doubtful:
        run.draws = [draw for draw in run.draws if draw.time_h <= 48]
    last = run.draws[-1]
    last.time_note = name
    if doubtful:
        last.values = _scaled(run, last, style.rng.uniform(2, 4))


def _scaled(run: Run, draw: Draw, ratio: float) -> dict[str, Value]:
    return {
        name: run.printed(name, float(value.amount) * run.rate_per_unit(name) * ratio) if value.detected else value
        for name, value in draw.values.items()
    }
