"""What the dictionary does not say about English words: their classes, and which pronunciation to take."""

from hts_cli.text.english.morphology import Lookup

# Festival's guessed parts of speech. It takes every other word, pronouns included, for a content word.
_MEMBERS = {
    "aux": "am are be had has have is was were",
    "cc": "and but nor or plus yet",
    "det": "a all an another any both each every many neither no some the these this those",
    "in": "about after against among as at because before between by down for from if in into new of on over "
    "per that through under until up while with without",
    "md": "can could may might must ought should will would",
    "pps": "her his its mine our their",
    "to": "to",
    "wp": "how what when where who",
}
WORD_CLASSES = {word: name for name, members in _MEMBERS.items() for word in members.split()}

_SUBJECTS = "i you we they"
_UNACCENTED = (
    f"{_SUBJECTS} he she it me him us them my your there been do does did than so which shall upon "
    "i'm i'll i've i'd it's he's she's he'd she'd he'll she'll you're you'll you've we're we'll we've they're"
)
LIGHT_WORDS = frozenset(_UNACCENTED.split())

# Where CMUdict's first pronunciation of a common word is not the usual one, or not Festival's.
_PREFERRED = {
    "and": "AE1 N D",
    "before": "B IY0 F AO1 R",
    "ear": "IH1 R",
    "even": "IY1 V AH0 N",
    "her": "HH ER0",
    "here": "HH IH1 R",
    "into": "IH0 N T UW1",
    "to": "T AH0",
    "lead": "L IY1 D",
    "were": "W ER0",
}

# As a verb, and otherwise.
_HOMOGRAPHS = {
    "abuse": ("AH0 B Y UW1 Z", "AH0 B Y UW1 S"),
    "close": ("K L OW1 Z", "K L OW1 S"),
    "excuse": ("IH0 K S K Y UW1 Z", "IH0 K S K Y UW1 S"),
    "live": ("L IH1 V", "L AY1 V"),
    "lives": ("L IH1 V Z", "L AY1 V Z"),
    "read": ("R IY1 D", "R EH1 D"),
    "tear": ("T EH1 R", "T IH1 R"),
    "tears": ("T EH1 R Z", "T IH1 R Z"),
    "use": ("Y UW1 Z", "Y UW1 S"),
    "wind": ("W AY1 N D", "W IH1 N D"),
    "winds": ("W AY1 N D Z", "W IH1 N D Z"),
    "wound": ("W AW1 N D", "W UW1 N D"),
}
_MOSTLY_VERBS = ("live", "use", "read")
_SHIFTING = (
    "conduct conflict contest contract contrast convert convict decrease desert export extract import "
    "increase insult object permit present progress project protest rebel record subject suspect transport"
)
_STRESS_PAIRS = frozenset(_SHIFTING.split())  # nouns stressed on the first syllable, verbs on the second
_BEFORE_VERB = f"{_SUBJECTS} he she who to {_MEMBERS['md']} shall do does did not don't didn't can't please"
_VERB_CUES = frozenset(_BEFORE_VERB.split())
_BEFORE_OTHER = f"{_MEMBERS['det']} {_MEMBERS['pps']} {_MEMBERS['aux']} my your been of in for"
_OTHER_CUES = frozenset(_BEFORE_OTHER.split())


def in_context(word: str, previous: str, lookup: Lookup) -> list[str] | None:
    """The ARPAbet of a word whose first dictionary entry may be wrong, judged by the word before it."""
    if word in _PREFERRED:
        return _PREFERRED[word].split()
    verb = previous in _VERB_CUES or (word in _MOSTLY_VERBS and previous not in _OTHER_CUES)
    if word in _HOMOGRAPHS:
        past = word == "read" and previous in ("he", "she")
        return _HOMOGRAPHS[word][past or not verb].split()
    if word in _STRESS_PAIRS:
        for symbols in filter(None, map(lookup, (word, f"{word}(2)", f"{word}(3)"))):
            if next(s[-1] for s in symbols if s[-1].isdigit()) in ("02" if verb else "1"):
                return symbols
    return None
