"""Text to phones, syllables, words and phrases, and those to labels and questions."""
