// The stage without a server: in an exported file, or on a page of the static site.
// The address, after its #, names the state, and `dial` chooses among the page's runs.

import { bytesOf } from "../../../drawing/web/dom.js";
import { address, byId, onThemeChange, recordOf, writeAddress } from "../../../site/web/page.js";
import { VerdictBox } from "../../verdict/web/verdict.js";
import { linkValues, pathTo, stateIn, viewAt } from "./address.js";
import { openingStep, VIEWS } from "./recording/facts.js";
import { unpack } from "./recording/recording.js";
import { Stage } from "./stage.js";
import { VIEW_NAMES } from "./views/views.js";

const { runs, view: ownView, embed, example } = recordOf("stage");
const stageRoot = /** @type {any} */ (document.querySelector(".sgica-stage"));
const stage = new Stage(stageRoot, { rest: writeState });
/** @type {any} */
let chosen = null;
let loaded = false;

const dialInAddress = () =>
  Math.min(Number(address().get("dial")?.match(/^\d+$/)?.[0] ?? 0), runs.length - 1);

/** The run's own state, and over it whatever the address names. */
function addressedState() {
  const query = new URLSearchParams({ ...chosen.cursor, ...Object.fromEntries(address()) });
  const view =
    VIEWS.find((name) => name === query.get("view")) ??
    viewAt(location.pathname) ??
    chosen.view ??
    ownView;
  return { ...chosen.state, ...stateIn(query), view };
}

async function openAddressedRun() {
  const run = runs[dialInAddress()];
  if (run === chosen) return;
  [chosen, loaded] = [run, false];
  if (run.verdict) new VerdictBox(byId("watch-verdict")).show(run.verdict);
  const recording = await unpack(bytesOf(run.recording));
  if (run !== chosen) return; // the dial has moved on meanwhile
  const other = dialInAddress()
    ? { label: "Random matrix", dial: null }
    : { label: "Worked example", dial: 1 };
  const open = () =>
    writeAddress({
      dial: other.dial,
      step: null,
      row: null,
      source: null,
      try_c: null,
      try_eps: null,
    });
  stage.controls.dials.offer(run.sliders, run.note, example ? { label: other.label, open } : null);
  stage.load(recording, addressedState(), { fixed: true }, run.trials);
  stageRoot.opening = JSON.stringify([stage.state.view, linkValues(stage.state)]);
  loaded = true;
}

function writeState() {
  const { state } = stage;
  const values = linkValues(state);
  // An untouched stage leaves the address as it is.
  if (!loaded || JSON.stringify([state.view, values]) === stageRoot.opening) return;
  stageRoot.opening = "";
  if (viewAt(location.pathname)) {
    document.title = document.title.replace(/^[^·]*/, `${VIEW_NAMES[state.view]} `);
    for (const link of document.querySelectorAll("a")) {
      if (viewAt(link.pathname))
        link.ariaCurrent = viewAt(link.pathname) === state.view ? "true" : null;
    }
    // A file cannot change its own path.
    if (location.protocol !== "file:")
      history.replaceState(null, "", pathTo(location.pathname, state.view) + location.hash);
  }
  const implied = viewAt(location.pathname) ?? chosen.view ?? ownView;
  writeAddress({ ...values, view: state.view === implied ? null : state.view });
}

/** A link to a step opens at the stage, however far down the page that is. */
function scrollToStage() {
  if (!address().has("step") || !byId("watch")) return;
  // What stands above has yet to settle its height, and would push the stage out of view.
  const settling = new ResizeObserver(() => byId("watch").scrollIntoView());
  settling.observe(document.body);
  for (const name of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(name, () => settling.disconnect(), { once: true, passive: true });
  }
}

Object.assign(stageRoot, { stage }).dataset.embed = embed;
if (embed === "page")
  stageRoot.style.setProperty("--top", `${stageRoot.getBoundingClientRect().top + scrollY}px`);
addEventListener("sgica-address", openAddressedRun);
addEventListener("sgica-reopen", () => {
  chosen = null;
  openAddressedRun();
});
addEventListener("hashchange", () => {
  scrollToStage();
  if (runs[dialInAddress()] !== chosen || !loaded) return openAddressedRun();
  const state = addressedState();
  stage.change({
    ...state,
    step: Math.min(state.step ?? openingStep(stage.run, state.view), stage.run.lastStep),
  });
});
addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest("a");
  const view = link && viewAt(location.pathname) && viewAt(link.pathname);
  if (!view || !loaded || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  stage.controls.open(view);
});
onThemeChange(() => stage.refit());
matchMedia("(prefers-color-scheme: dark)").onchange = () => stage.refit();
openAddressedRun();
scrollToStage();
