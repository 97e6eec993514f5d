# Baker, AISHELL-3, THCHS-30 or a plain folder. `unit` may be initial-final, syllable or nif.
text:
  language: mandarin
