// The verdict as a widget of its own.

import { element } from "../../../drawing/web/dom.js";
import { VerdictBox } from "./verdict.js";

/** @import { Mount } from "../../../drawing/web/host.js" */
/** @typedef {{verdict: object, stream: string | null}} VerdictData */

/** @type {Mount<VerdictData>} */
export function mount(root, data, host) {
  const box = new VerdictBox(root.appendChild(element("div")), host);
  /** @param {VerdictData} data */
  const show = ({ verdict, stream }) => {
    box.show(verdict);
    if (stream) box.explainFrom(stream);
  };
  show(data);
  return show;
}
