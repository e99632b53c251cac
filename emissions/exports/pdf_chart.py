"""A chart drawn into a PDF as vectors."""

import math

from emissions.charts.description import LIMIT_COLOUR, MAX_DRAWN_POINTS, Chart, Style, Trace
from emissions.digits import significant
from emissions.exports.pdf import LINE, MUTED, Document

_HEIGHT, _LEFT, _NOTE_MM = 48, 14, 18
CHART_MM = _HEIGHT + 30


def draw_chart(pdf: Document, chart: Chart) -> None:
    if pdf.will_page_break(CHART_MM + _NOTE_MM * bool(chart.note)):
        pdf.add_page()
    pdf.paragraph(chart.title)
    pdf.paragraph(chart.axis_titles()[1], 8, MUTED)
    plot = _Plot(pdf, chart)
    plot.axes()
    with pdf.rect_clip(plot.left, plot.top, plot.width, _HEIGHT):
        for trace in chart.traces:
            plot.trace(trace)
    plot.legend()
    if chart.note:
        pdf.paragraph(chart.note, 8, MUTED)


class _Plot:
    def __init__(self, pdf: Document, chart: Chart) -> None:
        self.pdf, self.chart = pdf, chart
        self.left, self.top, self.width = pdf.l_margin + _LEFT, pdf.y + 1, pdf.epw - _LEFT
        self.is_log, self.low, self.high = chart.y_axis()
        self.start, self.end = chart.x_range()

    def x(self, value: float) -> float:
        if self.chart.log_x:
            return self.left + self.width * math.log(max(value / self.start, 1)) / math.log(self.end / self.start)
        return self.left + self.width * value / self.end

    def y(self, value: float) -> float:
        if self.is_log:
            share = math.log(max(value, self.low / 10) / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return self.top + _HEIGHT * (1 - min(max(share, -1), 2))

    def label(self, x: float, y: float, text: str, anchor: float, colour: str = MUTED) -> None:
        self.pdf.style(7.5, colour)
        self.pdf.text_at(x, y, text, anchor)

    def axes(self) -> None:
        pdf, right, bottom = self.pdf, self.left + self.width, self.top + _HEIGHT
        if self.chart.shaded_from and (start := self.x(self.chart.shaded_from[1])) < right:
            with pdf.local_context(fill_color="#f0f2f1"):
                pdf.rect(start, self.top, right - start, _HEIGHT, "F")
            self.label(right - 1, self.top - 1, self.chart.shaded_from[0], 1)
        pdf.set_line_width(0.15)
        pdf.set_draw_color(LINE)
        for tick in self.chart.y_ticks():
            pdf.line(self.left, self.y(tick), right, self.y(tick))
            self.label(self.left - 1.5, self.y(tick) + 1, significant(tick), 1)
        for tick in self.chart.x_ticks():
            pdf.line(self.x(tick), self.top, self.x(tick), bottom)
            self.label(self.x(tick), bottom + 4, significant(tick), 0.5)
        self.label(self.left + self.width / 2, bottom + 8, self.chart.axis_titles()[0], 0.5)
        for name, value in self.chart.limits:
            with pdf.local_context(draw_color=LIMIT_COLOUR, line_width=0.4, dash_pattern={"dash": 2, "gap": 1}):
                pdf.line(self.left, self.y(value), right, self.y(value))
            place = self.chart.clearest_place(value)
            self.label(self.left + place * self.width, self.y(value) - 1, name, place, LIMIT_COLOUR)

    def trace(self, trace: Trace) -> None:
        kept = trace.kept(MAX_DRAWN_POINTS)
        points = [(self.x(trace.x[i]), self.y(trace.y[i])) for i in kept]
        if trace.style == Style.BAND:
            points += [(self.x(trace.x[i]), self.y(trace.y_high[i])) for i in reversed(kept)]
        self._draw(trace, points)

    def _draw(self, trace: Trace, points: list[tuple[float, float]]) -> None:
        pdf, colour = self.pdf, trace.hex_colour
        opacity = 0.16 if trace.style == Style.BAND else 1
        with pdf.local_context(draw_color=colour, fill_color=colour, fill_opacity=opacity, line_width=0.35):
            if trace.style == Style.BAND:
                pdf.polygon(points, style="F")
            elif trace.style == Style.LINE:
                pdf.polyline(points)
            elif trace.style == Style.DASHED:
                with pdf.local_context(dash_pattern={"dash": 0.6, "gap": 0.8}):
                    pdf.polyline(points)
            else:
                for x, y in points:
                    pdf.circle(
                        x, y, 1.8 if trace.style == Style.RING else 0.7, "F" if trace.style == Style.POINTS else "D"
                    )

    def legend(self) -> None:
        x, y = self.left, self.top + _HEIGHT + 13
        for trace in (trace for trace in self.chart.traces if len(trace.x)):
            self.pdf.style(7.5)
            width = self.pdf.get_string_width(self.pdf.drawable(trace.name))
            if x > self.left and x + 5 + width > self.left + self.width:
                x, y = self.left, y + 4.5
            key = {
                Style.BAND: [(x, y - 2), (x + 4, y - 2), (x + 4, y), (x, y)],
                Style.LINE: [(x, y - 1), (x + 4, y - 1)],
                Style.DASHED: [(x, y - 1), (x + 4, y - 1)],
            }
            self._draw(trace, key.get(trace.style, [(x + 2, y - 1)]))
            self.label(x + 5, y, trace.name, 0)
            x += 10 + width
        self.pdf.set_y(y + 4)
