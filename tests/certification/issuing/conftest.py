import pytest
from fpdf import FPDF

from certification.issuing.keys import write_self_signed_key


@pytest.fixture
def use_key(settings, tmp_path):
    """Makes a key, and has the site sign with it."""

    def use(file="key.p12"):
        write_self_signed_key(tmp_path / file, name="Example Certification Body", password="open sesame", years=10)
        settings.EMICERT_SIGNING_KEY_FILE, settings.EMICERT_SIGNING_KEY_PASSWORD = str(tmp_path / file), "open sesame"
        return tmp_path / file

    return use


@pytest.fixture
def quick_drawing(monkeypatch):
    """A real but nearly empty PDF in place of the drawing, whose font is what takes the time. Lists what it drew."""
    drawn = []

    def draw(issue, *, is_signed):
        pdf = FPDF()
        pdf.add_page()
        pdf.set_title(issue.label.number)
        pdf.link(0, 0, 9, 9, f"{issue.label.verification_url}?issue={issue.serial}")
        drawn.append(issue)
        pdf.set_subject(f"drawing {len(drawn)}")
        return bytes(pdf.output())

    monkeypatch.setattr("certification.issuing.files.draw", draw)
    return drawn
