// Unmix as a widget. In the app it is given the link's own view, and on a static page all of them.

import { element, inflated } from "../../../drawing/web/dom.js";
import { VerdictBox } from "../../verdict/web/verdict.js";
import { Unmix } from "./unmix.js";

/** @import { Mount } from "../../../drawing/web/host.js" */

/**
 * @typedef {object} UnmixView  The part of record.py's view that is read here.
 * @property {string} medium
 * @property {boolean} gaussian
 * @property {boolean} shuffle
 * @property {object} verdict
 * @property {Record<string, string>} notes
 *
 * @typedef {{views: UnmixView[], signals: Record<string, string>}} Views
 */

/** @type {Mount<Views | {bytes: Uint8Array}>} */
export function mount(root, first, host) {
  const unmix = new Unmix(root.appendChild(element("div")), host);
  // In the app, Python puts these below the widget.
  const verdict = host.server ? null : new VerdictBox(root.appendChild(element("div")), host);
  const notes = host.server ? null : root.appendChild(element("div"));
  /** @type {Views} */
  let known = { views: [], signals: {} };
  let latest = first;

  const follow = () => {
    const { link } = host.address;
    const view = known.views.find(
      ({ medium, gaussian, shuffle }) =>
        medium === link.text("medium") &&
        gaussian === link.flag("gaussian") &&
        shuffle === link.flag("shuffle"),
    );
    // The link calls the step "stage".
    const step = link.number("stage");
    if (!view || view === unmix.view)
      return void (unmix.view && step !== unmix.step && unmix.go(step));
    unmix.show(view, known.signals, step);
    verdict?.show(view.verdict);
    notes?.replaceChildren(
      ...Object.entries(view.notes).map(([title, text]) =>
        element("p", {}, element("b", {}, `${title}. `), text),
      ),
    );
  };

  /** @param {typeof first} data */
  const update = async (data) => {
    latest = data;
    const {
      view,
      views = [view],
      signals,
    } = "bytes" in data ? await inflated(data.bytes).json() : data;
    if (data !== latest) return;
    known = { views, signals };
    follow();
  };
  host.onAddress(follow);
  update(first);
  return (data) => void update(data);
}
