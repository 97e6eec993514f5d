"""The settings that a work directory finds for itself, or keeps from its last build."""

import logging

from hts_cli import config
from hts_cli.errors import HtsError
from hts_cli.pipeline.work import Work
from hts_cli.settings import FORMAT_1_SETTINGS, VALUES_BEFORE_ADDED, Settings

log = logging.getLogger(__name__)
_PULSE = "synthesis.glottal_formant"
_KEPT_KEYS = (_PULSE, "synthesis.learned", "features.thinned")
# The settings whose defaults have changed since the MLSA filter was the only vocoder.
_SOUND_KEYS = (
    *(key for key in FORMAT_1_SETTINGS if key != "model"),
    "synthesis.gv_weight",
    "synthesis.postfilter",
)


def _tell_of_new_sound(work: Work, before: Settings, now: Settings) -> None:
    if before.synthesis.vocoder != "mlsa" or now.synthesis.vocoder == "mlsa":
        return
    old = config.as_flat(before)
    new = config.as_flat(now)
    words = " ".join(f"{key}={old[key]}" for key in _SOUND_KEYS if old[key] != new[key])
    log.warning(
        f"{work.root} had the MLSA vocoder's sound, and its voice will now have the new, clearer one. "
        f'To keep the old sound, build it with SET="{words}"'
    )


def _with_older_ways(work: Work, before: Settings, now: Settings) -> Settings:
    """A build from before these settings sounds as it did, and stays up to date, until they are set."""
    old, new = config.as_flat(before), config.as_flat(now)
    has_older_pulse = old[_PULSE] == VALUES_BEFORE_ADDED[_PULSE]
    kept = {key: old[key] for key in _KEPT_KEYS if has_older_pulse and new[key] is None}
    return config.updated(now, kept, work.config)


def after_last_build(work: Work, settings: Settings) -> Settings:
    """Fresh settings for a work directory that may have been built before. It keeps its rate and its sound."""
    try:
        before = work.settings()
    except HtsError:  # it is new, or its config.yaml is about to be replaced by a sound one
        return settings
    if work.record("voice"):
        _tell_of_new_sound(work, before, settings)
    settings = _with_older_ways(work, before, settings)
    if settings.audio.rate or settings.adapts_trees or before.adapts_trees or not work.record("extract"):
        return settings
    return config.updated(settings, {"audio.rate": before.audio.rate}, work.config)


def in_force(work: Work, settings: Settings) -> Settings:
    """With what the base voice fixes, if there is one."""
    if not settings.base:
        return settings
    from hts_cli.pipeline.base import with_base

    return with_base(work, settings)


def with_rate(work: Work, settings: Settings) -> Settings:
    """Once prepare has listed the recordings, an open `audio.rate` becomes a number."""
    if settings.audio.rate or not work.record("prepare"):
        return settings
    from hts_cli.pipeline.rate import choose_rate

    return in_force(work, config.updated(settings, {"audio.rate": choose_rate(work)}, "prepare"))
