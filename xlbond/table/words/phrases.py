"""Find listed phrases among the words of a text."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Generic, TypeVar

Meaning = TypeVar("Meaning", bound=Hashable)

_WORD = re.compile(r"[^\W\d_]+|\d+")
_ACCENTS = dict.fromkeys(range(0x300, 0x370))


def words_of(text: str) -> list[str]:
    """Runs of letters or of digits, in lower case and without accents.

    >>> words_of("Échéance_2 (U.S.)")
    ['echeance', '2', 'u', 's']
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text).translate(_ACCENTS)
    return _WORD.findall(text.casefold())


class Phrases(Generic[Meaning]):
    """Each meaning has its phrases, between commas. Only whole words match.

    >>> Phrases({1: "index linked, TIPS", 2: "bill"}).meanings(words_of("Billiton Index-Linked"))
    {1}
    """

    def __init__(self, listed: Mapping[Meaning, str]) -> None:
        self._by_first_word = defaultdict[str, list[tuple[list[str], Meaning]]](list)
        for meaning, phrases in listed.items():
            for words in filter(None, map(words_of, phrases.split(","))):
                self._by_first_word[words[0]].append((words, meaning))
        self.first_words = set(self._by_first_word)

    def meanings(self, words: list[str], *, at_start: bool = False) -> set[Meaning]:
        return {
            meaning
            for start, word in enumerate(words[:1] if at_start else words)
            for phrase, meaning in self._by_first_word.get(word, ())
            if words[start : start + len(phrase)] == phrase
        }
