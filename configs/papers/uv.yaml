# The GMM voiced/unvoiced decision: tonal syllables of 10 states, 25 cepstra, pulse excitation.
unit: syllable
spectrum:
  order: 24
excitation:
  model: pulse
train:
  drift_s: 0.5
cluster:
  spectrum_factor: 1
smoothing:
  spectrum_frames: 0
  f0_frames: 0
voicing:
  components: 4
synthesis:
  uv_overlaps: false
  gv_weight: 0.7
  postfilter: 0
