"""Metrics, statistics, the report and listening tests."""
