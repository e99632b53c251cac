"""A workbook with text outside its cells, and numbers that cannot be seen.

`overlays.xls` and `overlays.ods` are this workbook, saved by LibreOffice 7.4.
"""

import io

import xlsxwriter
from xlsxwriter.color import Color

LONG_TEXT = "稀釋 8 倍。" * 1000  # longer than one record of xls
WHITE, NAVY = {"font_color": "white"}, {"bg_color": "navy"}
# The value, its format, a conditional format for values over 1, and whether it cannot be seen.
COLOURED = [
    (2, WHITE, None, True),
    ("<0.5", WHITE, None, True),
    ("Title", WHITE, None, False),
    (2, WHITE | NAVY, None, False),
    (2, WHITE | {"bg_color": "white"}, None, True),
    (2, {"font_color": "#FEFEFE"}, None, True),
    (2, {"font_color": "navy"} | NAVY, None, True),
    (2, {"font_color": "red", "bg_color": "yellow"}, None, False),
    (2, {"font_color": Color((0, 0))}, None, True),
    (2, {"font_color": Color((0, 0)), "bg_color": Color((1, 0))}, None, False),
    (2, {"font_color": Color((4, 0)), "bg_color": "#4F81BD"}, None, True),
    (2, {"font_color": Color((4, 5)), "bg_color": Color((4, 1))}, None, False),
    (2, {"font_color": Color((0, 5)), "bg_color": "#808080"}, None, True),
    (2, {"num_format": "[White]0.0"}, None, True),
    (2, {"num_format": "[White]0.0"} | NAVY, None, False),
    (2, {"num_format": "[Red]0.0"} | WHITE, None, False),
    (2, {}, WHITE, True),
    (0.5, {}, WHITE, False),
    (2, {}, WHITE | NAVY, False),
    (2, NAVY, WHITE, False),
    (2, WHITE, NAVY, False),
    (2, {}, {"font_color": "navy"} | NAVY, True),
]


def overlays():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Boxes")
        sheet.write_row("A2", [1, 2, 3])
        sheet.write_comment("B2", "Tube 4")
        sheet.insert_textbox("B2", "Multiply by 8\n乘以 8", {"x_offset": 5, "y_offset": 5})
        sheet.insert_textbox("E6", "m", {"x_offset": 5, "y_offset": 5, "font": {"name": "Symbol"}})
        sheet.insert_textbox("H20", "")
        sheet.set_header('&L&"Arial,Bold"&12R&&D &KFF0000draft&CPage &P of &N&R&D')
        sheet.set_footer("&RAll × 10&X3&X ppb")
        book.add_worksheet("Only a box").insert_textbox("A3", LONG_TEXT, {"x_offset": 5, "y_offset": 5})
        book.add_worksheet("Numbered").set_footer("&C第 &P 頁，共 &N 頁&R&A")
        sheet = book.add_worksheet("Colours")
        for row, (value, own, conditional, _) in enumerate(COLOURED):
            sheet.write(row, 0, value, book.add_format(own))
            if conditional:
                rule = {"type": "cell", "criteria": ">", "value": 1, "format": book.add_format(conditional)}
                sheet.conditional_format(row, 0, row, 0, rule)
    return content.getvalue()
