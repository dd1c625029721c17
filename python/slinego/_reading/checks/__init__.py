"""Checks on the hypergraph that comes out. Each catches a family of misreadings, and shows its evidence."""
