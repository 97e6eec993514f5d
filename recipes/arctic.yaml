# A CMU ARCTIC speaker, downloaded unless CORPUS is given.
corpus:
  fallback: arctic
