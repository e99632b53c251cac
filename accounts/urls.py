from django.urls import URLPattern, URLResolver, include, path

from accounts.views import account, approvals, colleagues, memberships, records

pages: list[URLPattern | URLResolver] = [
    path("account/", account.account, name="account"),
    path("account/name/", account.change_name, name="change_name"),
    path("account/tokens/new/", account.new_token, name="token_new"),
    path("account/tokens/<int:pk>/revoke/", account.revoke_token, name="token_revoke"),
    path("organisations/new/", account.new_organisation, name="organisation_new"),
    path("organisations/<int:pk>/", colleagues.organisation, name="organisation"),
    path("organisations/<int:pk>/profile/", colleagues.profile, name="profile"),
    path("organisations/<int:pk>/invite/", colleagues.invite, name="invite"),
    path("invitations/<int:pk>/accept/", colleagues.accept, name="invitation_accept"),
    path("invitations/<int:pk>/cancel/", colleagues.cancel, name="invitation_cancel"),
    path("memberships/<int:pk>/remove/", colleagues.remove, name="colleague_remove"),
    path("memberships/<int:pk>/end/", memberships.end, name="membership_end"),
    path("memberships/<int:pk>/administrator/", memberships.administrator, name="colleague_administrator"),
    path("operations/", include("accounts.directory.urls")),
    path("notices/", records.notices, name="notices"),
    path("operations/approvals/", approvals.approvals, name="approvals"),
    path("operations/laboratories/<int:pk>/approval/", approvals.approve_laboratory, name="approve_laboratory"),
    path("operations/reviewers/<int:pk>/approval/", approvals.approve_reviewer, name="approve_reviewer"),
]
urlpatterns = [path("accounts/", include("allauth.urls")), path("", include((pages, "accounts")))]
