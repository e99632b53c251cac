from django import forms
from django.utils.translation import gettext_lazy as _

from certification.models import Certificate
from certification.registry import LEVELS, ORDERS
from emissions.models import Category


class RegistryForm(forms.Form):
    q = forms.CharField(label=_("Search by product, company or label number"), max_length=200, required=False)
    category = forms.ChoiceField(label=_("Category"), choices=Category, required=False)
    grade = forms.CharField(label=_("Grade"), max_length=20, required=False)
    status = forms.ChoiceField(label=_("Status"), choices=Certificate.Status, required=False)
    level = forms.ChoiceField(label=_("Emission level"), choices=LEVELS, required=False)
    sort = forms.ChoiceField(label=_("Sort by"), choices=ORDERS, required=False)
    company = forms.IntegerField(label=_("Manufacturer"), min_value=1, max_value=2**63 - 1, required=False)


class MisuseForm(forms.Form):
    number = forms.CharField(label=_("The label number shown (optional)"), max_length=60, required=False)
    seen_at = forms.CharField(
        label=_("Where did you see it?"), max_length=300, help_text=_("A shop, a site or a web address.")
    )
    description = forms.CharField(label=_("What looks wrong?"), max_length=4000, widget=forms.Textarea({"rows": 4}))
    contact = forms.EmailField(
        label=_("Your email address (optional)"),
        max_length=254,
        required=False,
        help_text=_("The company never sees it."),
    )
