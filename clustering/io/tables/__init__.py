"""What a table means: which column is what, and what one row is."""
