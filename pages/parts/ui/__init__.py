"""The frame and widgets that all pages share."""
