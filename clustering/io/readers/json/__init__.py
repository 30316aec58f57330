"""Graph formats in JSON."""
