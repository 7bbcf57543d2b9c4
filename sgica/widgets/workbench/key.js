// What is said under the sliders: the meaning of their marks, and a few notes.

import { element } from "../dom.js";

const POINT = "Point at Σ or at A to see how one makes the other.";
const ONE_AT_A_TIME = "These runs were made ahead, so moving a slider puts the others back.";

/** @type {(bench: import("./workbench.js").Workbench, problem?: string) => void} */
export function writeKey({ key, scene, sliders, editor, host }, problem = "") {
  const { seeds, note, frame } = scene;
  const overlap = sliders.get("theta")?.overlap;
  /** @type {(className: string, text: string) => HTMLElement} */
  const entry = (className, text) => element("span", {}, element("i", { className }), text);
  const pointable = frame.pictures.truth?.values && !editor?.active;
  const notes = [pointable ? POINT : "", note, host.open || sliders.size < 2 ? "" : ONE_AT_A_TIME];
  if (problem) notes.push(`Running ahead stopped: ${problem}.`);
  key.replaceChildren(
    seeds ? entry("share", `share of ${seeds} seeds that work, pale until all are tried`) : "",
    overlap ? entry("overlap", overlap.sentence) : "",
    ...notes.filter(Boolean).map((text) => element("span", {}, text)),
  );
}
