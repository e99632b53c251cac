from django.urls import include, path

from accounts.views import account, approvals

pages = [
    path("account/", account.account, name="account"),
    path("account/tokens/new/", account.new_token, name="token_new"),
    path("account/tokens/<int:pk>/revoke/", account.revoke_token, name="token_revoke"),
    path("organisations/new/", account.new_organisation, name="organisation_new"),
    path("operations/approvals/", approvals.approvals, name="approvals"),
    path("operations/laboratories/<int:pk>/approval/", approvals.approve_laboratory, name="approve_laboratory"),
    path("operations/reviewers/<int:pk>/approval/", approvals.approve_reviewer, name="approve_reviewer"),
]
urlpatterns = [path("accounts/", include("allauth.urls")), path("", include((pages, "accounts")))]
