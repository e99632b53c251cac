"""A form as a browser would send it back."""

from django import forms


def as_opened(response, name="form"):
    """The data of the page's form, untouched."""
    data = {}
    for box in response.context[name]:
        value = box.value()
        if isinstance(box.field.widget, forms.CheckboxInput):
            data |= {box.html_name: "on"} if value else {}
        elif not isinstance(box.field, forms.FileField):
            data[box.html_name] = box.field.widget.format_value(value) or ""
    return data
