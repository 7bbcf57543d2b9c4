"""The browser's player on a page, tied to the shared cursor."""

from weakref import WeakKeyDictionary

from sgica.player.bundle import asset, script
from sgica.player.packing import pack
from sgica.runs.run import Run
from sgica.ui.components.chart import mount, static_text

_packed: WeakKeyDictionary[Run, bytes] = WeakKeyDictionary()


def player(run: Run, step: int) -> None:
    """The recording and the step travel apart, so that a new step does not resend the first."""

    if run not in _packed:
        _packed[run] = pack(run)
    mount("sgica_cursor", js=static_text("cursor.js"), key="cursor", data={"step": step})
    mount(
        "sgica_player",
        js=script("in_streamlit"),
        html=asset("player.html"),
        css=asset("player.css"),
        key="player",
        data=_packed[run],
    )
