"""The browser's player on a page, tied to the shared cursor."""

from sgica.ui.components.mount import mount, static_text
from sgica.widgets.bundle import asset, script


def player(recording: bytes, step: int) -> None:
    """The recording and the step travel apart, so that a new step does not resend the first."""
    mount("sgica_cursor", js=static_text("cursor.js"), key="cursor", data={"step": step})
    mount(
        "sgica_player",
        js=script("player/in_streamlit.js"),
        html=asset("player/player.html"),
        css=asset("player/player.css"),
        key="player",
        data=recording,
    )
