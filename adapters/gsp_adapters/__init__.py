"""gsp in the idiom of networkx, igraph and scikit-learn: import the module of that name."""

# networkx imports this package whenever it is imported itself, so it stays empty.
