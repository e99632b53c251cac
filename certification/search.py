"""Search terms that need no spaces: every run of two and three characters, and each Chinese character."""

import unicodedata

from certification.models import Certificate, LabelSearch
from certification.models.certificates import CertificateQuerySet
from certification.numbers import LAST_CASE

_MOST_WORDS = 8


def folded(text: str) -> str:
    """Without case, width, spaces or punctuation. 臺 and 台 are one character to a reader."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold())).replace("臺", "台")


def _runs(word: str, length: int) -> list[str]:
    return [word[start : start + length] for start in range(len(word) - length + 1)]


def search_entry(label: Certificate) -> LabelSearch:
    product, holder = label.product, label.holder
    names = [label.number, product.name_zh, product.name_en, holder.name_zh, holder.name_en, *product.model_list]
    words = [folded(name) for name in names]
    grams = {
        run for word in words for length in (1, 2, 3) for run in _runs(word, length) if length > 1 or not run.isascii()
    }
    return LabelSearch(label=label, text=" ".join(words), grams=" ".join(sorted(grams)))


def _grams_of(word: str) -> list[str]:
    if not word.isascii():
        return _runs(word, min(len(word), 3))
    # Every label number starts alike, so only its end narrows the search.
    return _runs(word[-5:] if word[-5:].isdigit() else word, min(len(word), 3)) if len(word) > 1 else []


def _holding(labels: CertificateQuerySet, words: list[str]) -> CertificateQuerySet:
    entries = LabelSearch.objects.all()
    if grams := {gram for word in words for gram in _grams_of(word)}:
        entries = entries.filter(grams__has_grams=" ".join(sorted(grams)))
    for word in words:
        entries = entries.filter(text__contains=word)
    return labels.filter(pk__in=entries.values("label"))


def matching(labels: CertificateQuerySet, query: str) -> CertificateQuerySet:
    """Those whose number, product, models or company hold every word of the query."""
    if not query.strip():
        return labels
    words = [word for word in map(folded, LAST_CASE.sub("", query).split()[:_MOST_WORDS]) if word]
    if not words:
        return labels.none()
    found = _holding(labels, words)
    # Chinese words are mostly pairs, and are typed with no space between company and product.
    pairs = [pair for word in words for pair in ([*_runs(word, 2)[::2], word[-2:]] if not word.isascii() else [word])]
    is_long_chinese = any(len(word) > 3 and not word.isascii() for word in words)
    return _holding(labels, pairs[: 2 * _MOST_WORDS]) if is_long_chinese and not found.exists() else found
