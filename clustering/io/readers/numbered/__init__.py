"""Graph formats that count their nodes, and call them by number."""
