from django.urls import path

from laboratory.views import identifying, jobs, profile, quality, quality_entry, quantifying, sampling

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
    path("instruments/", quality.instruments, name="quality"),
    path("instruments/<int:pk>/", quality.instrument, name="instrument_quality"),
    path("instruments/<int:pk>/records/", quality.history, name="record_history"),
    path("instruments/<int:pk>/records/new/", quality_entry.add_records, name="add_records"),
    path("instruments/<int:pk>/checks/new/", quality_entry.add_checks, name="add_checks"),
    path("quality-records/<int:pk>/", quality.record, name="quality_record"),
    path("instrument-checks/<int:pk>/", quality.check, name="instrument_check"),
    path(f"{_JOB}quality-records/", quality.rely, name="rely"),
    path(f"{_JOB}accept/", jobs.accept, name="accept"),
    path(f"{_JOB}messages/", jobs.message, name="message"),
    path(f"{_JOB}specimen/", jobs.specimen, name="specimen"),
    path(f"{_JOB}specimen.jpg", jobs.photograph, name="photograph"),
    path(f"{_JOB}specimen/apply/", jobs.apply_specimen, name="apply_specimen"),
    path(f"{_JOB}sampling/", sampling.tubes, name="tubes"),
    path(f"{_JOB}sampling/plan/", sampling.plan, name="plan_tubes"),
    path(f"{_JOB}sampling.<slug:kind>", sampling.sheet, name="sheet"),
    path(f"{_JOB}exports/", quantifying.quantify, name="quantify"),
    path(f"{_JOB}identified/", identifying.identify, name="identify"),
    path("quantifications/<int:pk>/", quantifying.arithmetic, name="quantification"),
    path("quantifications/<int:pk>/files/<int:item>/", quantifying.kept_file, name="kept_file"),
]
