"""What all ways in share: the options, the reading of a table, and the checks on the result."""
