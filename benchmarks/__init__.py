"""Measurements of cost, time and memory. ``python -m benchmarks --help`` lists them."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
