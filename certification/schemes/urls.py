from django.urls import path

from certification.schemes import views

urlpatterns = [
    path("operations/schemes/", views.schemes, name="schemes"),
    path("operations/schemes/<slug:key>/revise/", views.revise, name="revise_scheme"),
    path("operations/schemes/<slug:key>/retire/", views.retire, name="retire_scheme"),
    path("operations/schemes/<slug:key>/restore/", views.restore, name="restore_scheme"),
    path("operations/schemes/<slug:key>/<int:version>/confirm/", views.confirm, name="confirm_limits"),
    path("operations/scheme-drafts/<int:pk>/", views.draft, name="scheme_draft"),
    path("operations/scheme-drafts/<int:pk>/edit/", views.edit, name="edit_scheme_draft"),
    path("operations/scheme-drafts/<int:pk>/preview/", views.preview, name="preview_scheme_draft"),
    path("operations/scheme-drafts/<int:pk>/progress/", views.poll, name="scheme_draft_progress"),
    path("operations/scheme-drafts/<int:pk>/update/", views.update_base, name="update_scheme_draft"),
    path("operations/scheme-drafts/<int:pk>/discard/", views.discard, name="discard_scheme_draft"),
]
