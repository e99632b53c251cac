from datetime import date

import pytest

from accounts.letters import Letter
from accounts.services.notices import mail_notice, notify
from tests.factories import make_user

pytestmark = pytest.mark.django_db


def test_a_letter_is_mailed_and_shown_with_its_reason_task_and_date(client, mailoutbox):
    user = make_user()
    notify([user], lambda: Letter("Refused", "100% <b>wet</b>", "Dry it.", date(2030, 1, 2)), "/workspace/")
    mail_notice(user.notices.get().pk)
    said = ["Why: 100% <b>wet</b>", "What to do: Dry it.", "By when: 2 January 2030"]
    assert mailoutbox[0].subject.endswith("Refused")
    assert "\n\n".join(["Refused", *said]) in mailoutbox[0].body
    client.force_login(user)
    assert client.get("/api/v1/notices/").json()["results"][0]["paragraphs"] == said
    assert "Why: 100% &lt;b&gt;wet" in client.get("/notices/").text


def test_a_name_that_ends_in_a_full_stop_ends_its_sentence():
    notify([person := make_user("operator")], lambda: "Ask Boards Ltd.. Wait... It is Boards Ltd..", "/")
    assert person.notices.get().text == "Ask Boards Ltd. Wait... It is Boards Ltd."
