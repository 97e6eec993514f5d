"""Mandarin: hanzi or pinyin to initials and finals, syllables or NIF units."""
