"""Fields that the laboratory's forms share."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from accounts.pictures import MAX_PICTURE_BYTES


def day_field(label: Any, **kwargs: Any) -> forms.DateField:
    """Only year-first dates, since 01/02/2026 could be either of two days."""
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, widget=widget, input_formats=["%Y-%m-%d", "%Y/%m/%d"], **kwargs)


class PictureField(forms.FileField):
    """Gives the file's bytes, or None."""

    def __init__(self, label: Any) -> None:
        super().__init__(label=label, required=False, help_text=_("JPEG, PNG or WebP, up to 10 MB."))

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        file: UploadedFile | None = super().clean(data)
        return file.read(MAX_PICTURE_BYTES + 1) if file else None
