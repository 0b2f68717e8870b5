"""What several oracles and bounds share."""
