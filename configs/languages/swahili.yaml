# A phone set for Standard Swahili, in X-SAMPA, with the spelling rules that read it. See docs/languages.md.
# Simplified: a nasal is never a syllable of its own, and aspiration, which is not written, is not marked.
phones:
  a: vowel voiced low central
  e: vowel voiced mid front
  i: vowel voiced high front
  o: vowel voiced mid back rounded
  u: vowel voiced high back rounded
  p: obstruent stop unvoiced labial
  b: obstruent stop voiced labial
  t: obstruent stop unvoiced coronal
  d: obstruent stop voiced coronal
  tS: obstruent stop unvoiced palatal sibilant
  J\: obstruent stop voiced palatal
  k: obstruent stop unvoiced velar
  g: obstruent stop voiced velar
  f: obstruent fricative unvoiced labial
  v: obstruent fricative voiced labial
  T: obstruent fricative unvoiced coronal dental
  D: obstruent fricative voiced coronal dental
  s: obstruent fricative unvoiced coronal sibilant
  z: obstruent fricative voiced coronal sibilant
  S: obstruent fricative unvoiced palatal sibilant
  x: obstruent fricative unvoiced velar
  G: obstruent fricative voiced velar
  h: obstruent fricative unvoiced
  m: nasal voiced labial
  n: nasal voiced coronal
  J: nasal voiced palatal
  N: nasal voiced velar
  l: approximant liquid voiced coronal
  r: approximant liquid voiced coronal
  j: approximant glide voiced palatal high front
  w: approximant glide voiced labial high back rounded

onsets:
  - m b, m v, n d, n z, n J\, N g, m b w, n d w, n z w, n J\ w, N g w
  - p w, b w, t w, d w, tS w, J\ w, k w, g w, s w, z w, S w, m w, n w, J w, l w, r w
  - p j, f j, v j

stress: penultimate

function_words: na ya wa za la cha vya kwa pa mwa ni si katika kama lakini au ili

spelling:
  a: a
  b: b
  c: k
  (c)[ei]: s
  ch: tS
  d: d
  dh: D
  e: e
  f: f
  g: g
  gh: G
  h: h
  i: i
  j: J\
  k: k
  kh: x
  l: l
  m: m
  n: n
  ng: N g
  ng': N
  ny: J
  o: o
  p: p
  q: k
  r: r
  s: s
  sh: S
  t: t
  th: T
  u: u
  v: v
  w: w
  x: k s
  y: j
  z: z
