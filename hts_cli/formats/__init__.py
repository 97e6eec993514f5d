"""File formats: bytes and text in, plain records out."""
