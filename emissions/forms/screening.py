from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from emissions.compounds import compound_name
from emissions.forms.fields import NumberField, PairsField
from emissions.models import Material
from fitting.bag import ALPHA_M_H, EXEMPTION_FLOW_M_H

WOOD_PRODUCTS = [
    ("composite_flooring", _("Composite flooring")),
    ("decorative_plywood", _("Decorative plywood")),
    ("plywood", _("Plywood")),
    ("laminated_veneer_lumber", _("Laminated veneer lumber")),
    ("glued_laminated_timber", _("Glued laminated timber")),
]
BAG_COMPOUNDS = [(key, compound_name(key)) for key in ALPHA_M_H["plywood"]]


def _own_materials(owners: list[Organisation], label: Any, *, required: bool) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(
        Material.objects.filter(owner__in=owners).order_by("pk"), label=label, required=required
    )


class BagForm(forms.Form):
    product = forms.ChoiceField(label=_("Wood product"), choices=WOOD_PRODUCTS)
    compound = forms.ChoiceField(label=_("Compound"), choices=BAG_COMPOUNDS)
    bag_value = NumberField(
        _("Concentration in the bag (µg/m³)"),
        0.001,
        1e7,
        required=False,
        help_text=_("After 24 h at 28 °C in a 20 L bag."),
    )
    second_bag_value = NumberField(
        _("Second bag (µg/m³, optional)"), 0.001, 1e7, required=False, help_text=_("The higher is used.")
    )
    points = PairsField(
        _("Ventilated measurements (optional)"),
        _("One a line: the air flow for each square metre (Q/S, in m/h), then the concentration in µg/m³."),
    )
    flow_m_h = NumberField(
        _("Air flow for each square metre, Q/S (m/h)"),
        0.001,
        100,
        initial=EXEMPTION_FLOW_M_H,
        help_text=_("Japan's exemption is judged at 0.05. The JIS A 1901 chamber has 0.23."),
    )

    def __init__(self, *args: Any, owners: list[Organisation], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if owners:
            self.fields["material"] = _own_materials(
                owners, _("Keep the result with a material (optional)"), required=False
            )


class DesiccatorForm(forms.Form):
    value = NumberField(_("Mean formaldehyde (mg/L)"), 0, 1000)
    maximum_mg_l = NumberField(_("Highest single value (mg/L)"), 0, 1000)

    def __init__(self, *args: Any, owners: list[Organisation], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["material"] = _own_materials(owners, _("Material"), required=True)
