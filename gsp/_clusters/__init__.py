"""An edge-query tree as a hierarchy of clusters, and the orders in which they can split."""
