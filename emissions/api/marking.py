"""The shapes of a preview and of a marked file. They describe what `emissions.marking.as_json` gives."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from emissions.readers.marks import Author, Role

SHOW_HELP = "In a large file, a cell such as `A500` or `Results!A500` from which 100 more rows are wanted."


def _texts(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **kwargs)


class AnswerChoiceSerializer(serializers.Serializer[Any]):
    value = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class QuestionSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    option = serializers.CharField(help_text="The key to answer under. For `roles`, send `{place: answer}`.")
    place = serializers.CharField(allow_null=True)
    choices = AnswerChoiceSerializer(many=True, help_text="With none, the answer is free text.")


class _MarkSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField([role.value for role in Role], allow_null=True)
    reason = serializers.CharField(allow_null=True)
    author = serializers.ChoiceField([author.value for author in Author], allow_null=True)


class MarkedCellSerializer(_MarkSerializer):
    place = serializers.CharField()
    row = serializers.IntegerField()
    column = serializers.CharField()
    text = serializers.CharField()
    is_deciding = serializers.BooleanField()


class SetAsideSerializer(_MarkSerializer):
    places = _texts(help_text="The first 20.")
    cell_count = serializers.IntegerField()


class MarkedSheetSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(allow_blank=True)
    is_hidden = serializers.BooleanField()
    row_count = serializers.IntegerField()
    column_count = serializers.IntegerField()
    is_whole = serializers.BooleanField(help_text="False where rows or columns are left out. `show` gives more.")
    hidden_rows = serializers.ListField(child=serializers.IntegerField())
    hidden_columns = _texts()
    merged = _texts()
    comments = serializers.DictField(child=serializers.CharField())
    cells = MarkedCellSerializer(many=True)


class _MarkedFileSerializer(serializers.Serializer[Any]):
    questions = QuestionSerializer(many=True, help_text="Each bars a pass until it is answered.")
    sheets = MarkedSheetSerializer(many=True)
    set_aside = SetAsideSerializer(many=True)


class AppliedLayoutSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField(allow_blank=True)
    taught_by = _texts(source="teachers")


class OriginalSerializer(_MarkedFileSerializer):
    roles = serializers.DictField(child=serializers.CharField(), help_text="The answers that were sent with the file.")
    answered_by = serializers.CharField(allow_null=True)
    layout = AppliedLayoutSerializer(allow_null=True)
    caveat = serializers.CharField(allow_null=True, help_text="Given if the marks do not explain the stored values.")


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class _NumberOrText(serializers.Field[Any, Any, Any, Any]):
    pass


class FoundSerializer(serializers.Serializer[Any]):
    value = _NumberOrText()
    place = serializers.CharField(allow_null=True)


class ReadColumnSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    heading = serializers.CharField(allow_blank=True)
    role = serializers.CharField()
    name = serializers.CharField(allow_blank=True)
    unit = serializers.CharField(allow_null=True)


class PreviewSerializer(_MarkedFileSerializer):
    columns = ReadColumnSerializer(many=True)
    result = serializers.DictField(help_text="As `emicert analyse --json` prints it.")
    prefill = serializers.DictField(child=FoundSerializer(), help_text="What the file states, by the request's keys.")
    layout = AppliedLayoutSerializer(allow_null=True)
