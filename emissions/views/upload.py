"""One page takes a run, previews it and saves it, so that nothing typed is ever lost."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedInRequest, signed_in
from accounts.editing.merging import fingerprint, merge
from accounts.refusals import Refusal
from accounts.submission import posted, show_refusal
from emissions.charts.runs import compounds_chart
from emissions.compounds import HCHO, TVOC
from emissions.forms.answers import answers_in
from emissions.forms.runs import UploadForm, result_text
from emissions.known_settings import known_settings
from emissions.marking.files import MarkedFile
from emissions.measurements import Stated
from emissions.models import Commission, SavedLayout, SourceFile
from emissions.readers import ReadError, ReadOptions
from emissions.readers.instrument_exports import INSTRUMENT_EXPORT
from emissions.services.analyses import compute
from emissions.services.chamber_tests import SETTING_NAMES, keep_file, save_test
from emissions.services.commissions import check_may_change, lock_commission
from emissions.services.drafts import Entry, FileReading, draft_from, read_file
from emissions.services.originals import is_part_of_run, revisions_behind
from emissions.views.commissions import visible_commission
from emissions.views.marking import author_names, marking_context


def _initial(commission: Commission) -> dict[str, Any]:
    if (test := commission.current_test) is None:
        return known_settings(commission)
    typed = {result.compound: result_text(result) for result in test.measurements.reported}
    return {name: getattr(test, name) for name in SETTING_NAMES if name in UploadForm.base_fields} | {
        "uncertainty_pct": test.stated_uncertainty_pct,
        "hcho_result": typed.get(HCHO),
        "tvoc_result": typed.get(TVOC),
    }


def _as_saved(commission: Commission, number: str) -> dict[str, str]:
    """The inputs that preview a saved revision's file again, for its answers to be changed."""
    current = commission.current_test
    behind = revisions_behind(current) if current else []
    revision = next((one for one in behind if str(one.revision) == number), None)
    if revision is None or current is None:
        raise Http404
    fields = UploadForm.base_fields
    saved = {name: fields[name].prepare_value(value) for name, value in _initial(commission).items()}
    return {
        **{name: str(value) for name, value in saved.items() if value is not None},
        **{answer.name: answer.value for answer in answers_in(revision.options)},
        "staged": str(revision.source_file_id),
        "append": "on" if is_part_of_run(revision, current) else "",
    }


@signed_in
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    commission = visible_commission(request.user, pk)
    check_may_change(request.user, commission)
    if "save" not in request.POST:
        return _upload_page(request, commission)
    with transaction.atomic():
        return _upload_page(request, lock_commission(commission))


def _upload_page(request: SignedInRequest, commission: Commission) -> HttpResponse:
    """Conditions that a colleague saved meanwhile are merged in, and so are previewed before anything is saved."""
    data, initial, clashes = posted(request), _initial(commission), {}
    current = UploadForm(None, None, initial=initial)
    if data is not None:
        merged = merge(current, data.get("opened", ""), data, {}, {})
        data, clashes = merged.data, merged.clashes
    elif "revision" in request.GET:
        data = _as_saved(commission, request.GET["revision"])
    page = _Upload(request, commission, UploadForm(data, request.FILES or None, initial=initial))
    if page.form.is_bound:
        try:
            if page.preview_or_save(may_save=not clashes):
                return redirect(commission)
        except Refusal as refusal:
            show_refusal(page.form, refusal)
    for name, message in clashes.items():
        page.form.add_error(name, message)
    is_refused = page.form.errors or page.is_waiting
    context = {**page.context(), "opened": fingerprint(current, {})}
    return render(request, "emissions/upload.html", context, status=400 if is_refused else 200)


class _Upload:
    def __init__(self, request: SignedInRequest, commission: Commission, form: UploadForm) -> None:
        self.request, self.commission, self.form = request, commission, form
        self.staged: SourceFile | None = None
        self.options = ReadOptions()
        self.read: FileReading | None = None
        self.file: MarkedFile | None = None
        self.is_waiting = False  # for answers, or for a better file
        self.is_export = False
        self.preview: dict[str, Any] = {}

    def preview_or_save(self, *, may_save: bool) -> bool:
        form = self.form
        form.full_clean()
        self._stage()
        use_layout = not form.cleaned_data["skip_layout"]
        try:
            if self.staged:
                self.read = read_file(self.commission, self.staged, self.options, use_layout=use_layout)
                self.file = MarkedFile.of(self.read.reading, self.options)
        except ReadError as error:
            self.file, self.is_waiting = MarkedFile.of(error, self.options), True
            self.is_export = error.code == INSTRUMENT_EXPORT
            form.wait_for_file()
            if not self.file.questions:
                form.add_error("file", str(error))
            return False
        form.prefill(self.read.reading.measurements.stated if self.read else Stated())
        if not form.is_valid():
            return False
        entry = Entry(
            settings=form.settings(),
            source_file=self.staged,
            options=self.options,
            append=form.cleaned_data["append"],
            reported=form.reported(),
            use_layout=use_layout,
            find_start=False,
        )
        # Only what was previewed is saved: any change since then, even to the layout, is shown first.
        read_with = self.read and (self.read.options, self.staged and self.staged.pk)
        seen = hashlib.sha256(repr((read_with, entry)).encode()).hexdigest()
        if may_save and self.request.POST.get("save") == seen:
            entry = replace(entry, reason=form.cleaned_data["reason"], save_layout=not form.cleaned_data["only_once"])
            save_test(actor=self.request.user, commission=self.commission, entry=entry)
            return True
        self._judge(entry, seen)
        return False

    def _stage(self) -> None:
        with suppress(ValueError, OverflowError):
            self.staged = self.commission.files.filter(pk=int(self.form.data.get("staged", ""))).first()
        earlier, new = self.staged, self.form.new_content()
        self.options = self.form.take_answers()
        if new:
            self.staged = keep_file(actor=self.request.user, commission=self.commission, content=new[0], name=new[1])
            self.form.file_is_held(is_new=self.staged != earlier)
            if self.staged != earlier:
                self.options = ReadOptions()

    def _judge(self, entry: Entry, seen: str) -> None:
        try:
            test = draft_from(self.commission, entry, self.read)
        except ReadError as error:
            raise Refusal(error.code, error, field="file") from None
        scheme = self.commission.scheme_version.scheme
        result = compute(test, scheme)
        if self.file and self.read:
            self.file = self.file.judged(self.read.reading, result, test.conditions, scheme)
        self.preview = {
            "seen": seen,
            "result": result,
            "preview_chart": compounds_chart(result.series, test.conditions, scheme),
        }

    def context(self) -> dict[str, Any]:
        layout = self.read.layout if self.read else None
        has_layouts = SavedLayout.objects.in_use().filter(laboratory=self.commission.laboratory_id).exists()
        file, authors = self.file or MarkedFile((), (), ()), author_names(_("Your answer"), layout)
        return {
            "commission": self.commission,
            "current": self.commission.current_test,
            "form": self.form,
            "staged": self.staged,
            "is_waiting": self.is_waiting,
            "is_export": self.is_export,
            "layout": layout,
            # A layout may be what stops a file, and then nothing says which one applied.
            "may_skip_layout": layout or self.form["skip_layout"].value() or (self.is_waiting and has_layouts),
            "would_teach": self.read and self.read.would_teach,
            **marking_context(file, self.options, authors, self.form.data.get("show", "")),
            **self.preview,
        }
