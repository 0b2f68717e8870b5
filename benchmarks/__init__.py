"""Measurements of cost, time and memory. ``python -m benchmarks --help`` lists them."""
