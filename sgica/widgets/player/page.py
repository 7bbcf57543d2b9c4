"""The player as a page of its own."""

import base64
from html import escape

from sgica.runs.run import Run
from sgica.views import palette
from sgica.views.credit import credit, doubt_lines
from sgica.widgets import sigma_bar
from sgica.widgets.bundle import asset, script
from sgica.widgets.player.packing import pack
from sgica.wording import PAPER, PAPER_URL


def standalone_page(run: Run, step: int, title: str) -> str:
    """An HTML page with the player and this run, which asks the network for nothing."""
    recording = base64.b64encode(pack(run)).decode()
    doubts = "".join(f'<p class="doubt">{escape(doubt)}</p>' for doubt in doubt_lines(run))
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>
{sigma_bar.font_face()}
:root {{ color-scheme: light dark; }}
body {{ margin: 0.6em 1em; font-family: "{sigma_bar.FAMILY}", system-ui, sans-serif; }}
footer {{ font-size: 0.85rem; }}
footer p {{ margin: 0.4em 0; }}
.doubt {{ padding-left: 0.6em; border-left: 3px solid {palette.CONTAMINATED}; font-size: 1rem; }}
h1 {{ margin: 0 0 0.5em; font-size: 1.1rem; }}
{asset("player/player.css")}
</style>
<h1>{escape(title)}</h1>
{asset("player/player.html")}
<footer>{doubts}<p>{escape(credit(run))} <a href="{PAPER_URL}">{escape(PAPER)}</a>.</p></footer>
<script type="text/plain" id="recording" data-step="{step}">{recording}</script>
<script type="module">{script("player/standalone.js")}</script>
</html>
"""
