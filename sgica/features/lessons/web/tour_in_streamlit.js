// The tour as a Streamlit component. It writes the address itself, so a step costs no rerun.

import { Tour } from "./tour.js";

const tourShell = /** @type {any} */ (window);
const stepInAddress = () => new URLSearchParams(location.search).get("tour");

/** An address of another page, or of a lesson, stays as it is. @type {(url: URL, name: string) => URL} */
function withStep(url, name) {
  if (!url.pathname.endsWith("/lessons")) return url;
  // Just before it leaves a page, Streamlit empties the query or writes the next page's.
  // Back would land on that.
  if (!url.searchParams.has("tour") && !url.searchParams.has("lesson")) {
    url.search = location.search;
  }
  if (url.searchParams.has("tour")) url.searchParams.set("tour", name);
  return url;
}

/** @param {string} name */
const addressStep = (name) =>
  history.replaceState(history.state, "", withStep(new URL(location.href), name));

/** @param {any} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = parentElement.querySelector(".sgica-stage");
  root.send = setTriggerValue;
  if (!root.tour) {
    root.tour = new Tour(root, data.record, {
      moved: addressStep,
      leave: (page) => root.send("leave", page),
    });
    root.stage = root.tour.stage;
    // The shell passes every address that Streamlit writes through this.
    root.address = (/** @type {URL} */ url) => withStep(url, root.tour.step.name);
    addEventListener("popstate", () => root.tour.open(stepInAddress()), root.stage.lifetime);
  }
  const scrolled = root.closest('[data-testid="stMain"]')?.scrollTop ?? 0;
  root.style.setProperty("--top", `${Math.round(root.getBoundingClientRect().top + scrolled)}px`);
  // Python does not hear of the steps taken, so only a change in its word counts.
  const asked = `${data.step} ${data.cue}`;
  if (asked !== root.asked)
    root.tour.open(data.step).then(() => {
      if (!root.tour) return;
      tourShell.sgicaAddress = root.address;
      addressStep(root.tour.step.name);
    });
  root.asked = asked;
  root.stage.refit(); // the theme may have changed
  return () => {
    root.tour?.close();
    if (tourShell.sgicaAddress === root.address) tourShell.sgicaAddress = null;
    root.tour = root.asked = null;
  };
}
