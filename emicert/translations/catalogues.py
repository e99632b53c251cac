"""The PO files of each language, merged into the one MO file that Django reads. The build loads this file."""

import os
from pathlib import Path

import polib


def catalogues(language_dir: Path) -> list[polib.POFile]:
    return [polib.pofile(str(path), wrapwidth=0) for path in sorted(language_dir.glob("*.po"))]


def compile_catalogues(locale_dir: Path) -> None:
    for language_dir in filter(Path.is_dir, locale_dir.iterdir()):
        merged = polib.POFile()
        for catalogue in catalogues(language_dir):
            merged.metadata.update(catalogue.metadata)
            merged.extend(catalogue)
        target = language_dir / "LC_MESSAGES" / "django.mo"
        target.parent.mkdir(exist_ok=True)
        draft = target.with_suffix(f".{os.getpid()}.mo")
        merged.save_as_mofile(str(draft))
        draft.replace(target)
