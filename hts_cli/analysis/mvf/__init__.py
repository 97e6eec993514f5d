"""The maximum voiced frequency (MVF): where a voiced frame's harmonics give way to noise."""
