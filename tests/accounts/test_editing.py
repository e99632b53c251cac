import pytest
from django import forms
from django.http import QueryDict

from accounts.editing.merging import fingerprint, merge


class Example(forms.Form):
    text = forms.CharField(widget=forms.Textarea)
    colour = forms.ChoiceField(choices=[("r", "Red"), ("g", "Green"), ("b", "Blue")])
    flag = forms.BooleanField()
    ticks = forms.MultipleChoiceField(choices=[(one, one) for one in "abcd"], widget=forms.CheckboxSelectMultiple)
    logo = forms.FileField()


OPENED = {"text": "one\ntwo", "colour": "r", "flag": True, "ticks": ["a", "b"]}
UNTOUCHED = "text=one%0D%0Atwo&colour=r&flag=on&ticks=a&ticks=b"


def merged(sent, uploads=(), stored="old.jpg", **theirs):
    opened = fingerprint(Example(initial=OPENED), {"logo": "old.jpg"})
    return merge(Example(initial=OPENED | theirs), opened, QueryDict(sent), dict.fromkeys(uploads), {"logo": stored})


def test_what_was_left_alone_takes_todays_value():
    result = merged(UNTOUCHED, text="theirs", colour="g", flag=False, ticks=["c"], stored="new.jpg")
    assert (result.data.urlencode(), result.clashes) == ("text=theirs&colour=g&ticks=c", {})


def test_ticks_merge_one_by_one():
    assert merged("ticks=b&ticks=d", ticks=["a", "c"]).data.getlist("ticks") == ["c", "d"]


def test_only_different_changes_to_one_field_clash():
    result = merged("text=same&colour=b", text="same", colour="g", flag=False)
    assert (list(result.clashes), result.data["colour"]) == (["colour"], "b")
    assert "“Green”" in result.clashes["colour"]
    assert "cleared" in merged("text=mine", text="").clashes["text"]


def test_a_file_is_not_replaced_or_removed_unseen():
    assert merged(UNTOUCHED, uploads=["logo"]).clashes == {}
    assert "changed this file" in merged(UNTOUCHED, uploads=["logo"], stored="new.jpg").clashes["logo"]
    assert "logo" in merged(UNTOUCHED + "&remove_logo=on", stored="new.jpg").clashes
    assert merged("text=mine", uploads=["logo"], text="theirs").clashes["logo"] == "Choose your file again."


@pytest.mark.parametrize("opened", ["", "[1]", "{", "[" * 100_000], ids=len)
def test_a_form_that_does_not_say_what_it_showed_is_taken_as_sent(opened):
    assert merge(Example(initial=OPENED), opened, QueryDict("text=mine"), {}, {}).data.urlencode() == "text=mine"
