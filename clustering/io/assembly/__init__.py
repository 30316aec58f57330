"""From what a reader found to a Graph: names, numbers, attributes and edges."""
