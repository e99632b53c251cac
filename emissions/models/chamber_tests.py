from __future__ import annotations

import re
from dataclasses import replace

from django.db import models
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext as _

from accounts.models import Organisation, User
from emissions.analysis.outlooks import applied_mg_m2
from emissions.digits import significant
from emissions.findings import OPEN_QUESTION, Finding
from emissions.measurements import CONDITION_RANGES, Conditions, MaterialClass, Measurements, TvocDefinition
from emissions.models.analyses import Analysis, SchemeVersion
from emissions.models.layouts import SavedLayout
from emissions.models.materials import Material
from emissions.quality_control import QualityControl, QualityReport, Run, assess
from emissions.readers import ReadOptions
from emissions.stored import from_stored

_SIZE_AND_MASS = re.compile(r"([1-9]\d{0,4})×([1-9]\d{0,4}) ?\((\d{1,6}(?:\.\d{1,4})?) ?g\)")


class CommissionQuerySet(models.QuerySet["Commission"]):
    def visible_to(self, user: User) -> CommissionQuerySet:
        theirs = models.Q(laboratory__in=user.organisations) | models.Q(material__owner__in=user.organisations)
        if user.oversees:
            theirs |= models.Q(for_certification=True)
        return self.filter(theirs).exclude(
            is_concealed=True, material__owner__in=user.memberships.values("organisation")
        )


class Commission(models.Model):
    """A laboratory's job: to test one material under one scheme version. Corrections are its revisions."""

    material = models.ForeignKey(Material, models.PROTECT, related_name="commissions")
    laboratory = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="commissions")
    scheme_version = models.ForeignKey(SchemeVersion, models.PROTECT, related_name="commissions")
    for_certification = models.BooleanField(default=False)
    # Frozen while its data is under a decision, and for good after one.
    is_frozen = models.BooleanField(default=False)
    # What the certification body asks of a surveillance retest. The material's owner never reads it.
    sampling_instructions = models.TextField(max_length=4000, blank=True)
    results_wanted_on = models.DateField(null=True)
    # An unannounced retest, until the laboratory has the specimen. Nobody tied to the owner may learn of it.
    is_concealed = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = CommissionQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.material)

    def get_absolute_url(self) -> str:
        return reverse("emissions:commission", args=[self.pk])

    @property
    def current_test(self) -> ChamberTest | None:
        return self.tests.filter(is_superseded=False).first()


class SourceFile(models.Model):
    """A laboratory's file as it arrived. It is stored under a name of ours and downloads under its own."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="files")
    file = models.FileField(upload_to="runs/")
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class ChamberTest(models.Model):
    """One revision of a commission's data. It is never edited: a correction supersedes it."""

    commission = models.ForeignKey(Commission, models.PROTECT, related_name="tests")
    revision = models.PositiveIntegerField()
    is_superseded = models.BooleanField(default=False)
    report_number = models.CharField(max_length=60, blank=True)
    started_on = models.DateField(null=True)

    loading_m2_m3 = models.FloatField()
    air_change_per_h = models.FloatField()
    temperature_c = models.FloatField()
    relative_humidity_pct = models.FloatField()
    tvoc_definition = models.CharField(max_length=20, choices=[(d.value, d.value) for d in TvocDefinition])
    uncertainty_pct = models.FloatField(default=15)
    uncertainty_is_stated = models.BooleanField(default=False, help_text="If not, `uncertainty_pct` is an assumption.")
    specimen_area_m2 = models.FloatField(null=True)
    specimen_mass_g = models.FloatField(null=True)

    # The file that this revision brought, if any. Earlier revisions hold the files before it.
    source_file = models.ForeignKey(SourceFile, models.PROTECT, null=True, related_name="tests")
    read_options = models.JSONField(default=dict)  # with a copy of the layout that was applied
    layout = models.ForeignKey(SavedLayout, models.PROTECT, null=True, related_name="tests")
    stored_measurements = models.JSONField()
    stored_findings = models.JSONField(default=list)  # those made on reading and saving
    stored_quality_control = models.JSONField(default=dict)

    reason = models.TextField(blank=True)
    uploaded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["commission", "revision"], name="one_test_per_revision"),
            models.UniqueConstraint(
                fields=["commission"], condition=models.Q(is_superseded=False), name="one_current_test"
            ),
            models.CheckConstraint(
                name="test_has_airflow_and_loading",
                condition=models.Q(loading_m2_m3__gt=0, air_change_per_h__gt=0),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.commission} ({self.revision})"

    @cached_property
    def measurements(self) -> Measurements:
        return Measurements.from_stored(self.stored_measurements)

    @property
    def findings(self) -> list[Finding]:
        return from_stored(list[Finding], self.stored_findings)

    @property
    def has_open_questions(self) -> bool:
        return any(finding["code"] == OPEN_QUESTION for finding in self.stored_findings)

    @property
    def options(self) -> ReadOptions:
        """With the answers in the order in which they were read, which PostgreSQL does not keep."""
        options = from_stored(ReadOptions, self.read_options)
        return replace(options, roles=dict(sorted(options.roles.items())))

    @cached_property
    def quality_report(self) -> QualityReport:
        entries = from_stored(QualityControl, self.stored_quality_control)
        return assess(entries, self.run if entries.measured else None)

    @property
    def run(self) -> Run:
        definitions = TvocDefinition(self.tvoc_definition), self.commission.scheme_version.scheme.tvoc_definition
        return Run(self.measurements, *definitions, self.started_on)

    @property
    def conditions(self) -> Conditions:
        material = self.commission.material
        return Conditions(
            material_class=MaterialClass(material.material_class),
            category=material.category,
            tvoc_definition=TvocDefinition(self.tvoc_definition),
            uncertainty_is_stated=self.uncertainty_is_stated,
            **{name: getattr(self, name) for name in CONDITION_RANGES},
        )

    @property
    def stated_uncertainty_pct(self) -> float | None:
        return self.conditions.stated_uncertainty_pct

    @property
    def applied_mg_m2(self) -> float | None:
        """A reference specimen's source gives it beside the size in millimetres, as in `300×300 (27g)`."""
        material = self.commission.material
        if material.reference_code and (match := _SIZE_AND_MASS.fullmatch(material.description)):
            return 1e9 * float(match[3]) / (int(match[1]) * int(match[2]))
        return applied_mg_m2(self.conditions)

    @property
    def facts(self) -> list[tuple[str, str]]:
        """The conditions in words, for pages and reports."""
        numbers = (
            (_("Loading"), self.loading_m2_m3, "m²/m³"),
            (_("Air change"), self.air_change_per_h, "/h"),
            (_("Temperature"), self.temperature_c, "°C"),
            (_("Relative humidity"), self.relative_humidity_pct, "%"),
            (_("Expanded uncertainty"), self.stated_uncertainty_pct, "%"),
            (_("Specimen area"), self.specimen_area_m2, "m²"),
            (_("Specimen mass"), self.specimen_mass_g, "g"),
        )
        facts = [(name, f"{significant(value, 6)} {unit}") for name, value, unit in numbers if value is not None]
        facts.append((_("TVOC is the sum of"), str(TvocDefinition(self.tvoc_definition).label)))
        if self.started_on:
            facts.append((_("Start date"), self.started_on.isoformat()))
        return facts + ([(_("Report number"), self.report_number)] if self.report_number else [])

    @property
    def current_analysis(self) -> Analysis | None:
        """The newest analysis under the commission's scheme version, finished or not."""
        return self.analyses.filter(scheme_version=self.commission.scheme_version_id).order_by("pk").last()


class SeriesFingerprint(models.Model):
    """A hash of one series' values, to find the same figures in another test."""

    test = models.ForeignKey(ChamberTest, models.CASCADE, related_name="fingerprints")
    sha256 = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return self.sha256
