"""A talk without a server: what web/mount.js is given, and one file that holds all of it."""

import time
from html import escape

from jinja2.utils import htmlsafe_json_dumps

from sgica.drawing import sigma_bar
from sgica.drawing.bundle import asset
from sgica.features.player.record import player_css
from sgica.features.player.scene_file import Record
from sgica.features.stage.standalone import stage_css
from sgica.features.workbench.record import workbench_css
from sgica.runs.link import Link
from sgica.site.page import HOST, address_record, plain_script, widget_script
from sgica.solvers.threads import one_thread
from sgica.talks.file import Talk, blaming, place_of
from sgica.talks.staging import AMPLE, Allowance, Stager, size_of

WEB = "talks/web"
SCRIPT = f"{WEB}/mount.js"

# A talk of up to twenty scenes shares this out, and a longer one as much for each twenty.
# The more it is shared, the fewer positions each slider keeps.
USUAL = Allowance(seconds=3.0, size=4 * 10**6)
USUAL_SCENES = 20
# What the scenes cannot do without may take more, up to this.
MOST = Allowance(seconds=180.0, size=50 * 10**6)
# A view has one slider, and so one share.
SHARES = {"unmix": 0, "lessons": 0, "home": 4}


def talk_record(talk: Talk) -> Record:
    places = [place_of(scene.link) for scene in talk.scenes]
    shares = [SHARES.get(place.page, 1) for place in places]
    left = USUAL.times(max(len(places) / USUAL_SCENES, 1))
    shares_left, spent = sum(shares), Allowance(0, 0)
    stager, staged, exhibits = Stager(), dict[str, Record](), dict[str, Record]()
    # Those that need least go first, and leave the rest to the others.
    for index in sorted(range(len(places)), key=shares.__getitem__):
        allowance = _within(left.times(shares[index] / max(shares_left, 1)), AMPLE)
        began = time.thread_time()
        with blaming(f"scene {index + 1}"):
            scene, exhibit = stager.stage(places[index], allowance)
            seconds = time.thread_time() - began
            size = 0 if scene["shows"] in exhibits else size_of(exhibit)
            spent = Allowance(spent.seconds + seconds, spent.size + size)
            _check_limits(spent)
        staged[talk.scenes[index].link] = scene
        exhibits.setdefault(scene["shows"], exhibit)
        left = Allowance(left.seconds - min(seconds, allowance.seconds), left.size - size)
        shares_left -= shares[index]
    return {"talk": talk.for_browser(), "staged": staged, "exhibits": exhibits}


def _within(share: Allowance, most: Allowance) -> Allowance:
    return Allowance(min(share.seconds, most.seconds), min(share.size, most.size))


def _check_limits(spent: Allowance) -> None:
    remedy = "Use fewer or smaller runs"
    if spent.size > MOST.size:
        raise ValueError(f"with it the talk passes {MOST.size / 10**6:.0f} MB. {remedy}")
    if spent.seconds > MOST.seconds:
        raise ValueError(f"with it the talk's runs take over {MOST.seconds:.0f} s. {remedy}")


def talk_css() -> str:
    """Besides the sheets of the player and of the widgets in it."""
    return asset(f"{WEB}/talk.css")


def exhibits_css() -> str:
    return "\n".join([workbench_css(), asset("features/unmix/web/unmix.css")])


def talk_page(talk: Talk) -> bytes:
    """An HTML page that plays the talk, and asks the network for nothing."""
    with one_thread():  # so that the processor time counts all the work
        record = htmlsafe_json_dumps(talk_record(talk), separators=(",", ":"))
    address = htmlsafe_json_dumps(address_record("talk", [Link()]))
    sheets = [asset("drawing/web/text.css"), stage_css(), exhibits_css(), player_css(), talk_css()]
    styles = "\n".join(sheets)
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(talk.title)}</title>
<link rel="icon" href="data:,">
<style>
{sigma_bar.font_face()}
:root {{ color-scheme: light dark; }}
@media (prefers-color-scheme: dark) {{ :root {{ --st-primary-color: #5aa2ec; }} }}
body {{ margin: 0.5rem 1em 0; font-family: "{sigma_bar.FAMILY}", system-ui, sans-serif; }}
{styles}
</style>
<main data-widget="talk"></main>
<script type="application/json" id="address-record">{address}</script>
<script type="application/json" id="talk-record">{record}</script>
<script>{plain_script(HOST)}</script>
<script>{widget_script("talk", SCRIPT)}</script>
</html>
""".encode()
