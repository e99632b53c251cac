from django.urls import path

from certification.importing.views import claims, describing, imports

urlpatterns = [
    path("operations/imports/", imports.imports, name="label_imports"),
    path("operations/imports/<int:pk>/", imports.label_import, name="label_import"),
    path("operations/imports/<int:pk>/apply/", imports.apply, name="apply_import"),
    path("operations/imports/<int:pk>/left-out.<slug:kind>", imports.left_out, name="left_out"),
    path("imported-holders/", claims.find_holder, name="find_holder"),
    path("imported-holders/<int:pk>/claim/", claims.claim_holder, name="claim_holder"),
    path("claims/", claims.claims, name="claims"),
    path("claims/<int:pk>/", claims.claim, name="claim"),
    path("claims/<int:pk>/evidence/", claims.evidence, name="claim_evidence"),
    path("claims/<int:pk>/withdraw/", claims.withdraw, name="withdraw_claim"),
    path("claims/<int:pk>/actions/<slug:action>/", claims.decide, name="decide_claim"),
    path("applications/<int:pk>/product/", describing.for_case, name="describe_for_case"),
    path("labels/<str:number>/product/", describing.for_retest, name="describe_for_retest"),
]
