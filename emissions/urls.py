from django.urls import path

from emissions.views import (
    commissions,
    database,
    database_answers,
    downloads,
    layouts,
    originals,
    screening,
    self_check,
    upload,
)

app_name = "emissions"
urlpatterns = [
    path("commissions/", commissions.own_commissions, name="commissions"),
    path("commissions/new/", commissions.new_commission, name="commission_new"),
    path("commissions/<int:pk>/", commissions.commission, name="commission"),
    path("commissions/<int:pk>/upload/", upload.upload, name="upload"),
    path("commissions/<int:pk>/quality-control/", commissions.quality_control, name="quality_control"),
    path("tests/<int:pk>/", commissions.revision, name="test"),
    path("tests/<int:pk>/file/", downloads.original, name="original"),
    path("tests/<int:pk>/sheet/", originals.sheet, name="sheet"),
    path("tests/<int:pk>/data.<slug:kind>", downloads.data, name="data"),
    path("tests/<int:pk>/report-<slug:language>.pdf", downloads.report, name="report"),
    path("layouts/", layouts.layouts, name="layouts"),
    path("layouts/<int:pk>/forget/", layouts.forget, name="forget_layout"),
    path("analyses/<int:pk>/progress/", commissions.progress, name="progress"),
    path("analyses/<int:pk>/retry/", commissions.retry, name="retry"),
    path("template.<slug:kind>", downloads.template, name="template"),
    path("self-check/", self_check.self_check, name="self_check"),
    path("screening/", screening.bag, name="bag"),
    path("screening/desiccator/", screening.desiccator, name="desiccator"),
    path("database/", database.listings, name="database"),
    path("database/charts/", database_answers.charts, name="database_charts"),
    path("database/emissions.<slug:kind>", database.export, name="export"),
    path("database/tests/<str:code>/", database.listing, name="listing"),
    path("database/tests/<str:code>/data.<slug:kind>", database.listing_data, name="listing_data"),
    path("database/compounds/", database.compounds, name="compounds"),
    path("database/compounds/<path:key>/", database.compound, name="compound"),
]
