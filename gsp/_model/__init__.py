"""The problem as arrays: instances, their parts, and the forest that an order fixes."""
