"""The choice of a language. Code outside `text/` asks the `Language` what it can do, and never compares its name."""

from pathlib import Path
from typing import TYPE_CHECKING

from hts_cli.labels.scheme import FIRST_PHONES_REVISION, PHONES_REVISION
from hts_cli.settings import Settings
from hts_cli.text.custom.description import CustomLanguage
from hts_cli.text.english.description import EnglishLanguage
from hts_cli.text.espeak.description import EspeakLanguage
from hts_cli.text.interface import Language
from hts_cli.text.mandarin.description import MandarinLanguage

if TYPE_CHECKING:  # commands that read no text start without these
    from hts_cli.text.lexicon import Notation
    from hts_cli.text.rewriting import RewritingFrontEnd

ENGLISH = EnglishLanguage()
MANDARIN = MandarinLanguage()
CUSTOM = CustomLanguage()
OWN_LANGUAGES = {language.name: language for language in (ENGLISH, MANDARIN, CUSTOM)}


def language_named(name: str, phones_revision: int = PHONES_REVISION) -> Language:
    """Any name but those of our own is taken for a code of eSpeak NG's; `Language.check` says whether it is one."""
    if name == CUSTOM.name and phones_revision == FIRST_PHONES_REVISION:
        return CustomLanguage(reads_ipa=False)
    return OWN_LANGUAGES.get(name) or EspeakLanguage(name, tuple(OWN_LANGUAGES), phones_revision)


def language_of(settings: Settings) -> Language:
    return language_named(settings.text.language)


def demo_language(settings: Settings) -> Language:
    """That of the corpus which the demo makes for these settings."""
    language = language_of(settings)
    return language if language.has_demo_corpus else ENGLISH


def _notation(language: Language) -> "Notation":
    """How the language's front end wants phones written in a lexicon."""
    from hts_cli.text.lexicon import IPA, OWN_PHONES

    if language is ENGLISH:
        from hts_cli.text.english.lexicon import ARPABET

        return ARPABET
    if language is MANDARIN:
        from hts_cli.text.mandarin.lexicon import PINYIN

        return PINYIN
    return OWN_PHONES if language.is_user_defined else IPA


def front_end_for(
    settings: Settings, unit: str | None = None, phones_revision: int = PHONES_REVISION
) -> "RewritingFrontEnd":
    """The language's own front end, behind the steps that all languages share."""
    from hts_cli.text.english.dictionary import Dictionary
    from hts_cli.text.rewriting import RewritingFrontEnd
    from hts_cli.text.rules import read_rules

    text = settings.text
    language = language_named(text.language, phones_revision)
    lexicon = Path(text.lexicon) if text.lexicon else None
    phone_set = Path(text.phone_set) if text.phone_set else None
    code = None if language.is_user_defined else language.iso_code
    respellings = {}
    if lexicon:
        from hts_cli.text.lexicon import read_respellings

        respellings = read_respellings(lexicon, code, _notation(language))
    return RewritingFrontEnd(
        language.front_end(unit or settings.unit_in_force, lexicon, phone_set),
        code,
        read_rules(Path(text.rules), code) if text.rules else [],
        respellings,
        Dictionary().get if language is ENGLISH else None,
    )
