// The verdict as a widget of its own.

import { element } from "../../../drawing/web/dom.js";
import { VerdictBox } from "./verdict.js";

/** @import { Mount } from "../../../drawing/web/host.js" */
/** @typedef {{verdict: object, stream: string | null}} VerdictData */

const OUT_OF_SIGHT_WAIT = 4000; // milliseconds without a move of a slider

/**
 * Below the fold, the experiments wait until the page is left alone. They would take the processor
 * from the sliders' frames.
 * @type {(target: Element, signal: AbortSignal) => Promise<unknown>}
 */
function turnOf(target, signal) {
  const { promise, resolve } = Promise.withResolvers();
  const sightings = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.intersectionRatio > 0)) resolve(null);
  });
  sightings.observe(target);
  let timer = setTimeout(resolve, OUT_OF_SIGHT_WAIT);
  const waitAgain = () => {
    clearTimeout(timer);
    timer = setTimeout(resolve, OUT_OF_SIGHT_WAIT);
  };
  addEventListener("input", waitAgain, { signal });
  return promise.finally(() => {
    sightings.disconnect();
    removeEventListener("input", waitAgain);
  });
}

/** @type {Mount<VerdictData>} */
export function mount(root, first, host) {
  const box = new VerdictBox(root.appendChild(element("div")), host);
  let latest = first;
  /** @param {VerdictData} data */
  const show = async (data) => {
    latest = data;
    box.show(data.verdict);
    await turnOf(box.root, host.signal);
    if (data === latest && data.stream && !host.signal.aborted) box.explainFrom(data.stream);
  };
  show(first);
  return (later) => void show(later);
}
