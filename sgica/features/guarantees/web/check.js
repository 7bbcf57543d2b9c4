// Check my matrix: a short list, in which each claim opens to its formulas and its numbers.

import { element } from "../../../drawing/web/dom.js";

/** @import { Host } from "../../../drawing/web/host.js" */
/** @import { ScenePlayer, Way } from "../../player/web/player.js" */

/**
 * @typedef {object} CheckField  It sets the link's parameter of that name.
 * @property {string} name
 * @property {string} label
 * @property {string | number} value
 * @property {number=} max  of a whole number
 * @property {Record<string, string>=} options
 *
 * @typedef {object} CheckItem  A claim, or a note, which has no name and no standing.
 * @property {string} title
 * @property {string[]} paragraphs  what the paper says
 * @property {string=} name
 * @property {string=} standing
 * @property {string=} tally
 * @property {string[]=} formulas
 * @property {string[]=} readings  what is so on this matrix
 * @property {CheckField[]=} fields
 * @property {Way[]=} ways
 *
 * @typedef {{summary: string, ways: Way[], items: CheckItem[]}} CheckRecord  From check.py.
 */

/** @type {Record<string, string>} */
const STANDINGS = {
  holds: "✓ holds",
  sampled: "✓ where tried",
  unmet: "– not met",
  unpromised: "– not promised",
  fails: "✗ fails",
  unknown: "? cannot tell",
};

/** @type {(className: string, text: string) => HTMLElement} */
const checkSpan = (className, text) => element("span", { className }, text);

/** @param {string} text  in which a subscript is written _{so} */
function formulaOf(text) {
  const pieces = text.split(/_\{(.*?)\}/);
  const nodes = pieces.map((piece, place) => (place % 2 ? element("sub", {}, piece) : piece));
  return element("p", { className: "formula" }, ...nodes);
}

export class CheckList {
  root = element("div", { className: "proof-check" });

  /** @param {Host} host  of the page @param {ScenePlayer} player */
  constructor(host, player) {
    this.host = host;
    this.player = player;
    host.onAddress(() => this.openNamed());
    // While there is more to read, a scroll must not turn to another scene.
    for (const type of ["wheel", "touchend"]) {
      this.root.addEventListener(type, (/** @type {Event} */ event) => {
        if (this.root.scrollHeight > this.root.clientHeight) event.stopPropagation();
      });
    }
  }

  /** @param {CheckRecord | null} record */
  show(record) {
    const { root } = this;
    root.ariaBusy = `${!record}`;
    if (!record) return root.replaceChildren(element("p", {}, "Checking your matrix…"));
    const focused = root.contains(document.activeElement) ? document.activeElement?.id : null;
    root.replaceChildren(
      element("p", { className: "summary", role: "status" }, record.summary),
      ...record.items.map((item, place) => this.itemOf(item, place)),
      this.actionsOf(record),
    );
    this.openNamed();
    if (typeof focused === "string") {
      const same = focused && root.querySelector(`#${focused}`);
      (same || root.querySelector("[open] summary") || root.querySelector("summary"))?.focus();
    }
  }

  /** @type {(item: CheckItem, place: number) => HTMLElement} */
  itemOf(item, place) {
    const { name, standing, title, tally = "", formulas = [], readings = [] } = item;
    const paragraph = (/** @type {string} */ text) => element("p", {}, text);
    const heading = element("summary", {}, checkSpan("title", title));
    const body = element(
      "div",
      { className: "body" },
      ...item.paragraphs.map(paragraph),
      ...formulas.map(formulaOf),
      ...readings.map(paragraph),
      this.actionsOf(item),
    );
    const details = element("details", { className: name ? "claim" : "note" }, heading, body);
    if (!name || !standing) return details;
    heading.prepend(checkSpan("place", `${place + 1}`));
    heading.append(checkSpan("standing", STANDINGS[standing]), checkSpan("tally", tally));
    Object.assign(details.dataset, { claim: name, standing });
    heading.onclick = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.host.address.change({ claim: details.open ? null : name }, { step: true });
    };
    return details;
  }

  /** @param {{name?: string, fields?: CheckField[], ways?: Way[]}} owner */
  actionsOf({ name, fields = [], ways }) {
    const controls = fields.map((field) => this.fieldOf(field, `${name}-${field.name}`));
    return element(
      "div",
      { className: "with-buttons actions" },
      ...controls,
      ...this.player.buttonsFor(ways),
    );
  }

  /** @type {(field: CheckField, id: string) => HTMLElement} */
  fieldOf({ name, label, value, max, options }, id) {
    const choices = Object.entries(options ?? {}).map(([key, text]) => new Option(text, key));
    const control = options
      ? element("select", { id }, ...choices)
      : element("input", { id, type: "number", min: 0, max });
    control.value = value;
    control.onchange = () => this.host.address.change({ [name]: control.value || null });
    return element("label", {}, `${label} `, control);
  }

  openNamed() {
    const named = this.host.address.link.text("claim");
    for (const details of this.root.querySelectorAll("[data-claim]")) {
      const opens = details.dataset.claim === named && !details.open;
      details.open = details.dataset.claim === named;
      if (opens) details.scrollIntoView({ block: "nearest" });
    }
  }
}
