"""Listening tests: static pages for the listeners, and the scoring of what they send back."""
