// The words of a scene.

import { element } from "../../../drawing/web/dom.js";
import { say } from "../../stage/web/controls/words.js";

const TAG = /<(\w+)>(.*?)<\/\1>/;
const LONG_CAPTION = 190; // characters, which get smaller type

/** `<b>` is bold, and any other tag names a colour of the palette. @param {string} text */
function marked(text) {
  const pieces = text.split(TAG);
  return pieces.flatMap((piece, place) => {
    if (place % 3 === 1) return [];
    const tag = place % 3 ? pieces[place - 1] : "";
    const made = element(
      tag ? "b" : "span",
      tag && tag !== "b" ? { style: `color: var(--${tag})` } : {},
    );
    say(made, piece);
    return [made];
  });
}

/** A lecturer's words are `plain`: they show exactly as typed. */
/** @type {(target: HTMLElement, text: string, plain?: boolean) => void} */
export function writeCaption(target, text, plain = false) {
  target.replaceChildren(...(plain ? [text] : marked(text)));
  target.classList.toggle("long", target.textContent.length > LONG_CAPTION);
}
