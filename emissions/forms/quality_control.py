from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from emissions.forms.fields import LinesField, PairsField, typed_measurement, typed_number
from emissions.quality_control import Blank, QualityControl
from emissions.readers.names import compound_key
from emissions.readers.numbers import is_number
from fitting.quality import REPLICATES


class ReplicatesField(LinesField):
    def from_rows(self, rows: list[list[str]]) -> list[float]:
        values = [typed_number(cell) for row in rows for cell in row]
        if values and (len(values) != REPLICATES or min(values) <= 0):
            raise forms.ValidationError(
                _("Enter seven values above zero. There are %(count)s.") % {"count": len(values)}
            )
        return values


class BlankField(LinesField):
    def from_rows(self, rows: list[list[str]]) -> list[Blank]:
        blanks = []
        for number, (*name, cell) in enumerate(rows, 1):
            if name and not any(map(str.isalnum, name[-1])):  # `< 10`
                cell = name.pop() + cell
            value, detected = typed_measurement(cell) if name and not is_number(name[-1]) else (None, False)
            if value is None:
                message = _("Line %(line)s needs a compound, then its value or its detection limit, such as <0.5.")
                raise forms.ValidationError(message % {"line": number})
            blanks.append(Blank(compound_key(" ".join(name)), value, detected))
        return blanks


class QualityControlForm(forms.Form):
    blank = BlankField(
        gettext_lazy("Chamber blank"),
        gettext_lazy("One compound a line with its µg/m³, such as “HCHO 0.8” and “TVOC <5”. Give at least those two."),
    )
    calibration = PairsField(
        gettext_lazy("Calibration line"), gettext_lazy("One standard a line: the amount in ng, then the response."), 6
    )
    recovery = PairsField(
        gettext_lazy("Recovery"), gettext_lazy("One check sample a line: the amount added, then the amount found."), 2
    )
    precision = ReplicatesField(gettext_lazy("Precision"), gettext_lazy("Seven replicates of the lowest standard."), 2)
    detection_limit = ReplicatesField(
        gettext_lazy("Method detection limit"), gettext_lazy("Seven replicates of a low spike, in ng."), 2
    )
    detection_limit_repeat = ReplicatesField(
        gettext_lazy("Confirmation of the detection limit"), gettext_lazy("Seven more, for the F test."), 2
    )


def as_typed(entries: QualityControl) -> dict[str, str]:
    def line(values: list[float]) -> str:
        return " ".join(f"{value:.12g}" for value in values)

    return {
        "blank": "\n".join(f"{b.compound} {'' if b.detected else '<'}{line([b.ug_m3])}" for b in entries.blank),
        **{name: "\n".join(map(line, getattr(entries, name))) for name in ("calibration", "recovery")},
        **{name: line(getattr(entries, name)) for name in ("precision", "detection_limit", "detection_limit_repeat")},
    }
