"""The text that an xlsx sheet has outside its cells: in shapes, and in the page's header and footer."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from .fonts import PLAIN, Font, joined
from .headers import header_text
from .places import Place

_SWITCHES = {"even": "differentOddEven", "first": "differentFirst"}


def page_texts(header_footer: Element) -> Iterator[str]:
    for part in header_footer:
        pages = part.tag.rpartition("}")[2].removesuffix("Header").removesuffix("Footer")
        if pages not in _SWITCHES or header_footer.get(_SWITCHES[pages]) in ("1", "true"):
            yield header_text((part.text or "").replace("_x000D_", "\n").replace("_x000a_", "\n"))


def shape_texts(drawing: Element) -> Iterator[tuple[Place, str]]:
    for anchor in drawing:
        row, column = (max(0, int(anchor.findtext(".//{*}from/{*}" + axis) or 0)) for axis in ("row", "col"))
        for body in anchor.iterfind(".//{*}txBody"):
            yield (row, column), "\n".join(joined(_runs(line))[0] for line in body.iterfind("{*}p"))


def _runs(paragraph: Element) -> Iterator[tuple[str, Font]]:
    for run in paragraph:
        if run.tag.endswith("}br"):
            yield "\n", PLAIN
        is_raised = any(not one.get("baseline", "0").startswith(("-", "0")) for one in run.iterfind("{*}rPr"))
        is_symbol = run.find("{*}rPr/{*}latin[@typeface='Symbol']") is not None
        yield "".join(text.text or "" for text in run.iterfind(".//{*}t")), Font(False, is_raised, is_symbol)
