// What a visitor asks of the solver from the stage, as changes to the link.

/** @import { Link, Values } from "../../../../drawing/web/link.js" */
/** @typedef {{pair?: number[], thresholds?: boolean}} Request */

/** @type {(link: Link, request: Request) => Values} */
export function valuesOfRequest(link, { pair }) {
  if (pair) return { moves: pair.join(), step: null, hold: null, anchor: null };
  const c = link.text("try_c") || link.text("c");
  const epsilon = link.text("try_eps") || link.text("epsilon");
  return { c, epsilon, try_c: null, try_eps: null };
}
