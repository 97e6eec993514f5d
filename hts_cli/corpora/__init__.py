"""Each corpus layout, read into the same records."""
