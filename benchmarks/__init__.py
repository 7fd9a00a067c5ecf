"""Benchmarks. Each takes its corpus folder as an argument."""
