"""The functions that users call: they join input, engine and tree."""
