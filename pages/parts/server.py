"""Streamlit's own command, without its questions to the internet. `cluster-atlas` runs this file."""

from streamlit import net_util


def stay_offline() -> None:
    """Streamlit asks a public service for this machine's address whenever it meets an unknown Origin."""
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]


if __name__ == "__main__":
    from streamlit.web.cli import main

    stay_offline()
    main(prog_name="streamlit")
