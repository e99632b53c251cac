from django.forms.renderers import TemplatesSetting


class FormRenderer(TemplatesSetting):
    """Every form gets an error summary and the same label, hint, error, input order."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
