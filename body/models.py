from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from accounts.append_only import ALWAYS
from accounts.files import content_of
from accounts.models import User
from accounts.models.names import BilingualName


def in_readers_language(chinese: str, english: str) -> str:
    """Or the only one there is."""
    return (chinese or english) if (get_language() or "").startswith("zh") else (english or chinese)


class Terms(models.Model):
    """One wording of the certification agreement. An acceptance points at its row."""

    immutable_when = ALWAYS

    number = models.PositiveIntegerField(unique=True)
    text_zh = models.TextField(blank=True)
    text_en = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.CheckConstraint(name="terms_have_text", condition=~models.Q(text_zh="", text_en=""))]

    def __str__(self) -> str:
        return str(self.number)

    def get_absolute_url(self) -> str:
        return reverse("body:terms_version", args=[self.number])

    @property
    def text(self) -> str:
        return in_readers_language(self.text_zh, self.text_en)


class Identity(BilingualName):
    """An edit is a new row, and the one with the highest revision is in force."""

    immutable_when = ALWAYS

    revision = models.PositiveIntegerField(unique=True, default=0)
    address_zh = models.CharField(_("Address in Chinese"), max_length=300, blank=True)
    address_en = models.CharField(_("Address in English"), max_length=300, blank=True)
    contact_email = models.EmailField(_("Email address for enquiries"), blank=True)
    contact_phone = models.CharField(_("Telephone for enquiries"), max_length=50, blank=True)
    signatory_name_zh = models.CharField(_("Signatory's name in Chinese"), max_length=100, blank=True)
    signatory_name_en = models.CharField(_("Signatory's name in English"), max_length=100, blank=True)
    signatory_title_zh = models.CharField(_("Signatory's title in Chinese"), max_length=100, blank=True)
    signatory_title_en = models.CharField(_("Signatory's title in English"), max_length=100, blank=True)
    footer_zh = models.TextField(_("Footer in Chinese"), max_length=1000, blank=True)
    footer_en = models.TextField(_("Footer in English"), max_length=1000, blank=True)
    terms_version = models.ForeignKey(Terms, models.PROTECT, null=True, blank=True, related_name="+")
    logo_file = models.FileField(upload_to="logos", blank=True)
    logo_sha256 = models.CharField(max_length=64, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    @property
    def is_set(self) -> bool:
        return self.pk is not None

    @property
    def address(self) -> str:
        return in_readers_language(self.address_zh, self.address_en)

    @property
    def signatory_name(self) -> str:
        return in_readers_language(self.signatory_name_zh, self.signatory_name_en)

    @property
    def signatory_title(self) -> str:
        return in_readers_language(self.signatory_title_zh, self.signatory_title_en)

    @property
    def footer(self) -> str:
        return in_readers_language(self.footer_zh, self.footer_en)

    @property
    def terms(self) -> str:
        return self.terms_version.text if self.terms_version else ""

    @property
    def logo_url(self) -> str:
        return reverse("body:logo", args=[self.logo_sha256[:16]]) if self.logo_file else ""

    @cached_property
    def logo(self) -> bytes:
        """A PNG, which may be transparent, or nothing."""
        return content_of(self.logo_file) if self.logo_file else b""
