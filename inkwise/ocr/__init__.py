"""Readers and the lexicon."""
