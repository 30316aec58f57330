"""The Streamlit entry point."""

from pages.parts.server import stay_offline
from pages.parts.ui.frame import navigation

stay_offline()  # for whoever starts this with `streamlit run`
navigation().run()
