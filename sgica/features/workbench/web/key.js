// What is said under the sliders: the meaning of their marks, and a few notes.

import { element } from "../../../drawing/web/dom.js";

const ONE_AT_A_TIME = "One slider moves at a time.";

/** @type {(bench: import("./mount.js").Workbench, problem?: string) => void} */
export function writeKey({ key, setup, sliders, host }, problem = "") {
  const { seeds, note } = setup;
  const overlap = sliders.get("theta")?.overlap;
  /** @type {(className: string, text: string) => HTMLElement} */
  const entry = (className, text) => element("span", {}, element("i", { className }), text);
  const notes = [note, host.server || sliders.size < 2 ? "" : ONE_AT_A_TIME];
  if (problem) notes.push(`The pictures along the sliders could not be made: ${problem}.`);
  key.replaceChildren(
    seeds ? entry("share", `how often it works, in ${seeds} seeds`) : "",
    ...notes.filter(Boolean).map((text) => element("span", {}, text)),
    overlap ? entry("overlap", overlap.sentence) : "",
  );
}
