"""The player's files, joined. There is no build step: the modules are laid end to end."""

import base64
import re
from functools import cache
from html import escape
from importlib.resources import files

from sgica.player.packing import pack
from sgica.runs.run import Run

# Each comes after those that it imports.
_MODULES = (
    "recording",
    "replay",
    "panel",
    "words",
    "controls",
    "timeline",
    "residual_panel",
    "plane_panel",
    "rows_panel",
    "mixing_panel",
    "player",
)


@cache
def asset(name: str) -> str:
    return files("sgica.player").joinpath(name).read_text(encoding="utf-8")


@cache
def script(entry: str) -> str:
    """One JavaScript module that ends with `entry`: "in_streamlit" or "standalone"."""
    joined = "\n".join(asset(f"js/{name}.js") for name in (*_MODULES, entry))
    return re.sub(r"^import .*;$|^export (?!default)", "", joined, flags=re.MULTILINE)


def standalone_page(run: Run, step: int, title: str) -> str:
    """An HTML page with the player and this run, which asks the network for nothing."""
    recording = base64.b64encode(pack(run)).decode()
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 0.6em 1em; font-family: system-ui, sans-serif; }}
h1 {{ margin: 0 0 0.5em; font-size: 1.1rem; }}
{asset("player.css")}
</style>
<h1>{escape(title)}</h1>
{asset("player.html")}
<script type="text/plain" id="recording" data-step="{step}">{recording}</script>
<script type="module">{script("standalone")}</script>
</html>
"""
