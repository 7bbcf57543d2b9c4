// The player on the static site. The address names its step, and the dial that chooses its run.

import { Player } from "../player/player.js";
import { unpack } from "../player/recording.js";
import { VerdictBox } from "../verdict/verdict.js";
import {
  byId,
  followAddress,
  numberInAddress,
  onThemeChange,
  recordOf,
  writeAddress,
} from "./page.js";

const REST = 300; // milliseconds before a step is written: browsers limit changes of the address
const SCROLLING_KEYS = [" ", "Home", "End"];

const runs = recordOf("watch");
const section = byId("watch");
const stage = section.querySelector(".sgica-player");
/** @type {any} */
let chosen = null;
/** @type {Player | null} */
let player = null;
let resting = 0;

const addressedStep = () => numberInAddress("step", Infinity);

async function openAddressedRun() {
  const run = runs[numberInAddress("dial", runs.length - 1) ?? 0];
  if (run === chosen) return;
  chosen = run;
  player?.close();
  player = null;
  clearTimeout(resting);
  byId("watch-name").textContent = `${run.name}.`;
  byId("watch-lead").textContent = run.lead;
  if (run.verdict) new VerdictBox(byId("watch-verdict")).show(run.verdict);

  const bytes = Uint8Array.from(atob(run.recording), (letter) => letter.charCodeAt(0));
  const recording = await unpack(bytes);
  if (run !== chosen || player) return; // the dial has moved on meanwhile
  const opened = new Player(stage, recording, addressedStep() ?? run.step);
  opened.onRest = () => {
    clearTimeout(resting);
    resting = setTimeout(() => writeAddress({ step: opened.step }), REST);
  };
  player = opened;
  stage.player = opened;
}

function goToAddressedStep() {
  const step = addressedStep();
  if (step === null) return;
  player?.go(step);
  // What stands above has yet to settle its height, and would push the player out of view.
  const settling = new ResizeObserver(() => section.scrollIntoView());
  settling.observe(document.body);
  for (const name of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(name, () => settling.disconnect(), { once: true, passive: true });
  }
}

/** Until the player is well in view, these keys scroll the page as they do anywhere. */
function spareScrollingKeys(/** @type {KeyboardEvent} */ event) {
  const { top, bottom } = stage.getBoundingClientRect();
  const inView = top < innerHeight / 2 && bottom > innerHeight / 2;
  const aimed = stage.contains(event.target);
  if (SCROLLING_KEYS.includes(event.key) && !inView && !aimed) event.stopImmediatePropagation();
}

addEventListener("keydown", spareScrollingKeys);
byId("to-watch")?.addEventListener("click", (/** @type {any} */ event) => {
  event.target.blur(); // so that Space plays
  section.scrollIntoView();
});
followAddress(openAddressedRun);
addEventListener("hashchange", goToAddressedStep);
goToAddressedStep();
onThemeChange(() => player?.refit());
