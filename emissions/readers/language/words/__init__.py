"""The words that the reader knows, by subject. The Chinese and Japanese lists are model-made."""

from emissions.readers.language.vocabulary import Word
from emissions.readers.language.words import asides, compounds, fields, plain, run

MEANINGS: dict[str, Word] = {
    spelling: word
    for subject in (plain, asides, run, fields)
    for word, spellings in subject.SPELLINGS.items()
    for spelling in spellings
}
COMPOUND_KEYS = {name: key for key, names in compounds.NAMES.items() for name in names}
SPELLINGS = frozenset((*MEANINGS, *COMPOUND_KEYS, *fields.NOT_DETECTED, *fields.NOT_ANALYSED))
