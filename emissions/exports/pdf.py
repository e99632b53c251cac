"""The look of every PDF."""

from collections.abc import Iterable, Sequence
from importlib.resources import files

from fpdf import FPDF
from fpdf.enums import WrapMode
from fpdf.fonts import FontFace

INK, MUTED, LINE, BRAND = "#17211f", "#52605c", "#cfd8d5", "#0b5d4b"
_TRADITIONAL_CHINESE = 3
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class Document(FPDF):
    def __init__(self, title: str, footer: str = "") -> None:
        super().__init__(format="A4")
        font = files("noto_cjk_sans_otc") / "NotoSansCJK-Regular.ttc"
        self.add_font("noto", fname=str(font), collection_font_number=_TRADITIONAL_CHINESE)
        self.footer_text = footer
        self.set_title(title)
        self.set_margins(18, 18)
        self.set_auto_page_break(True, 20)
        self.style(10)
        self.add_page()

    def footer(self) -> None:
        if self.footer_text:
            self.set_y(-14)
            self.style(8, MUTED)
            self.cell(0, 5, f"{self.footer_text} · {self.page_no()}", align="C")

    def style(self, size: float, colour: str = INK) -> None:
        self.set_font("noto", size=size)
        self.set_text_color(colour)

    def drawable(self, text: object) -> str:
        """The font lacks most superscripts, and anything else that it lacks is shown as a box, not dropped."""
        head, *powers = str(text).split("× 10")
        plain = "× 10^".join([head, *(power.translate(_SUPERSCRIPTS) for power in powers)])
        known = self.current_font.cmap  # type: ignore[union-attr]
        return "".join(c if c == "\n" or ord(c) in known else " " if c.isspace() else "□" for c in plain)

    def paragraph(self, text: object, size: float = 10, colour: str = INK, align: str = "L") -> None:
        self.style(size, colour)
        text = self.drawable(text)
        self.multi_cell(0, size * 0.55, text, align=align, new_x="LMARGIN", new_y="NEXT", wrapmode=_wrapping([text]))
        self.ln(1.5)

    def heading(self, text: object, keep_mm: float = 35) -> None:
        if self.will_page_break(keep_mm):
            self.add_page()
        self.ln(3)
        self.paragraph(text, 13, BRAND)

    def grid(self, rows: Iterable[Sequence[object]], widths: Sequence[float], *, headed: bool = False) -> None:
        self.style(9)
        self.set_draw_color(LINE)
        self.set_fill_color("#ffffff")
        self.set_line_width(0.2)
        cells = [[self.drawable(cell) for cell in row] for row in rows]
        with self.table(
            cells,
            col_widths=tuple(widths),
            borders_layout="HORIZONTAL_LINES",
            first_row_as_headings=headed,
            headings_style=FontFace(color=MUTED, fill_color="#f3f6f5"),
            line_height=4.8,
            padding=1.1,
            text_align="LEFT",
            v_align="TOP",
            wrapmode=_wrapping(cell for row in cells for cell in row),
        ):
            pass
        self.ln(2)

    def finish(self) -> bytes:
        return bytes(self.output())


def _wrapping(texts: Iterable[str]) -> WrapMode:
    """Chinese breaks anywhere; English between words."""
    joined = "".join(texts)
    return WrapMode.CHAR if sum(c >= "\u2e80" for c in joined) > len(joined) / 6 else WrapMode.WORD
