// Unmix with no Python behind it, on what `views.unmix.every_choice` computed ahead.
// It needs unmix.css, text.css and verdict.css.

import { element } from "../../../drawing/web/dom.js";
import { VerdictBox } from "../../verdict/web/verdict.js";
import { Unmix } from "./unmix.js";

/**
 * Returns the function that shows a choice. `onChange` hears of what the visitor does.
 * @param {HTMLElement} root
 * @param {{views: any[], signals: Record<string, string>}} ahead
 * @param {(unmix: Unmix) => void} onChange
 */
export function mountUnmix(root, { views, signals }, onChange = () => {}) {
  const [figure, outcome, notes] = [element("div"), element("div"), element("div")];
  const verdict = new VerdictBox(outcome);
  /** @type {(choice: Record<string, unknown>, stage?: number | null) => void} */
  const choose = (choice, stage) => {
    const view = views.find((each) =>
      Object.keys(choice).every((key) => each[key] === choice[key]),
    );
    unmix.show(view, signals, stage);
    verdict.show(view.verdict);
    const paragraphs = Object.entries(view.notes).map(([title, text]) =>
      element("p", {}, element("b", {}, `${title}. `), `${text}`),
    );
    notes.replaceChildren(...paragraphs);
  };
  const onChoice = (/** @type {Record<string, unknown>} */ choice) => {
    choose(choice);
    onChange(unmix);
  };
  const unmix = new Unmix(figure, onChoice, () => onChange(unmix));
  root.replaceChildren(figure, outcome, notes);
  choose({});
  return choose;
}
