"""The forms of a job, up to its specimen."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from emissions.forms.fields import NumberField, condition_field
from emissions.models import Commission
from laboratory.forms.fields import PictureField, day_field
from laboratory.jobs import Stage
from laboratory.models import Chamber
from laboratory.services.specimens import APPLIED_RANGE_G_M2


class JobFilterForm(forms.Form):
    q = forms.CharField(label=_("Product, company, batch or number"), max_length=200, required=False)
    stage = forms.ChoiceField(
        label=_("Stage"),
        required=False,
        choices=[
            ("", _("All")),
            ("open", _("Not finished")),
            ("overdue", _("Overdue")),
            ("unsigned", _("Report not yet signed")),
            *Stage.choices,
        ],
    )


class AcceptForm(forms.Form):
    instructions = forms.CharField(
        label=_("What should the applicant send, and where?"),
        max_length=4000,
        widget=forms.Textarea({"rows": 6}),
        help_text=_("How many pieces, of what size, how packed, and the address."),
    )
    due_on = day_field(_("Results due (optional)"), required=False)


class MessageForm(forms.Form):
    text = forms.CharField(
        label=_("Your message"),
        max_length=4000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("The laboratory, the applicant and the reviewers can read it."),
    )


class SpecimenForm(forms.Form):
    model_name = forms.CharField(label=_("Model tested"), max_length=200, required=False)
    batch = forms.CharField(label=_("Batch"), max_length=100, required=False)
    produced_on = day_field(_("Date of production"), required=False)
    received_on = day_field(_("Date of receipt"))
    condition = forms.CharField(
        label=_("Condition on receipt"), max_length=300, required=False, help_text=_("Packing, seals and any damage.")
    )
    photograph = PictureField(_("Photograph"))
    remove_photograph = forms.BooleanField(label=_("Remove the photograph"), required=False)
    size = forms.CharField(label=_("Size"), max_length=100, required=False, help_text=_("Such as 150 × 150 × 12 mm."))
    area_m2 = condition_field("specimen_area_m2", _("Emitting area (m²)"), required=False)
    substrate = forms.CharField(label=_("Substrate"), max_length=200, required=False)
    applied_g_m2 = NumberField(_("Amount applied (g/m²)"), *APPLIED_RANGE_G_M2, required=False)
    started_at = forms.DateTimeField(
        label=_("Start of the test"),
        required=False,
        input_formats=["%Y/%m/%d %H:%M"],
        widget=forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M"),
    )

    def __init__(self, *args: Any, commission: Commission, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = Chamber.objects.filter(laboratory=commission.laboratory_id or 0)
        usable = own.filter(Q(is_retired=False) | Q(specimens__commission=commission)).distinct().order_by("name")
        self.fields["chamber"] = forms.ModelChoiceField(
            usable, label=_("Chamber"), required=False, empty_label=_("Not chosen yet")
        )
        self.fields["model_name"].widget.attrs["list"] = "models"
