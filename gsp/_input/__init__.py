"""From the caller's graph and values to an instance, by the input rules."""
