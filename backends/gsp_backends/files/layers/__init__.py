"""Map layers: reading their features, measuring their lines, and joining those into a graph."""
