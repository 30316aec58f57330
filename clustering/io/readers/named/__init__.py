"""Graph formats in plain text that call their nodes by name."""
