"""A marked file as the API and the command line give it."""

from typing import Any

from emissions.marking.account import set_aside
from emissions.marking.excerpts import Excerpt, cell_text
from emissions.marking.files import MarkedFile
from emissions.readers import Question
from emissions.readers.marks import Mark
from emissions.readers.places import Place, letters


def questions_json(questions: tuple[Question, ...]) -> list[dict[str, Any]]:
    return [
        {
            "code": question.code,
            "message": str(question.message),
            "option": question.option,
            "place": str(question.place) if question.place else None,
            "choices": [{"value": value, "label": str(label)} for value, label in question.choices],
        }
        for question in questions
    ]


def file_json(file: MarkedFile, shown: list[Excerpt]) -> dict[str, Any]:
    return {
        "questions": questions_json(file.questions),
        "sheets": [_sheet_json(one, file) for one in shown],
        "set_aside": [
            {"places": list(map(str, item.places)), "cell_count": item.cell_count, **_mark_json(item.mark)}
            for item in set_aside(file.sheets)
        ],
    }


def _mark_json(mark: Mark | None) -> dict[str, str | None]:
    return {
        "role": mark.role.value if mark else None,
        "reason": str(mark.reason) if mark and mark.reason else None,
        "author": mark.author.value if mark else None,
    }


def _sheet_json(shown: Excerpt, file: MarkedFile) -> dict[str, Any]:
    sheet, rows = shown.marked.sheet, set(shown.rows)
    return {
        "name": sheet.name,
        "is_hidden": sheet.is_hidden,
        "row_count": shown.height,
        "column_count": shown.width,
        "is_whole": shown.is_whole,
        "hidden_rows": [row + 1 for row in shown.rows if row in sheet.hidden_rows],
        "hidden_columns": [letters(column) for column in shown.columns if column in sheet.hidden_columns],
        "merged": [str(Place(sheet.name, *bounds)) for bounds in sheet.merged if bounds[0] in rows],
        "comments": {str(Place.cell(sheet.name, *cell)): cell_text(text) for cell, text in shown.comments()},
        "cells": [
            {
                "place": str(place),
                "row": place.top + 1,
                "column": letters(place.left),
                "text": text,
                **_mark_json(mark),
                "is_deciding": place in file.deciding,
            }
            for place, text, mark in shown.filled()
        ],
    }
