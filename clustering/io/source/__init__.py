"""From a path or an open file to text in a known format."""
