"""Sparse LU factors that keep a given order, and solutions that are checked."""
