# The GMM voiced/unvoiced decision: tonal syllables of 10 states, 25 cepstra from 25 ms frames, and pulses.
unit: syllable
spectrum:
  method: sptk
  order: 24
excitation:
  model: pulse
voicing:
  components: 4

# The rest is the same for all four papers: HTS's plain training and MLSA filter, and one fixed emphasis.
audio:
  rate: 16000
  level_db: null
features:
  thinned: false
train:
  drift_s: 0.5
  end_pause_s: null
cluster:
  spectrum_factor: 1
  f0_factor: 1
smoothing:
  spectrum_frames: 0
  f0_frames: 0
synthesis:
  vocoder: mlsa
  question_contour: false
  gv_weight: 0.7
  f0_gv_weight: 0.5
  postfilter: 0
  unvoiced_gain_db: 0
  mvf_scale: 1
  crossover_hz: 500
  uv_gmm: true
  uv_overlaps: false
