# Any speaker. For a language other than English or Mandarin, set `language: custom` and, if you have
# them, `lexicon:` and `phone_set:`.
text:
  language: english
