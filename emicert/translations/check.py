"""Holds the catalogues to the source."""

import re
from collections import Counter
from pathlib import Path

from emicert.translations.catalogues import catalogues
from emicert.translations.extraction import Source, strings_in

_PLACEHOLDER = re.compile(r"%\(\w+\)[sd]|%%")


def source_strings(root: Path) -> dict[str, tuple[Source, Path]]:
    packages = [init.parent for init in sorted(root.glob("*/__init__.py")) if init.parent.name != "tests"]
    paths = [path for package in packages for path in sorted(package.rglob("*.py"))]
    paths += sorted(path for path in (root / "templates").rglob("*") if path.is_file())
    found: dict[str, tuple[Source, Path]] = {}
    for path in paths:
        for source in strings_in(path):
            found.setdefault(source.text, (source, path.relative_to(root)))
    return found


def problems(root: Path) -> list[str]:
    wanted = source_strings(root)
    files = catalogues(root / "locale/zh_Hant")
    entries = [entry for catalogue in files for entry in catalogue]
    of_libraries = {entry.msgid for one in files if Path(one.fpath).name == "libraries.po" for entry in one}
    translated = {entry.msgid: entry.msgstr or entry.msgstr_plural.get(0, "") for entry in entries if not entry.fuzzy}
    found = [f"untranslated in {path}: {text!r}" for text, (_, path) in wanted.items() if not translated.get(text)]
    found += [f"unused: {text!r}" for text in translated if text not in wanted and text not in of_libraries]
    found += [f"repeated: {text!r}" for text, count in Counter(e.msgid for e in entries).items() if count > 1]
    found += [
        f"placeholders differ: {text!r}"
        for text, translation in translated.items()
        if translation and set(_PLACEHOLDER.findall(text)) != set(_PLACEHOLDER.findall(translation))
    ]
    return found
