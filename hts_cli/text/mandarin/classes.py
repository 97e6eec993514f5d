"""The natural classes of initials, finals and tones that the trees ask about."""

from collections.abc import Callable

from hts_cli.text.mandarin.pinyin import FINALS, Parts, parts

ZERO = "0"  # a part that the syllable lacks

INITIAL_CLASSES = {
    name: members.split()
    for name, members in {
        "Stop": "b p d t g k",
        "Aspirated_Stop": "p t k",
        "Unaspirated_Stop": "b d g",
        "Affricate": "z c zh ch j q",
        "Aspirated_Affricate": "c ch q",
        "Unaspirated_Affricate": "z zh j",
        "Fricative": "f s sh x h",
        "Sibilant": "z c s zh ch sh j q x",
        "Sibilant_Fricative": "s sh x",
        "Aspirated": "p t k c ch q",
        "Unaspirated": "b d g z zh j",
        "Closure": "b p d t g k z c zh ch j q",
        "Long_Noise": "p t k c ch q f s sh x h",
        "Voiceless": "b p d t g k z c zh ch j q f s sh x h",
        "Sonorant": "m n l r",
        "Nasal": "m n",
        "Liquid": "l r",
        "Labial": "b p m f",
        "Alveolar": "d t n l",
        "Dental": "z c s",
        "Dental_or_Alveolar": "d t n l z c s",
        "Retroflex": "zh ch sh r",
        "Palatal": "j q x",
        "Velar": "g k h",
    }.items()
}


def _first(p: Parts) -> str:
    return p.medial or p.vowel


def _last(p: Parts) -> str:
    return p.erhua or p.coda or p.vowel


def _is_fronted(p: Parts) -> bool:
    """The e of ie and ei and the a of ian are all near [ɛ], far from the plain e and a."""
    after_front = p.medial in ("i", "v")
    return (p.vowel == "e" and (after_front or p.coda == "i")) or (after_front and p.end == "an")


_FINAL_TESTS: dict[str, Callable[[Parts], bool]] = {
    **{f"Vowel_{v}": (lambda p, v=v: p.vowel == v) for v in "aoeiuv"},
    **{f"Starts_{v}": (lambda p, v=v: _first(p) == v) for v in "aoeiuv"},
    "Medial": lambda p: bool(p.medial),
    "Monophthong": lambda p: not (p.medial or p.coda or p.erhua),
    "Triphthong": lambda p: bool(p.medial and p.coda),
    "Vowel_Apical": lambda p: p.vowel in ("ii", "iii"),
    "Vowel_High": lambda p: p.vowel in ("i", "u", "v", "ii", "iii"),
    "Vowel_Mid": lambda p: p.vowel in ("e", "o", "ng"),
    "Vowel_Rounded": lambda p: p.vowel in ("o", "u", "v"),
    "Vowel_Mid_Front": _is_fronted,
    "Vowel_Front": lambda p: p.vowel in ("i", "v") or _is_fronted(p),
    "Vowel_Schwa": lambda p: p.vowel in ("e", "ng") and not _is_fronted(p),
    "Vowel_Back_a": lambda p: p.vowel == "a" and p.coda in ("o", "ng"),
    "Starts_Open": lambda p: _first(p) in ("a", "o", "e"),
    "Starts_Front": lambda p: _first(p) in ("i", "v"),
    "Starts_Rounded": lambda p: _first(p) in ("o", "u", "v"),
    "Ends_Nasal": lambda p: _last(p) in ("n", "ng"),
    "Ends_n": lambda p: _last(p) == "n",
    "Ends_ng": lambda p: _last(p) == "ng",
    "Ends_a": lambda p: _last(p) == "a",
    "Ends_e": lambda p: _last(p) == "e",
    "Ends_Front": lambda p: _last(p) in ("i", "v"),
    "Ends_Back": lambda p: _last(p) in ("o", "u"),
    "Ends_Retroflex": lambda p: _last(p) in ("r", "iii"),
    "Erhua": lambda p: bool(p.erhua),
}
FINAL_CLASSES = {name: [f for f in FINALS if test(parts(f))] for name, test in _FINAL_TESTS.items()}
for _name in ("medial", "coda", "head", "end"):
    for _final in FINALS:
        # A head or an end takes in the erhua finals too, so that a rare one follows its plain twin.
        if _value := getattr(parts(_final.removesuffix("r")), _name):
            FINAL_CLASSES.setdefault(f"{_name.title()}_{_value}", []).append(_final)

TONE_CLASSES = {
    "Starts_High": "14",
    "Starts_Low": "23",
    "Ends_High": "12",
    "Ends_Low": "34",
    "Low_or_Neutral": "35",
    "Full": "1234",
}
TONE_PAIR_CLASSES = {
    f"{left}_to_{right}": [a + b for a in ends for b in starts]
    for left, ends in (("High", "12"), ("Low", "34"))
    for right, starts in (("High", "14"), ("Low", "23"), ("Neutral", "5"))
}
