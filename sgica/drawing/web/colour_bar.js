// A titled colour bar, as an element that needs no style sheet. It fills its parent's width.

import { element } from "./dom.js";

/** @import { Scale } from "./cells.js" */

/** @type {(scale: Scale) => HTMLElement} */
export function colourBar({ title, ticks, ramp }) {
  /** @type {(style: string, ...content: (string | Node)[]) => HTMLElement} */
  const box = (style, ...content) => element("div", { style }, ...content);
  const stops = ramp.map(([place, colour]) => `${colour} ${100 * place}%`);
  const sides = ["left", "center", "right"];
  const bar = box(
    "max-width: 12em; margin: 0 auto; line-height: 1.2; text-align: center; white-space: nowrap",
    title,
    box(`height: 0.7em; border: 1px solid #8889; background: linear-gradient(90deg, ${stops})`),
    box(
      "display: grid; grid-template-columns: 1fr auto 1fr",
      ...ticks.map((tick, at) => box(`text-align: ${sides[at]}`, tick)),
    ),
  );
  bar.className = "colour-bar";
  return bar;
}
