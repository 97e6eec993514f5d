"""Streams, the hidden semi-Markov model, trees, global variance, voicing GMMs and the voice."""
