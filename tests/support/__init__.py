"""Helpers that the integration tests, the recipe tests and the fuzzers' seeds share."""
