"""Local search that makes a decision tree cheaper."""
