"""The demo, the benchmark and the paper's experiments. Run them through the Makefile."""
