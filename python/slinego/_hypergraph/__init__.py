"""The `Hypergraph` class: its parts, and what it shows of itself."""
