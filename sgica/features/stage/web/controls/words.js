// The stage's text. Nothing from a recording is ever read as HTML.

import { element } from "../../../../drawing/web/dom.js";
import { sourceTone } from "../scene/matrices.js";

/** @type {Record<string, string>} */
const TERM_TONES = { "i₁": "i1", "i₂": "i2", K: "K", L: "L", clean: "good", contaminated: "bad" };
const TERM = new RegExp(
  `(?<![\\p{L}\\p{N}])(${Object.keys(TERM_TONES).join("|")}|[Ss]ource \\d+)(?![\\p{L}\\p{N}])`,
  "u",
);

/** @type {(root: ParentNode, name: string) => any} */
export function part(root, name) {
  return root.querySelector(`[data-part="${name}"]`);
}

/** In place, and only if it is new, so that a live region speaks once. Terms keep their colours. */
/** @type {(target: HTMLElement, text: string) => void} */
export function say(target, text) {
  if (target.textContent === text) return;
  const pieces = text.split(TERM).map((piece, place) => {
    if (place % 2 === 0) return piece;
    const tone = TERM_TONES[piece] ?? sourceTone(Number(piece.split(" ")[1]));
    return element("b", { style: `color: var(--${tone})` }, piece);
  });
  target.replaceChildren(...pieces);
}
