from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.refusals import Refusal
from certification.issuing.examination import MAX_BYTES


def content_to_examine(upload: "UploadedFile[Any]") -> bytes:
    if (upload.size or 0) > MAX_BYTES:
        message = gettext("The file is larger than 10 MB. No certificate of ours is that large.")
        raise Refusal("too_large", message, field="file")
    return upload.read()


class NumberForm(forms.Form):
    number = forms.CharField(
        label=_("Label number"),
        help_text=_("If you have no number, type the product's name."),
        max_length=60,
        error_messages={"required": _("Enter the label's number.")},
    )


class CertificateFileForm(forms.Form):
    file = forms.FileField(
        label=_("Certificate (PDF)"),
        help_text=_("Choose the file, or drop it on the box. It may be up to 10 MB. We do not keep it."),
        widget=forms.FileInput({"accept": ".pdf,application/pdf"}),
        error_messages={"required": _("Choose the certificate's file.")},
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        max_length=1000,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("The holder reads this. The public does not."),
    )


class ReissueForm(ReasonForm):
    supersedes = forms.IntegerField(widget=forms.HiddenInput, required=False)
