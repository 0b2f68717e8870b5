"""Delimited text: its rows, header, numbers and layout, for the formats that are tables."""
