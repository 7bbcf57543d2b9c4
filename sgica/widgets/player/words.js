// The player's text. Nothing from the recording is ever read as HTML.

import { colourBar } from "../matrix/colour_bar.js";
import { short } from "./panel.js";

/** @import { Frame } from "./panel.js" */
/** @import { Recording } from "./recording.js" */

/** @type {(root: ParentNode, name: string) => any} */
export function part(root, name) {
  return root.querySelector(`[data-part="${name}"]`);
}

export class Words {
  /**
   * @param {HTMLElement} root
   * @param {Recording} recording
   */
  constructor(root, recording) {
    this.root = root;
    this.recording = recording;
    this.term = new RegExp(
      `(?<![\\p{L}\\p{N}])(${Object.keys(recording.terms).join("|")})(?![\\p{L}\\p{N}])`,
      "u",
    );
    for (const [name, colour] of Object.entries(recording.colours))
      root.style.setProperty(`--${name}`, colour);
    for (const [name, text] of Object.entries(recording.words)) this.set(part(root, name), text);
    for (const [name, scale] of Object.entries(recording.scales)) {
      for (const place of root.querySelectorAll(`[data-scale="${name}"]`))
        place.replaceChildren(colourBar(scale));
    }
    for (const element of root.querySelectorAll("[data-needs-truth]")) {
      element.toggleAttribute("hidden", !recording.truth);
    }
    this.lines = recording.lines.map(({ indent, text }) => {
      const item = document.createElement("li");
      item.style.paddingLeft = `${0.4 + 0.8 * indent}em`;
      this.set(item, text);
      return item;
    });
    part(root, "code").replaceChildren(...this.lines);
  }

  /** @type {(element: HTMLElement, text: string) => void} */
  set(element, text) {
    const pieces = text.split(this.term).map((piece, at) => {
      if (at % 2 === 0) return piece;
      const term = Object.assign(document.createElement("b"), { textContent: piece });
      term.style.color = this.recording.terms[piece];
      return term;
    });
    element.replaceChildren(...pieces);
  }

  /** @param {Frame} frame */
  showStep({ step, attempt }) {
    const { caption, line, level } = this.recording.steps;
    this.set(part(this.root, "caption"), caption[step]);
    part(this.root, "position").textContent = `step ${step} of ${caption.length - 1}`;
    part(this.root, "level").textContent = Math.round(level[step]).toLocaleString("en");
    this.lines.forEach((item, at) => {
      item.setAttribute("aria-current", String(at === line[step]));
    });

    const counts = attempt && step >= attempt.known.test ? attempt.test : null;
    ["before", "after"].forEach((name, at) => {
      const share = counts ? Math.max(counts[at], 0) / Math.max(...counts, 1) : 0;
      part(this.root, `${name}-bar`).style.width = `${65 * share}%`;
      part(this.root, name).textContent = counts
        ? Math.round(counts[at]).toLocaleString("en")
        : "–";
    });
  }

  /** @param {Frame} frame */
  showHover({ hovered, attempt, rows }) {
    const name = hovered === null ? "" : `k = ${this.recording.labels?.[hovered] ?? hovered}`;
    const values =
      hovered !== null && attempt ? `: (${rows.map((row) => short(row[hovered])).join(", ")})` : "";
    part(this.root, "hover").textContent = name + values;
    this.root.dataset.hovered = String(hovered ?? "");
  }
}
