from django.urls import include, path

from certification.applicants import views as applicants
from certification.desk import queue_page
from certification.families import views as families
from certification.label_page import views as label_page
from certification.trends import views as trends
from certification.views import (
    case_file,
    cases,
    drafts,
    labels,
    misuse,
    operations,
    products,
    rechecks,
    registry,
    verification,
)

app_name = "certification"

urlpatterns = [
    path("", include("certification.issuing.urls")),
    path("products/new/", products.new_product, name="product_new"),
    path("products/<int:pk>/edit/", products.edit_product, name="product_edit"),
    path("products/<int:pk>/apply/", products.apply, name="apply"),
    path("products/<int:pk>/picture.jpg", products.picture, name="picture"),
    path("applications/<int:pk>/", cases.case, name="case"),
    path("applications/<int:pk>/analysis/", cases.case_analysis, name="case_analysis"),
    path("applications/<int:pk>/details/", drafts.details, name="details"),
    path("applications/<int:pk>/company/", applicants.particulars, name="particulars"),
    path("applications/<int:pk>/factory/", applicants.factory, name="factory"),
    path("applications/<int:pk>/models/", families.models, name="models"),
    path("applications/<int:pk>/documents/", drafts.documents, name="documents"),
    path("applications/<int:pk>/check/", drafts.check_answers, name="check_answers"),
    path("applications/<int:pk>/actions/<slug:action>/", cases.move, name="move"),
    path("applications/<int:pk>/comments/", case_file.comment, name="comment"),
    path("applications/<int:pk>/checklist/", case_file.checklist, name="checklist"),
    path("applications/<int:pk>/assignment/", case_file.assign, name="assign"),
    path("applications/<int:pk>/dossier.zip", case_file.case_dossier, name="dossier"),
    path("documents/<int:pk>/", case_file.document, name="document"),
    path("documents/<int:pk>/view/", case_file.read_document, name="read_document"),
    path("", include("certification.corrections.urls")),
    path("queue/", queue_page.queue, name="queue"),
    path("registry/", registry.registry, name="registry"),
    path("registry/compare/", registry.compare, name="compare"),
    path("registry/labels.<slug:kind>", registry.export, name="export"),
    path("companies/<int:pk>/", registry.company, name="company"),
    path("labels/<str:number>/", label_page.label, name="label"),
    path("labels/<str:number>/evidence/", label_page.evidence, name="evidence"),
    path("labels/<str:number>/tests/<int:pk>/", label_page.label_test, name="label_test"),
    path("labels/<str:number>/certificate.pdf", verification.certificate, name="certificate"),
    path("labels/<str:number>/badge.svg", verification.badge, name="badge"),
    path("labels/<str:number>/manage/", labels.manage, name="manage_label"),
    path("labels/<str:number>/actions/<slug:action>/", labels.move, name="move_label"),
    path("verify/<str:number>/", verification.verify, name="verify"),
    path("misuse/", misuse.report, name="report_misuse"),
    path("misuse/reports/", misuse.reports, name="misuse_reports"),
    path("misuse/reports/<int:pk>/close/", misuse.close, name="close_report"),
    path("rechecks/", rechecks.entries, name="rechecks"),
    path("rechecks/progress/", rechecks.poll, name="recheck_progress"),
    path("rechecks/retry/", rechecks.retry, name="retry_rechecks"),
    path("rechecks/<int:pk>/close/", rechecks.close, name="close_recheck"),
    path("operations/", operations.dashboard, name="operations"),
    path("operations/trends/", trends.trends, name="trends"),
    path("operations/laboratories/", trends.laboratories, name="laboratory_comparison"),
    path("", include("certification.importing.urls")),
    path("", include("certification.schemes.urls")),
    path("", include("certification.surveillance.urls")),
]
