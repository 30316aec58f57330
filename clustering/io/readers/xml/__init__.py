"""Graph formats in XML."""
