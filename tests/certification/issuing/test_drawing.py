import re

import pytest

from certification.exports.certificate import certificate_pdf
from certification.issuing.examination import examine
from tests.certification.factories import make_label
from tests.pdf_text import text_of

pytestmark = pytest.mark.django_db


def test_every_model_is_printed_as_typed_and_every_page_of_a_copy_is_marked():
    models = [
        "M-{nb}",
        "Dřevěná Łódź Şişli",
        "Gỗ Việt",
        "さくら辻",
        "Leaf\u200b🌿",
        *(f"SK-{n:04d}" for n in range(395)),
    ]
    case = make_label(scheme="tw-graded", model_names="\n".join(models))
    case.move_label(case.reviewer, "suspend")
    content = certificate_pdf(case.certificate)
    face, *annex = text_of(content).split("\f")[:-1]
    for words in ("Limit for grade E2", "0.02 mg", "0.06 mg", "400, all listed", "square brackets", "unsigned copy"):
        assert words in face
    assert [word for word in ("tw-graded", "0.19", "Digitally signed") if word in face] == []
    listed = "".join(annex)
    assert [model for model in (*models[:4], "Leaf[U+1F33F]") if model not in listed] == []
    assert sorted(re.findall(r"SK-\d+", listed)) == models[5:]
    for number, page in enumerate((face, *annex), 1):
        assert ("Not valid: Suspended" in page, f"{number} / {1 + len(annex)}" in page) == (True, True)
    found = examine(content)
    assert (found.match, found.genuine, found.in_force) == ("marked_not_valid", "unknown", "no")
