"""What the clustering adapters share: from similarities to a ranked hierarchy."""
