import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ChamberTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("revision", models.PositiveIntegerField()),
                ("is_superseded", models.BooleanField(default=False)),
                ("report_number", models.CharField(blank=True, max_length=60)),
                ("loading_m2_m3", models.FloatField()),
                ("air_change_per_h", models.FloatField()),
                ("temperature_c", models.FloatField()),
                ("relative_humidity_pct", models.FloatField()),
                (
                    "tvoc_definition",
                    models.CharField(
                        choices=[("btex", "btex"), ("taiwan-12", "taiwan-12"), ("c6-c16", "c6-c16")], max_length=20
                    ),
                ),
                ("uncertainty_pct", models.FloatField(default=15)),
                ("specimen_area_m2", models.FloatField(null=True)),
                ("specimen_mass_g", models.FloatField(null=True)),
                ("read_options", models.JSONField(default=dict)),
                ("stored_measurements", models.JSONField()),
                ("stored_findings", models.JSONField(default=list)),
                ("stored_quality_control", models.JSONField(default=dict)),
                ("reason", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "uploaded_by",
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
            name="Analysis",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting to be analysed"),
                            ("running", "Being analysed"),
                            ("done", "Analysed"),
                            ("failed", "Analysis failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("started_at", models.DateTimeField(null=True)),
                ("nudged_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(null=True)),
                ("input_hash", models.CharField(blank=True, max_length=64)),
                ("engine_version", models.CharField(blank=True, max_length=20)),
                ("stored_result", models.JSONField(null=True)),
                ("verdict", models.CharField(blank=True, max_length=12)),
                ("grade", models.CharField(blank=True, max_length=20)),
                ("hcho_rate", models.FloatField(null=True)),
                ("tvoc_rate", models.FloatField(null=True)),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="analyses", to="emissions.chambertest"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Commission",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("for_certification", models.BooleanField(default=False)),
                ("is_frozen", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "laboratory",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="commissions",
                        to="accounts.organisation",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="chambertest",
            name="commission",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="tests", to="emissions.commission"
            ),
        ),
        migrations.CreateModel(
            name="Listing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=40, unique=True)),
                ("is_reference", models.BooleanField()),
                (
                    "analysis",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="listings",
                        to="emissions.analysis",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ListedRate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("compound", models.CharField(db_index=True, max_length=200)),
                ("rate", models.FloatField()),
                ("is_detected", models.BooleanField()),
                ("was_ever_detected", models.BooleanField()),
                ("model", models.CharField(blank=True, max_length=20)),
                ("parameters", models.JSONField(default=dict)),
                (
                    "listing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="rates", to="emissions.listing"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Material",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name_zh", models.CharField(blank=True, max_length=200, verbose_name="Name in Chinese")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="Name in English")),
                ("reference_code", models.CharField(blank=True, max_length=40)),
                ("source", models.TextField(blank=True)),
                (
                    "category",
                    models.CharField(
                        choices=[
                            ("flooring", "Flooring"),
                            ("wall", "Wall"),
                            ("ceiling", "Ceiling"),
                            ("sealant", "Sealant"),
                            ("paint", "Paint"),
                            ("adhesive", "Adhesive"),
                            ("door_window", "Door and window"),
                            ("furniture", "Furniture and cabinets"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                        verbose_name="Category",
                    ),
                ),
                (
                    "material_class",
                    models.CharField(
                        choices=[
                            ("dry", "Dry, such as boards and flooring"),
                            ("wet", "Wet, such as paint and adhesive"),
                            ("composite", "Composite: a dry layer on a wet one"),
                        ],
                        max_length=10,
                        verbose_name="Kind of material",
                    ),
                ),
                ("description", models.TextField(blank=True, max_length=2000, verbose_name="Description")),
                ("model_names", models.TextField(blank=True, max_length=2000, verbose_name="Models")),
                ("is_plasticised", models.BooleanField(default=False)),
                ("picture", models.FileField(blank=True, upload_to="pictures/")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "owner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="materials",
                        to="accounts.organisation",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="listing",
            name="material",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="listing", to="emissions.material"
            ),
        ),
        migrations.AddField(
            model_name="commission",
            name="material",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="commissions", to="emissions.material"
            ),
        ),
        migrations.CreateModel(
            name="PublishedFit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("compound", models.CharField(max_length=200)),
                ("model", models.CharField(max_length=20)),
                ("parameters", models.JSONField()),
                ("r_squared", models.FloatField(null=True)),
                ("is_mistaken", models.BooleanField(default=False)),
                (
                    "material",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="published_fits",
                        to="emissions.material",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SchemeVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.SlugField(max_length=40)),
                ("version", models.PositiveIntegerField()),
                ("definition", models.JSONField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("key", "version"), name="one_scheme_version")],
            },
        ),
        migrations.AddField(
            model_name="commission",
            name="scheme_version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="commissions", to="emissions.schemeversion"
            ),
        ),
        migrations.AddField(
            model_name="analysis",
            name="scheme_version",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="analyses", to="emissions.schemeversion"
            ),
        ),
        migrations.CreateModel(
            name="Screening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "method",
                    models.CharField(choices=[("bag", "Bag method"), ("desiccator", "Desiccator")], max_length=12),
                ),
                ("compound", models.CharField(max_length=120)),
                ("value", models.FloatField()),
                ("maximum_mg_l", models.FloatField(blank=True, null=True)),
                ("alpha_m_h", models.FloatField(blank=True, null=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "created_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "material",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="screenings", to="emissions.material"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SeriesFingerprint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                (
                    "test",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fingerprints",
                        to="emissions.chambertest",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SourceFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to="runs/")),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("size", models.PositiveIntegerField()),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "commission",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="files", to="emissions.commission"
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="chambertest",
            name="source_file",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="tests", to="emissions.sourcefile"
            ),
        ),
        migrations.AddConstraint(
            model_name="material",
            constraint=models.CheckConstraint(
                condition=models.Q(("name_en", ""), ("name_zh", ""), _negated=True),
                name="emissions_material_has_name",
                violation_error_message="Enter a name in Chinese, in English or in both.",
            ),
        ),
        migrations.AddConstraint(
            model_name="material",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("owner__isnull", False), ("reference_code", "")),
                    models.Q(("owner__isnull", True), models.Q(("reference_code", ""), _negated=True)),
                    _connector="OR",
                ),
                name="material_owned_or_reference",
            ),
        ),
        migrations.AddConstraint(
            model_name="material",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reference_code", ""), _negated=True),
                fields=("reference_code",),
                name="one_reference_code",
            ),
        ),
        migrations.AddIndex(
            model_name="listing",
            index=models.Index(fields=["-is_reference", "code"], name="emissions_l_is_refe_25a289_idx"),
        ),
        migrations.AddConstraint(
            model_name="analysis",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("status", "done"), ("verdict__in", ["pass", "fail", "inconclusive"])),
                    models.Q(models.Q(("status", "done"), _negated=True), ("verdict", "")),
                    _connector="OR",
                ),
                name="verdict_only_when_done",
            ),
        ),
        migrations.AddConstraint(
            model_name="chambertest",
            constraint=models.UniqueConstraint(fields=("commission", "revision"), name="one_test_per_revision"),
        ),
        migrations.AddConstraint(
            model_name="chambertest",
            constraint=models.UniqueConstraint(
                condition=models.Q(("is_superseded", False)), fields=("commission",), name="one_current_test"
            ),
        ),
        migrations.AddConstraint(
            model_name="chambertest",
            constraint=models.CheckConstraint(
                condition=models.Q(("air_change_per_h__gt", 0), ("loading_m2_m3__gt", 0)),
                name="test_has_airflow_and_loading",
            ),
        ),
    ]
