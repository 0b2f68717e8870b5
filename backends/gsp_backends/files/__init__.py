"""Graph files: each format gives a `Listing`, which becomes a simple networkx graph."""
