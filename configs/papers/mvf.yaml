# Peak-picking MVF and two-band excitation: 13 cepstra, plain maximum-likelihood leaves.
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
  gv_weight: 0.7
  postfilter: 0
