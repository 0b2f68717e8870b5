"""Pictures of trees. matplotlib is imported only when one is drawn."""
