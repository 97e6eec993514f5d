"""Labels to durations, parameters, excitation and a waveform."""
