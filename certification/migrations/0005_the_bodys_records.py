from decimal import Decimal

import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_earlier_exclusions"),
        ("body", "0001_initial"),
        ("certification", "0004_declined_state"),
        ("emissions", "0005_room_for_many_models"),
    ]

    operations = [
        migrations.AddField(
            model_name="application",
            name="equivalents",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="application",
            name="tested_model",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="application",
            name="why_representative",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="application",
            name="without_test",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="certificate",
            name="listed_number",
            field=models.CharField(blank=True, default="", max_length=60),
        ),
        migrations.AlterField(
            model_name="certificate",
            name="hcho_rate",
            field=models.FloatField(null=True),
        ),
        migrations.AlterField(
            model_name="certificate",
            name="tvoc_rate",
            field=models.FloatField(null=True),
        ),
        migrations.AlterField(
            model_name="document",
            name="kind",
            field=models.CharField(
                choices=[
                    ("installation", "Installation method and drawings"),
                    ("conformity", "Conformity to the product's CNS standard"),
                    ("declaration", "Declaration of no asbestos or listed toxic chemicals"),
                    ("phthalates", "Phthalate plasticiser report"),
                    ("change_evidence", "Evidence of the change"),
                    ("registration", "Company registration"),
                    ("factory", "Factory registration, or a statement of its name and address"),
                    ("agreement", "Signed certification agreement"),
                    ("other", "Other document"),
                ],
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="labelevent",
            name="kind",
            field=models.CharField(
                choices=[
                    ("issued", "Issued"),
                    ("renewed", "Renewed"),
                    ("models_added", "Models added"),
                    ("changed", "Details changed"),
                    ("surveillance_passed", "Passed a surveillance retest"),
                    ("suspended", "Suspended"),
                    ("reinstated", "Reinstated"),
                    ("revoked", "Revoked"),
                    ("added_untested", "Models added without a test"),
                    ("corrected", "Typing mistake corrected"),
                    ("revocation_undone", "Revocation undone, as it was a mistake"),
                    ("imported", "Imported from a list"),
                    ("imported_suspended", "Imported from a list, as suspended"),
                    ("imported_revoked", "Imported from a list, as revoked"),
                ],
                max_length=30,
            ),
        ),
        migrations.CreateModel(
            name="IssuedCertificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("serial", models.PositiveIntegerField()),
                ("stored_facts", models.JSONField()),
                ("must_be_signed", models.BooleanField()),
                ("reason", models.TextField(blank=True)),
                ("issued_at", models.DateTimeField(auto_now_add=True)),
                (
                    "identity",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="body.identity"
                    ),
                ),
                (
                    "issued_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "label",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="issues",
                        to="certification.certificate",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("label", "serial"), name="one_certificate_serial")],
            },
        ),
        migrations.CreateModel(
            name="FeeSchedule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField(default=0, unique=True)),
                (
                    "currency",
                    models.CharField(
                        max_length=3,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Za-z]{3}\\Z", "Give the currency's three letters, such as TWD."
                            )
                        ],
                        verbose_name="Currency",
                    ),
                ),
                (
                    "fee_new",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="New application",
                    ),
                ),
                (
                    "fee_renewal",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Renewal",
                    ),
                ),
                (
                    "fee_addition",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Addition of models",
                    ),
                ),
                (
                    "fee_change",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Change",
                    ),
                ),
                (
                    "fee_surveillance",
                    models.DecimalField(
                        blank=True,
                        decimal_places=2,
                        max_digits=12,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(Decimal("0"))],
                        verbose_name="Surveillance retest",
                    ),
                ),
                (
                    "instructions_zh",
                    models.TextField(blank=True, max_length=2000, verbose_name="How to pay, in Chinese"),
                ),
                (
                    "instructions_en",
                    models.TextField(blank=True, max_length=2000, verbose_name="How to pay, in English"),
                ),
                (
                    "days_to_pay",
                    models.PositiveSmallIntegerField(
                        default=30,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="Days to pay",
                    ),
                ),
                (
                    "on_withdrawal",
                    models.CharField(
                        choices=[
                            ("cancel_unpaid", "What is unpaid is cancelled. What was paid is not refunded."),
                            ("refund", "The whole fee is cancelled. What was paid is refunded."),
                            ("keep", "The whole fee is still owed."),
                        ],
                        default="cancel_unpaid",
                        max_length=20,
                        verbose_name="If a case is withdrawn or cancelled",
                    ),
                ),
                (
                    "holds_until_paid",
                    models.BooleanField(default=False, verbose_name="Hold approval until the fee is paid"),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "ordering": ["revision"],
            },
        ),
        migrations.CreateModel(
            name="ImportedHolder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, unique=True)),
                (
                    "claimed_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claimed_holders",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "organisation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="imported_holder",
                        to="accounts.organisation",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Correction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting for a reviewer"), ("made", "Corrected"), ("refused", "Refused")],
                        max_length=10,
                    ),
                ),
                ("changes", models.JSONField(default=dict)),
                ("respelt_models", models.JSONField(default=dict)),
                ("reason", models.TextField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "application",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="certification.application",
                    ),
                ),
                (
                    "asked_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "label",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="corrections",
                        to="certification.certificate",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("application__isnull", True), ("label__isnull", False)),
                            models.Q(("application__isnull", False), ("label__isnull", True)),
                            _connector="OR",
                        ),
                        name="correction_has_one_subject",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="DocumentWithdrawal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="withdrawal",
                        to="certification.document",
                    ),
                ),
                (
                    "withdrawn_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Draw",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", models.PositiveSmallIntegerField()),
                ("number", models.PositiveSmallIntegerField()),
                ("share_pct", models.FloatField(null=True)),
                ("size", models.PositiveIntegerField()),
                ("seed", models.CharField(max_length=64)),
                ("population", models.JSONField()),
                ("due_on", models.DateField()),
                ("instructions", models.TextField(max_length=4000)),
                ("is_unannounced", models.BooleanField()),
                ("reason", models.TextField(blank=True, max_length=4000)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "drawn_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("year", "number"), name="one_draw_number")],
            },
        ),
        migrations.CreateModel(
            name="EarlierJob",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="earlier_jobs",
                        to="certification.application",
                    ),
                ),
                (
                    "commission",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="left_by", to="emissions.commission"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Family",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tested_model", models.TextField(blank=True)),
                ("tested_additions", models.JSONField(default=list)),
                ("equivalents", models.JSONField(default=dict)),
                (
                    "label",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="family",
                        to="certification.certificate",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="LabelImport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to="imports/")),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("size", models.PositiveIntegerField()),
                ("stored_plan", models.JSONField()),
                ("label_count", models.PositiveIntegerField()),
                ("left_out_count", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("applied_at", models.DateTimeField(null=True)),
                (
                    "applied_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Particulars",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("factory_name", models.CharField(blank=True, max_length=200, verbose_name="Name of the factory")),
                (
                    "factory_address",
                    models.CharField(blank=True, max_length=300, verbose_name="Address of the factory"),
                ),
                ("accepted_at", models.DateTimeField(null=True)),
                ("documents", models.JSONField(default=list)),
                ("number_when_sent", models.CharField(max_length=20, null=True)),
                ("number_when_approved", models.CharField(max_length=20, null=True)),
                ("approved_at", models.DateTimeField(null=True)),
                (
                    "accepted_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "application",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="certification.application"
                    ),
                ),
                (
                    "terms",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="body.terms"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("accepted_at", None), ("accepted_by", None), ("terms", None)),
                            models.Q(
                                ("accepted_at__isnull", False), ("accepted_by__isnull", False), ("terms__isnull", False)
                            ),
                            _connector="OR",
                        ),
                        name="acceptance_is_whole",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SchemeDraft",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("definition", models.JSONField()),
                ("starts_on", models.DateField(null=True)),
                ("has_secondary_limits", models.BooleanField(default=False)),
                ("reason", models.CharField(blank=True, max_length=500)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("is_previewed", models.BooleanField(default=False)),
                ("saved_at", models.DateTimeField(auto_now=True)),
                (
                    "base",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="emissions.schemeversion"
                    ),
                ),
                (
                    "saved_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CertificateFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to="certificates/")),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("size", models.PositiveIntegerField()),
                ("signer", models.TextField(blank=True)),
                ("key_fingerprint", models.CharField(blank=True, max_length=64)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "issue",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pdf",
                        to="certification.issuedcertificate",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Charge",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12)),
                ("issued_on", models.DateField()),
                ("due_on", models.DateField()),
                (
                    "application",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="certification.application"
                    ),
                ),
                (
                    "schedule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="certification.feeschedule"
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("amount__gt", 0)), name="charge_is_positive")
                ],
            },
        ),
        migrations.CreateModel(
            name="Claim",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting for an operator"),
                            ("consented", "Consent given"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("undone", "Consent taken back"),
                        ],
                        default="waiting",
                        max_length=20,
                    ),
                ),
                ("statement", models.TextField()),
                ("file", models.FileField(upload_to="claims/")),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("size", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("reason", models.TextField(blank=True)),
                ("decided_at", models.DateTimeField(null=True)),
                (
                    "claimant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="claims", to="accounts.organisation"
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="claims",
                        to="certification.importedholder",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state", "waiting")),
                        fields=("holder", "claimant"),
                        name="one_waiting_claim",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "consented")), fields=("holder",), name="one_consent"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Pick",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("due_on", models.DateField()),
                ("excuse", models.TextField(blank=True, max_length=4000)),
                (
                    "case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="picks",
                        to="certification.application",
                    ),
                ),
                (
                    "draw",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="picks", to="certification.draw"
                    ),
                ),
                (
                    "excused_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "label",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="picks",
                        to="certification.certificate",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("draw", "label"), name="one_pick_per_label")],
            },
        ),
        migrations.CreateModel(
            name="ImportedLabel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_until", models.DateField()),
                (
                    "holder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="labels",
                        to="certification.importedholder",
                    ),
                ),
                (
                    "label",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="origin",
                        to="certification.certificate",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="labels",
                        to="certification.labelimport",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PreviewedTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("started_at", models.DateTimeField(null=True)),
                (
                    "change",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fail_to_pass", "Failed, and would pass"),
                            ("inconclusive_to_pass", "Was inconclusive, and would pass"),
                            ("pass_to_fail", "Passed, and would fail"),
                            ("pass_to_inconclusive", "Passed, and would be inconclusive"),
                            ("error", "Could not be judged"),
                            ("grade", "Would pass with another grade"),
                            ("other_verdict", "Would get another verdict, but still not pass"),
                            ("same", "Unchanged"),
                        ],
                        max_length=30,
                    ),
                ),
                ("verdict", models.CharField(blank=True, max_length=12)),
                ("grade", models.CharField(blank=True, max_length=20)),
                ("stored_reasons", models.JSONField(default=list)),
                (
                    "analysis",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="emissions.analysis"
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="certification.application",
                    ),
                ),
                (
                    "label",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="certification.certificate",
                    ),
                ),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="previewed",
                        to="certification.schemedraft",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("draft", "analysis"), name="one_preview_per_test")],
            },
        ),
        migrations.CreateModel(
            name="ChargeEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("payment", "Payment received"),
                            ("waiver", "Waived"),
                            ("refund", "Refunded"),
                            ("cancellation", "Cancelled with the case"),
                            ("correction", "Entry struck out"),
                        ],
                        max_length=20,
                    ),
                ),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12)),
                ("day", models.DateField()),
                ("reference", models.CharField(blank=True, max_length=100)),
                ("reason", models.TextField(blank=True, max_length=1000)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "charge",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="entries", to="certification.charge"
                    ),
                ),
                (
                    "strikes",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="struck_by",
                        to="certification.chargeentry",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("amount__gt", 0)), name="charge_entry_is_positive"),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("kind", "correction"), ("strikes__isnull", False)),
                            models.Q(models.Q(("kind", "correction"), _negated=True), ("strikes", None)),
                            _connector="OR",
                        ),
                        name="only_a_correction_strikes",
                    ),
                ],
            },
        ),
        migrations.AlterField(
            model_name="certificate",
            name="analysis",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certificates",
                to="emissions.analysis",
            ),
        ),
        migrations.AlterField(
            model_name="labelevent",
            name="actor",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("without_test", False),
                    models.Q(("commission__isnull", True), ("kind", "addition")),
                    _connector="OR",
                ),
                name="only_an_addition_skips_its_test",
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("analysis__isnull", False), ("hcho_rate__isnull", False), ("tvoc_rate__isnull", False)),
                    models.Q(
                        ("analysis", None),
                        ("grade", ""),
                        ("hcho_rate", None),
                        ("level", ""),
                        ("tvoc_rate", None),
                        models.Q(("listed_number", ""), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="label_measured_or_imported",
            ),
        ),
    ]
