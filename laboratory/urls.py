from django.urls import path

from laboratory.views import jobs, profile, sampling

app_name = "laboratory"
_LABORATORY, _JOB = "laboratories/<int:pk>/", "commissions/<int:pk>/"
urlpatterns = [
    path("laboratory/", profile.own, name="own"),
    path(_LABORATORY, profile.page, name="profile"),
    path(f"{_LABORATORY}logo.jpg", profile.logo, name="logo"),
    path(f"{_LABORATORY}heading/", profile.heading, name="heading"),
    path(f"{_LABORATORY}accreditations/new/", profile.add_accreditation, name="add_accreditation"),
    path(f"{_LABORATORY}accreditations/<int:item>/", profile.correct_accreditation, name="correct_accreditation"),
    path(f"{_LABORATORY}signatories/new/", profile.name_signatory, name="name_signatory"),
    path(f"{_LABORATORY}signatories/<int:item>/end/", profile.end_signatory, name="end_signatory"),
    path(f"{_LABORATORY}chambers/new/", profile.edit_equipment, {"kind": "chambers"}, "chamber"),
    path(f"{_LABORATORY}chambers/<int:item>/", profile.edit_equipment, {"kind": "chambers"}, "chamber"),
    path(f"{_LABORATORY}instruments/new/", profile.edit_equipment, {"kind": "instruments"}, "instrument"),
    path(f"{_LABORATORY}instruments/<int:item>/", profile.edit_equipment, {"kind": "instruments"}, "instrument"),
    path(f"{_JOB}accept/", jobs.accept, name="accept"),
    path(f"{_JOB}messages/", jobs.message, name="message"),
    path(f"{_JOB}specimen/", jobs.specimen, name="specimen"),
    path(f"{_JOB}specimen.jpg", jobs.photograph, name="photograph"),
    path(f"{_JOB}specimen/apply/", jobs.apply_specimen, name="apply_specimen"),
    path(f"{_JOB}sampling/", sampling.tubes, name="tubes"),
    path(f"{_JOB}sampling/plan/", sampling.plan, name="plan_tubes"),
    path(f"{_JOB}sampling.<slug:kind>", sampling.sheet, name="sheet"),
]
