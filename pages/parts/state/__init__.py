"""What a visitor has, and the work that runs for them."""
