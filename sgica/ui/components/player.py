"""The browser's player on a page, tied to the shared cursor."""

from weakref import WeakKeyDictionary

from sgica.runs.run import Run
from sgica.ui.components.mount import mount, static_text
from sgica.widgets.bundle import asset, script
from sgica.widgets.player.packing import pack

_packed: WeakKeyDictionary[Run, bytes] = WeakKeyDictionary()


def player(run: Run, step: int) -> None:
    """The recording and the step travel apart, so that a new step does not resend the first."""

    if run not in _packed:
        _packed[run] = pack(run)
    mount("sgica_cursor", js=static_text("cursor.js"), key="cursor", data={"step": step})
    mount(
        "sgica_player",
        js=script("player/in_streamlit.js"),
        html=asset("player/player.html"),
        css=asset("player/player.css"),
        key="player",
        data=_packed[run],
    )
