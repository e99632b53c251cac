from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certification.forms.applying import laboratory_field
from emissions.forms.fields import NumberField
from laboratory.forms.fields import day_field


def sampling_fields(*, required: bool) -> dict[str, forms.Field]:
    return {
        "instructions": forms.CharField(
            label=_("How should the laboratory take the specimen?"),
            max_length=4000,
            required=required,
            widget=forms.Textarea({"rows": 4}),
            help_text=_("Where to get it, and which model or batch. The holder never reads this."),
        ),
        "is_unannounced": forms.BooleanField(
            label=_("Unannounced: keep it from the holder until the laboratory has the specimen"),
            required=False,
            initial=True,
        ),
        "due_on": day_field(_("Results due") if required else _("Results due (optional)"), required=required),
    }


def add_order_fields(form: forms.BaseForm) -> None:
    """For a retest that a reviewer orders by hand."""
    form.fields["reason"].help_text = _(
        "The holder never reads this. The laboratory gets it only if you give no instructions below."
    )
    form.fields |= sampling_fields(required=False)


class DrawForm(forms.Form):
    follows = forms.IntegerField(required=False, widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Why is a supplementary sample needed?"), max_length=4000, widget=forms.Textarea({"rows": 3})
    )
    share_pct = NumberField(
        _("Share of the labels (%)"),
        0.001,
        100,
        required=False,
        help_text=_("It is rounded up to a whole label. The share is your body's choice: none is official."),
    )
    count = forms.IntegerField(label=_("Or a number of labels"), min_value=1, required=False)

    def __init__(self, *args: Any, follows: int | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"follows": follows}
        self.fields |= sampling_fields(required=True)
        # A first draw that is sent twice must be told that it stands, and not be asked for a reason.
        if not (self.data.get("follows") if self.is_bound else follows):
            del self.fields["reason"]


class OrderForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= {"laboratory": laboratory_field(required=True), **sampling_fields(required=True)}


class ExcuseForm(forms.Form):
    reason = forms.CharField(
        label=_("Why will this label not be retested?"), max_length=4000, widget=forms.Textarea({"rows": 4})
    )
