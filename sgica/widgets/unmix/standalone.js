// Unmix with no Python behind it, on what `views.unmix.every_choice` computed ahead.
// It needs unmix.css, text.css and verdict.css.

import { element } from "../dom.js";
import { VerdictBox } from "../verdict/verdict.js";
import { Unmix } from "./unmix.js";

/** @type {(root: HTMLElement, ahead: {views: any[], signals: Record<string, string>}) => Unmix} */
export function mountUnmix(root, { views, signals }) {
  const [figure, outcome, notes] = [element("div"), element("div"), element("div")];
  const verdict = new VerdictBox(outcome);
  /** @param {Record<string, unknown>} choice */
  const choose = (choice) => {
    const view = views.find((it) => Object.keys(choice).every((key) => it[key] === choice[key]));
    unmix.show(view, signals);
    verdict.show(view.verdict);
    const paragraphs = Object.entries(view.notes).map(([title, text]) =>
      element("p", {}, element("b", {}, `${title}. `), `${text}`),
    );
    notes.replaceChildren(...paragraphs);
  };
  const unmix = new Unmix(figure, choose);
  root.replaceChildren(figure, outcome, notes);
  choose({});
  return unmix;
}
