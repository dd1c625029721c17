"""Turns Python objects into a hypergraph: containers, matrices, and those of other libraries."""
