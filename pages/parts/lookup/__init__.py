"""Parts of the Lookup page."""
