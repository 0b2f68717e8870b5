"""From samples with features to a graph of similarities, and on to their hierarchy."""
