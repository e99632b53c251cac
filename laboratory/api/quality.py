"""An instrument's records and checks, and a test's reliance on them."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.api.access import actor_of, holds, validated
from accounts.models import Role
from accounts.refusals import Refusal
from emissions.api.serializers import ChamberTestSerializer
from emissions.quality_control import Blank, CheckSample, RecordKind
from emissions.readers.limits import MAX_FILE_BYTES
from emissions.readers.names import compound_key
from emissions.services.commissions import check_may_change
from emissions.views.commissions import visible_commission, visible_test
from laboratory.api import quality_serializers as shapes
from laboratory.models import Instrument, InstrumentCheck, QualityRecord
from laboratory.quality.concerns import concerns_of
from laboratory.quality.from_export import Extracted, checks_in, records_in
from laboratory.quality.overview import own_instruments
from laboratory.quality.pasting import read_checks, read_values
from laboratory.quality.values import Reading, values_of
from laboratory.services import quality_records
from laboratory.services.quality import quality_for, rely_on_records
from laboratory.services.quality_records import Batch, check_day
from laboratory.services.saved_runs import Choice, uses_for


def _instrument(request: Request, pk: int) -> Instrument:
    return get_object_or_404(own_instruments(actor_of(request)), pk=pk)


def _batch(request: Request) -> tuple[Instrument, Batch, list[str]]:
    given = validated(shapes.NewRecordsSerializer, request)
    instrument, found = _instrument(request, given.pop("instrument")), Extracted({}, [])
    prefixes = {name: given.pop(name) for name in ("precision_prefix", "detection_limit_prefix")}
    if file := given.pop("file", None):
        found = records_in(file.read(MAX_FILE_BYTES + 1), unit=given["unit"], **prefixes)
    values = [
        values_of(one["compound"], kind, one[kind] if kind == RecordKind.CALIBRATION else [one[kind]])
        for one in given.pop("compounds")
        for kind in RecordKind
        if one[kind]
    ]
    for kind in RecordKind:
        for name, text in ((kind.value, given.pop(kind)), ("file", found.texts.get(kind, ""))):
            try:
                values += read_values(text, kind, given["unit"])
            except ValidationError as error:
                raise Refusal("invalid", error.messages[0], field=name) from None
    return instrument, Batch(values=values, **given), found.notes


class QualityRecordViewSet(viewsets.ReadOnlyModelViewSet[QualityRecord]):
    """Your instruments' calibrations, precisions and detection limits. None is ever edited."""

    permission_classes = [holds(Role.LABORATORY)]
    serializer_class = shapes.QualityRecordSerializer
    queryset = QualityRecord.objects.none()
    filterset_fields = ["instrument", "method", "compound"]

    def get_queryset(self) -> QuerySet[QualityRecord]:
        own = QualityRecord.objects.filter(instrument__in=own_instruments(actor_of(self.request)))
        return own.prefetch_related("endings").order_by("pk")

    @extend_schema(request=shapes.NewRecordsSerializer, responses={201: shapes.SavedRecordsSerializer})
    def create(self, request: Request) -> Response:
        """Add records of many compounds, from numbers, pasted text or an export."""
        instrument, batch, notes = _batch(request)
        records = quality_records.add_records(actor=actor_of(request), instrument=instrument, batch=batch)
        return Response(shapes.SavedRecordsSerializer({"records": records, "notes": notes}).data, 201)

    @extend_schema(request=shapes.NewRecordsSerializer, responses=shapes.RecordsPreviewSerializer)
    @action(["post"], detail=False)
    def preview(self, request: Request) -> Response:
        """Each record's outcome and what it would supersede, without saving."""
        instrument, batch, notes = _batch(request)
        planned = quality_records.plan_records(instrument, batch)
        return Response(shapes.RecordsPreviewSerializer({"records": planned, "notes": notes}).data)

    @extend_schema(request=shapes.QualityWithdrawalSerializer)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        """Withdraw it for its whole period. Reviewers of the tests that relied on it are told."""
        record, given = self.get_object(), validated(shapes.QualityWithdrawalSerializer, request)
        quality_records.withdraw_record(actor=actor_of(request), record=record, **given)
        return Response(self.get_serializer(self.get_object()).data)


class InstrumentCheckViewSet(viewsets.ReadOnlyModelViewSet[InstrumentCheck]):
    """The points of your instruments' control charts."""

    permission_classes = [holds(Role.LABORATORY)]
    serializer_class = shapes.InstrumentCheckSerializer
    queryset = InstrumentCheck.objects.none()
    filterset_fields = ["instrument", "compound"]

    def get_queryset(self) -> QuerySet[InstrumentCheck]:
        own = InstrumentCheck.objects.filter(instrument__in=own_instruments(actor_of(self.request)))
        return own.select_related("withdrawal").order_by("day", "pk")

    @extend_schema(request=shapes.NewChecksSerializer, responses={201: shapes.SavedChecksSerializer})
    def create(self, request: Request) -> Response:
        """Add checks that belong to no test, such as daily standards."""
        given = validated(shapes.NewChecksSerializer, request)
        instrument, day, notes = _instrument(request, given["instrument"]), given["day"], []
        readings = [Reading(day=day, **one) for one in given["readings"]]
        if file := given.get("file"):
            found = checks_in(file.read(MAX_FILE_BYTES + 1), day=day)
            try:
                readings, notes = readings + read_checks(found.texts["readings"], day), found.notes
            except ValidationError as error:
                raise Refusal("invalid", error.messages[0], field="file") from None
        checks = quality_records.add_checks(actor=actor_of(request), instrument=instrument, readings=readings)
        return Response(shapes.SavedChecksSerializer({"checks": checks, "notes": notes}).data, 201)

    @extend_schema(request=shapes.QualityWithdrawalSerializer)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        """Withdraw it. Reviewers still see a failed one, with the reason."""
        check, given = self.get_object(), validated(shapes.QualityWithdrawalSerializer, request)
        quality_records.withdraw_check(actor=actor_of(request), check=check, **given)
        return Response(self.get_serializer(self.get_object()).data)


class RelianceView(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(request=shapes.RelianceSerializer, responses={201: ChamberTestSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Rely on the laboratory's records for the saved run, adding its blank and check samples, as a new revision."""
        actor = actor_of(request)
        commission = visible_commission(actor, pk)
        check_may_change(actor, commission)
        given = validated(shapes.RelianceSerializer, request)
        if (test := commission.current_test) is None or commission.laboratory is None:
            raise Refusal("no_test", _("Upload the chamber run first."))
        day, used = given["tested_on"], list[dict[str, Any]](given["instruments"])
        check_day(day, "tested_on")
        checks = [
            CheckSample(instrument_id=one["instrument"], **each) for one in used for each in one.pop("check_samples")
        ]
        choices = [Choice(**one | {"instrument": _instrument(request, one["instrument"])}) for one in used]
        quality = quality_for(
            laboratory=commission.laboratory,
            uses=uses_for(test, choices, day),
            tested_on=day,
            blank=[Blank(**one | {"compound": compound_key(one["compound"])}) for one in given["blank"]],
            checks=checks,
        )
        saved = rely_on_records(actor=actor, commission=commission, quality=quality, revision=test.revision)
        return Response(ChamberTestSerializer(saved).data, 201)


class TestQualityView(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(responses=shapes.TestQualitySerializer)
    def get(self, request: Request, pk: int) -> Response:
        """A revision's quality control, with the records that it relied on."""
        test = visible_test(actor_of(request), pk)
        answer = {
            "checks": test.quality_report.checks,
            "entries": test.stored_quality_control,
            "concerns": concerns_of(test),
        }
        return Response(shapes.TestQualitySerializer(answer).data)
