"""OpenDocument's paragraphs: in cells, in shapes, and in the page's header and footer."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from .fonts import PLAIN, Font, joined
from .headers import worded
from .ods_styles import STYLE, TEXT, Styles

PARAGRAPH = TEXT + "p"
_SPACES = {TEXT + "s": " ", TEXT + "tab": "\t", TEXT + "line-break": "\n"}
_FIELDS = {TEXT + name for name in ("page-number", "page-count", "date", "time", "sheet-name", "file-name", "title")}


def runs_of(lines: Iterable[Element], font: Font, styles: Styles) -> list[tuple[str, Font]]:
    return [run for line in lines for run in (("\n", font), *_spans(line, font, styles))][1:]


def text_within(element: Element, styles: Styles) -> str:
    """At any depth, since shapes are grouped and their paragraphs may be in lists."""
    lines = (line for line in element.iter() if line.tag in (PARAGRAPH, TEXT + "h"))
    return joined(runs_of(lines, PLAIN, styles))[0]


def page_texts(page: Element, styles: Styles) -> Iterator[str]:
    for part in page:
        if part.get(STYLE + "display") != "false":
            for field in part.iter():
                if field.tag in _FIELDS:
                    field.text = " "
            yield worded(text_within(part, styles))


def _spans(element: Element, font: Font, styles: Styles) -> Iterator[tuple[str, Font]]:
    if name := element.get(TEXT + "style-name"):
        font = styles.font("text", name, font)
    yield element.text or _SPACES.get(element.tag, "") * min(int(element.get(TEXT + "c", 1)), 100), font
    for child in element:
        yield from _spans(child, font, styles)
        yield child.tail or "", font
