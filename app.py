"""The Streamlit entry point."""

from pages.parts.ui.frame import navigation

navigation().run()
