# Peak-picking MVF and two-band excitation: 13 cepstra, and the plain HTS recipe otherwise.
spectrum:
  order: 12
train:
  drift_s: 0.5
cluster:
  spectrum_factor: 1
smoothing:
  spectrum_frames: 0
  f0_frames: 0
synthesis:
  uv_gmm: false
