"""The only code that talks to the Go library."""
