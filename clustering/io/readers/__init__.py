"""A reader for each graph format. Each makes an EdgeTable."""
