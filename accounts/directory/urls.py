from django.urls import path

from accounts.directory import views

_OF_A_REVIEWER = {"is_reviewer": True}

urlpatterns = [
    path("people/", views.people_list, name="people"),
    path("people/<int:pk>/", views.person, name="person"),
    path("people/<int:pk>/disable/", views.disable_person, name="disable_person"),
    path("people/<int:pk>/restore/", views.restore_person, name="restore_person"),
    path("organisations/", views.organisation_list, name="directory_organisations"),
    path("organisations/<int:pk>/", views.organisation, name="directory_organisation"),
    path("organisations/<int:pk>/admit/", views.admit, name="admit_organisation"),
    path("organisations/<int:pk>/exclude/", views.exclude, name="exclude_organisation"),
    path("organisations/<int:pk>/administrator/", views.appoint, name="appoint_administrator"),
    path("reviewers/<int:pk>/admit/", views.admit, _OF_A_REVIEWER, name="admit_reviewer"),
    path("reviewers/<int:pk>/exclude/", views.exclude, _OF_A_REVIEWER, name="exclude_reviewer"),
]
