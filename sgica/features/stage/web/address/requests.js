// What a visitor asks of the solver from the stage, as changes to the link.

/** @import { Link, Values } from "../../../../drawing/web/link.js" */
/** @typedef {{pair?: number[], slope?: number, accept?: boolean, thresholds?: boolean}} Request */

/** While `deciding`, each move follows the earlier ones. @type {(link: Link, request: Request, deciding: boolean) => Values} */
export function valuesOfRequest(link, { pair, slope, accept, thresholds }, deciding) {
  if (thresholds) {
    const c = link.text("try_c") || link.text("c");
    const epsilon = link.text("try_eps") || link.text("epsilon");
    return { c, epsilon, try_c: null, try_eps: null };
  }
  const moves = deciding && link.text("moves") ? link.text("moves").split(";") : [];
  if (pair)
    return { moves: [...moves, pair.join()].join(";"), step: null, hold: null, anchor: null };
  const [i1, i2, chosen = ""] = moves.pop()?.split(",") ?? [];
  if (!i1) return {};
  const decided = slope === undefined ? [chosen, Number(accept)] : [Number(slope.toPrecision(9))];
  return { moves: [...moves, [i1, i2, ...decided].join()].join(";") };
}
