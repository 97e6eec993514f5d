"""Waveforms to pitch, envelope, aperiodicity, maximum voiced frequency and spectral stability."""
