from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation
from certification.corrections.held import kinds_to_make_good
from certification.families.coverage import proposed_models
from certification.families.forms import ModelsField
from certification.families.lists import as_typed
from certification.models import Application, Document, Kind
from certification.requirements import PROPOSAL_FIELDS, PROPOSAL_NAMES, longest_proposal, required_documents
from certification.services.case_file import DOCUMENT_STATES
from emissions.forms.materials import MaterialForm, scheme_field


def laboratory_field(*, required: bool) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(
        Organisation.objects.filter(kind=Organisation.Kind.LABORATORY, is_approved=True).order_by("pk"),
        label=_("Which approved laboratory will test it?"),
        widget=forms.RadioSelect,
        required=required,
    )


class PictureForm(forms.Form):
    picture = forms.FileField(
        label=_("Picture (optional)"), required=False, help_text=_("JPEG, PNG or WebP, up to 10 MB.")
    )


class ProductForm(PictureForm, MaterialForm):
    model_names = ModelsField(_("Models (optional)"))
    is_plasticised = forms.BooleanField(label=_("It contains PVC or another plasticised material"), required=False)

    field_order = ["name_zh", "name_en", "model_names", "category", "material_class", "is_plasticised", "description"]


class DraftForm(forms.Form):
    """Nothing is required, so that a draft can always be saved."""

    def __init__(self, *args: Any, case: Application, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"laboratory": case.laboratory, "scheme": case.scheme, **case.proposal}
        for name in PROPOSAL_FIELDS.get(Kind(case.kind), ()):
            longest = longest_proposal(name)
            self.fields[name] = forms.CharField(
                label=PROPOSAL_NAMES[name],
                max_length=longest,
                required=False,
                widget=forms.Textarea({"rows": 3}) if longest > 200 else None,
            )
        if case.kind == Kind.ADDITION:
            self.initial |= {"model_names": as_typed(proposed_models(case)), "without_test": case.without_test}
            self.fields["model_names"] = ModelsField(PROPOSAL_NAMES["model_names"])
            self.fields["without_test"] = forms.BooleanField(
                label=_("They are only new pack sizes or names of covered models, so I ask to go without a test"),
                required=False,
                help_text=_("Then you need choose no laboratory."),
            )
        if case.kind != Kind.CHANGE:
            self.fields["laboratory"] = laboratory_field(required=False)
        if case.kind in (Kind.NEW, Kind.RENEWAL):
            self.fields["scheme"] = scheme_field()


class DocumentForm(forms.Form):
    kind = forms.ChoiceField(label=_("Which document is it?"))
    file = forms.FileField(
        label=_("File"), help_text=_("PDF, PNG or JPEG, up to 20 MB. Only you and the reviewers see it.")
    )

    def __init__(self, *args: Any, case: Application, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = [*required_documents(case), Document.Kind.OTHER]
        if case.state not in DOCUMENT_STATES:
            kinds = kinds_to_make_good(case) or kinds
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in kinds]  # type: ignore[attr-defined]
