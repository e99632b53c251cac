"""Files with something odd in them, and a page used as a browser without JavaScript would use it."""

import io
from html.parser import HTMLParser

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl.comments import Comment

HEAD = "Time (h),HCHO (mg/m3),TVOC (mg/m3)"
PLAIN = f"{HEAD}\n24,0.05,0.09\n36,0.04,0.07\n48,0.03,0.06\n"
FINALS = "Compound,Emission rate (mg/m2/h)\nHCHO,0.02\nTVOC,0.05\n"
TITLE = (
    "Report number,R-77\nStart date,2026-03-02\nLoading,0.8 m2/m3\nAir change rate,0.5 /h\nTemperature,25.4 °C\n"
    "Relative humidity,50 %\n\n"
)
ANSWERS = {"D8:D12": "ignore", "A12:D12": "blank"}
# The samples are clear, but the run is too short for them until the end date in B2 is explained.
MISDATED = "Start date,2026-03-02 09:00\nEnd date,2026-03-03 09:00\n\n" + PLAIN


def odd(last=0.03):
    """With a column and a row that no list of words holds."""
    rows = f"24,0.05,0.09,0.4\n36,0.04,0.07,0.3\n48,{last},0.06,0.2\nQuux,0.5,0.9,0.1\n"
    return f"{TITLE}{HEAD},Zorp\n{rows}"


def workbook(name="Results"):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = name
    rows = [["<b>Chamber test</b>"], ["Time (h)", "Concentration (mg/m3)"], [None, "HCHO", "TVOC"]]
    for row in [*rows, [2, 0.06, 0.1], [24, 0.05, 0.09], [36, 0.04, 0.07], [48, 0.03, 0.06]]:
        sheet.append(row)
    for cells in ("A1:C1", "A2:A3", "B2:C2"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[4].hidden = True
    sheet["A1"].comment = Comment("Checked", "Laboratory")
    cover = book.create_sheet("Cover")
    cover.append(["Signature"])
    cover.sheet_state = "hidden"
    book.save(content := io.BytesIO())
    return content.getvalue()


class Page(HTMLParser):
    def __init__(self, client, address):
        super().__init__()
        self.client, self.address = client, address.partition("?")[0]
        self._load(client.get(address))

    def _load(self, response):
        self.response, self.text = response, response.text
        self.inputs, self.buttons, self.cells, self._select, self._area = {}, [], {}, None, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "input" and given.get("type") != "file":
            if given.get("type") not in ("radio", "checkbox") or "checked" in given:
                self.inputs[name] = given.get("value", "on" if "checked" in given else "")
        elif tag == "select":
            self._select = name
        elif tag == "option" and ("selected" in given or self._select not in self.inputs):
            self.inputs[self._select] = given["value"]
        elif tag == "button" and name:
            self.buttons.append((name, given["value"]))
        elif tag == "td" and "data-at" in given:
            self.cells.setdefault(given["data-at"], given)
        self._area = name if tag == "textarea" else None

    def handle_data(self, data):
        if self._area:
            self.inputs[self._area], self._area = data.removeprefix("\n"), None

    def send(self, typed=None, /, file=None, **more):
        content = file.encode() if isinstance(file, str) else file
        upload = {"file": SimpleUploadedFile("run", content)} if file else {}
        self._load(self.client.post(self.address, self.inputs | (typed or {}) | more | upload))
        return self

    def press(self, name, part="", **typed):
        return self.send({name: next(value for one, value in self.buttons if one == name and part in value)}, **typed)

    def answer(self, answers):
        return self.send({f"role:{place}": answer for place, answer in answers.items()})

    def marked(self, mark):
        return [at for at, cell in self.cells.items() if mark in cell["class"].split()]
