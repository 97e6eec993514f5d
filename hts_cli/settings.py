"""Every setting, with its type, its range and its default. docs/settings.md explains them."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from hts_cli import limits

Count = Annotated[int, Meta(ge=1, le=100)]
Factor = Annotated[float, Meta(gt=0, le=1000)]
Leaves = Annotated[int, Meta(ge=1, le=1_000_000)]
Hertz = Annotated[float, Meta(ge=40, le=1500)]
Strength = Annotated[float, Meta(ge=0, le=1.5)]
Weight = Annotated[float, Meta(ge=0, le=10)]
States = Annotated[int, Meta(ge=1, le=limits.STATES)]

DEFAULT_RATE = 16000  # of loose files. A work directory takes its rate from its recordings.
USUAL_WINDOWS = "1;-0.5,0,0.5;1,-2,1"  # static, delta and delta-delta
LARGEST_GAMMA = 20
SLOWEST_RATE, FASTEST_RATE = 0.2, 8.0  # of speaking, against the voice's own
PATH_KEYS = (
    *(f"corpus.{key}" for key in ("path", "listing", "train", "test", "labels", "questions", "features")),
    "text.lexicon",
    "text.phone_set",
    "text.rules",
    "features.cache",
    "gv.questions",
    "base",
)
SHIPPED_VOICES = ("english",)  # names that stand for a voice in the package, unless a path has that name
MULTILINGUAL = "multilingual"  # a network for any language. It has no trees, and so is a base but no voice
SHIPPED_BASES = (*SHIPPED_VOICES, MULTILINGUAL)

# Voices and work directories of format 1 do not list the settings that came later. They are read with these
# values, so that they sound as they did.
FORMAT_1_SETTINGS: dict[str, object] = {
    "model": "trees",
    "audio.level_db": None,
    "train.end_pause_s": None,
    "synthesis.uv_nif_shapes": False,
    "synthesis.vocoder": "mlsa",
    "synthesis.postfilter_centre": 0.0,
    "synthesis.unvoiced_gain_db": 0.0,
    "synthesis.mvf_scale": 1.0,
    "synthesis.crossover_hz": 500.0,
}
# A stored build or voice that does not list a later setting is read with that setting's default. If the default
# changes what older ones did, or shapes the features, give here the value that stands for the old behaviour.
VALUES_BEFORE_ADDED: dict[str, object] = {
    "features.thinned": False,
    "spectrum.gamma": 0,
    "synthesis.glottal_formant": 1.5,
    "synthesis.learned": False,
}
RENAMED: dict[str, str] = {}  # a setting's former key, which goes on working, and its present one


class CorpusSettings(Struct, frozen=True):
    path: str | None = None
    fallback: Literal["none", "arctic", "demo"] = "none"
    speaker: str | None = None
    train: str | None = None
    test: str | None = None
    labels: str | None = None
    questions: str | None = None
    features: str | None = None
    listing: str | None = None
    audio_column: str | None = None
    text_column: str | None = None
    speaker_column: str | None = None
    encoding: str | None = None
    raw_rate: Annotated[int, Meta(ge=limits.LOWEST_RATE, le=limits.HIGHEST_RATE)] | None = None
    phone_tier: str | None = None
    word_tier: str | None = None
    use_times: bool = True
    cut_over_s: Annotated[float, Meta(ge=5, le=limits.UTTERANCE_S)] | None = 30.0


class Text(Struct, frozen=True):
    language: str = "english"  # or mandarin, custom, or the code of an eSpeak NG language
    lexicon: str | None = None
    phone_set: str | None = None
    rules: str | None = None


class VoiceSettings(Struct, frozen=True):
    name: str | None = None
    author: str | None = None
    gender: Literal["female", "male", "other"] | None = None
    licence: str | None = None


class Audio(Struct, frozen=True):
    rate: Annotated[int, Meta(ge=8000, le=48000)] | None = None
    shift_s: Annotated[float, Meta(ge=0.002, le=0.02)] = 0.005
    level_db: Annotated[float, Meta(ge=-50, le=-10)] | None = -22.0
    restore: bool = False


class Features(Struct, frozen=True):
    cache: str | None = None
    thinned: bool | None = None


class Spectrum(Struct, frozen=True):
    method: Literal["world", "sptk"] = "world"
    order: Annotated[int, Meta(ge=4, le=79)] = 29
    gamma: Annotated[int, Meta(ge=0, le=LARGEST_GAMMA)] = 0


class F0(Struct, frozen=True):
    tracker: Literal["praat", "rapt", "dio", "harvest"] = "praat"
    floor_hz: Hertz | None = None
    ceiling_hz: Hertz | None = None
    model: Literal["msd", "gtd", "continuous"] = "msd"
    fill: Literal["best", "nearest", "random"] = "best"
    init: Literal["unvoiced", "preset"] = "unvoiced"


class Excitation(Struct, frozen=True):
    model: Literal["pulse", "mixed", "two-band"] = "two-band"


class Mvf(Struct, frozen=True):
    scheme: Literal["adaptive", "ftbe", "ptbe"] = "adaptive"
    search: bool = False


class Align(Struct, frozen=True):
    passes: Count = 12
    misfit: Annotated[float, Meta(gt=1)] = 2.5


class Nif(Struct, frozen=True):
    search: Literal["deepest", "published"] = "deepest"


class Streams(Struct, frozen=True):
    spectrum_weight: Weight = 1.0
    f0_weight: Weight = 1.0
    excitation_weight: Weight = 0.0
    spectrum_windows: str = USUAL_WINDOWS
    f0_windows: str = USUAL_WINDOWS
    excitation_windows: str = USUAL_WINDOWS


class Train(Struct, frozen=True):
    mono_passes: Count = 5
    tied_passes: Count = 5
    end_pause_s: Annotated[float, Meta(ge=0, le=10)] | None = 0.15
    drift_s: Annotated[float, Meta(ge=0, le=2)] = 0.01
    variance_floor: Annotated[float, Meta(gt=0, le=1)] = 0.01
    weight_floor: Annotated[float, Meta(gt=0, lt=0.5)] = 0.05


class Cluster(Struct, frozen=True):
    spectrum_factor: Factor = 0.7
    f0_factor: Factor = 1.0
    excitation_factor: Factor = 8.0
    duration_factor: Factor = 1.0
    spectrum_leaves: Leaves | None = None
    f0_leaves: Leaves | None = None
    excitation_leaves: Leaves | None = None
    duration_leaves: Leaves | None = None
    min_frames: Annotated[float, Meta(ge=1)] = 10.0
    min_units: Annotated[float, Meta(ge=1)] = 5.0


class Smoothing(Struct, frozen=True):
    spectrum_frames: Annotated[float, Meta(ge=0, le=1e5)] = 30.0
    f0_frames: Annotated[float, Meta(ge=0, le=1e5)] = 200.0


class Gv(Struct, frozen=True):
    questions: str | None = None


class Voicing(Struct, frozen=True):
    components: Annotated[int, Meta(ge=1, le=16)] = 4
    min_examples: Annotated[int, Meta(ge=1)] = 10


class NetworkSettings(Struct, frozen=True):
    input: Literal["fixed", "questions"] | None = None
    updates: Annotated[int, Meta(ge=1, le=1_000_000)] | None = None
    learning_rate: Annotated[float, Meta(gt=0)] | None = None
    seed: Annotated[int, Meta(ge=0, le=2**32 - 1)] = 0


class Synthesis(Struct, frozen=True):
    model: Literal["trees", "network"] | None = None
    rate: Annotated[float, Meta(ge=SLOWEST_RATE, le=FASTEST_RATE)] = 1.0
    pitch_shift: Annotated[float, Meta(ge=-24, le=24)] = 0.0
    question_contour: bool | None = None
    gv: bool = True
    gv_weight: Strength = 0.65
    f0_gv_weight: Strength = 0.5
    postfilter: Annotated[float, Meta(ge=0, le=1)] = 0.32
    postfilter_centre: Annotated[float, Meta(ge=0, le=1)] = 0.6
    unvoiced_gain_db: Annotated[float, Meta(ge=-12, le=12)] = 3.0
    vocoder: Literal["spectral", "mlsa"] = "spectral"
    learned: bool | None = None
    glottal_formant: Annotated[float, Meta(ge=0.7, le=4)] | None = None
    mvf_scale: Annotated[float, Meta(ge=0.1, le=2)] = 0.7
    crossover_hz: Annotated[float, Meta(ge=250, le=8000)] = 1500.0
    uv_gmm: bool = True
    uv_overlaps: bool = True
    uv_nif_shapes: bool = True
    voiced_threshold: Annotated[float, Meta(gt=0, lt=1)] = 0.5


class Settings(Struct, frozen=True):
    model: Literal["trees", "network"] = "trees"
    base: str | None = None
    unit: Literal["phone", "initial-final", "syllable", "nif"] | None = None
    states: States | None = None
    corpus: CorpusSettings = CorpusSettings()
    text: Text = Text()
    voice: VoiceSettings = VoiceSettings()
    audio: Audio = Audio()
    features: Features = Features()
    spectrum: Spectrum = Spectrum()
    f0: F0 = F0()
    excitation: Excitation = Excitation()
    mvf: Mvf = Mvf()
    align: Align = Align()
    nif: Nif = Nif()
    streams: Streams = Streams()
    train: Train = Train()
    cluster: Cluster = Cluster()
    smoothing: Smoothing = Smoothing()
    gv: Gv = Gv()
    voicing: Voicing = Voicing()
    network: NetworkSettings = NetworkSettings()
    synthesis: Synthesis = Synthesis()

    @property
    def adapts_trees(self) -> bool:
        """Whether the HSMMs are a base's, and not grown on the recordings."""
        return self.base not in (None, MULTILINGUAL)

    @property
    def unit_in_force(self) -> str:
        return self.unit or ("initial-final" if self.text.language == "mandarin" else "phone")

    @property
    def states_in_force(self) -> int:
        return self.states or (10 if self.unit in ("syllable", "nif") else 5)
