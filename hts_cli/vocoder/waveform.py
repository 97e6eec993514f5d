"""Parameter tracks to a waveform, by the vocoder that the settings name."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from hts_cli.dsp.lsp import as_mel_cepstrum
from hts_cli.formats.audio import FULL_SCALE
from hts_cli.formats.parameters import to_hz
from hts_cli.grid import Grid
from hts_cli.settings import Synthesis
from hts_cli.streams import BAP, LF0, LPF, MGC, MVF
from hts_cli.vocoder import bands
from hts_cli.vocoder.excitation import excitation_for
from hts_cli.vocoder.learned import frame_inputs, to_trained_cepstrum
from hts_cli.vocoder.limiter import PEAK, limited
from hts_cli.vocoder.mglsa import mglsa_filter
from hts_cli.vocoder.mlsa import cascaded_mlsa_filter
from hts_cli.vocoder.spectral import Mixer, SpectralVocoder

_LARGEST_COEFFICIENT = 50.0


def excitation_mixer(tracks: Mapping[str, np.ndarray], grid: Grid, options: Synthesis) -> Mixer:
    """The same excitations as gains at each frequency."""

    def gains(positions: np.ndarray, frequencies_hz: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        frames = np.minimum((positions + 0.5).astype(int), len(tracks[LF0]) - 1)
        if MVF in tracks:
            mvf_hz = options.mvf_scale * tracks[MVF][frames, 0]
            share = bands.mvf_noise_share(mvf_hz, grid, options.crossover_hz, frequencies_hz)
        elif BAP in tracks:
            share = bands.aperiodicity_noise_share(tracks[BAP][frames], grid, frequencies_hz)
        elif LPF in tracks:
            low_pass = bands.response(tracks[LPF][frames], grid, frequencies_hz)
            return low_pass, 1 - low_pass
        else:
            share = np.zeros((len(frames), len(frequencies_hz)), frequencies_hz.dtype)
        return np.sqrt(1 - share), np.sqrt(share)

    return gains


def _finite(samples: np.ndarray) -> np.ndarray:
    return samples if np.isfinite(samples).all() else np.nan_to_num(samples, posinf=0, neginf=0)


def _silencing_overflow(blocks: Iterator[np.ndarray]) -> Iterator[np.ndarray]:
    """Only a damaged voice or feature file overflows."""
    while True:
        with np.errstate(all="ignore"):
            block = next(blocks, None)
        if block is None:
            return
        yield _finite(block) / FULL_SCALE


def _f0_and_spectrum(tracks: Mapping[str, np.ndarray], grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    f0_hz = to_hz(np.minimum(tracks[LF0], np.log(grid.rate / 4), dtype=np.float64))
    return f0_hz, _finite(tracks[MGC]).clip(-_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT)


def vocode_growing(
    growing: Iterable[tuple[Mapping[str, np.ndarray], bool]],
    grid: Grid,
    alpha: float,
    options: Synthesis,
    gamma: int = 0,
) -> Iterator[np.ndarray]:
    """By the spectral vocoder, from all the tracks so far and whether they are whole. No frame is vocoded twice."""

    def blocks() -> Iterator[np.ndarray]:
        vocoder = SpectralVocoder(grid, alpha, options.glottal_formant)
        for tracks, is_whole in growing:
            f0_hz, spectrum = _f0_and_spectrum(tracks, grid)
            mel_cepstrum = as_mel_cepstrum(spectrum, gamma, fine=True)
            mixer = excitation_mixer(tracks, grid, options)
            inputs = None
            if options.learned:
                to_trained = to_trained_cepstrum(mel_cepstrum.shape[1], alpha, grid.rate)
                inputs = frame_inputs(
                    mel_cepstrum, f0_hz, tracks[MVF][:, 0] if MVF in tracks else None, to_trained
                )
            yield from vocoder.blocks(mel_cepstrum, f0_hz, mixer, is_whole, inputs)

    return limited(_silencing_overflow(blocks()), grid.rate)


def vocode_blocks(
    tracks: Mapping[str, np.ndarray], grid: Grid, alpha: float, options: Synthesis, gamma: int = 0
) -> Iterator[np.ndarray]:
    """Samples within -1..1, as they are made. The excitation is the one whose stream is among the tracks.

    The MLSA vocoder gives one block, turned down as a whole if it would clip. For MGC-LSP its filter is the MGLSA.
    """
    if options.vocoder == "spectral":
        yield from vocode_growing([(tracks, True)], grid, alpha, options, gamma)
        return
    f0_hz, spectrum = _f0_and_spectrum(tracks, grid)
    tracks = {name: np.asarray(track, np.float64) for name, track in tracks.items()}
    with np.errstate(all="ignore"):
        source = excitation_for(tracks, f0_hz, grid, options)
        if gamma:
            samples = _finite(mglsa_filter(source, spectrum, alpha, gamma, grid.shift))
        else:
            samples = _finite(cascaded_mlsa_filter(source, spectrum, alpha, grid.shift))
    yield samples / max(FULL_SCALE, np.abs(samples).max() / PEAK)


def vocode(
    tracks: Mapping[str, np.ndarray], grid: Grid, alpha: float, options: Synthesis, gamma: int = 0
) -> np.ndarray:
    """All of `vocode_blocks` at once."""
    return np.concatenate(list(vocode_blocks(tracks, grid, alpha, options, gamma)))
