"""The steps from a sparse matrix to an order of elimination."""
