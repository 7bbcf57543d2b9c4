// The Save menu: the picture on screen as a file, or as a frame to paste into a page.

import { element } from "./dom.js";
import { PAPERS, SAVERS } from "./saving.js";

/** @import { Host } from "./host.js" */
/** @import { Values } from "./link.js" */
/** @import { Figure } from "./saving.js" */

/**
 * @typedef {object} Subject  What a menu saves. An empty name stands for the whole picture.
 * @property {() => Record<string, string>} panels  the labels of those on screen, by name
 * @property {(panel: string) => Figure} figure
 * @property {(panel: string) => Values} values  that turn the address to this very figure
 * @property {(() => boolean)=} canEmbed
 */

const FORMAT_HINTS = {
  svg: "A vector picture with real text",
  png: "A bitmap at three times the size",
  pdf: "A vector PDF: choose “Save as PDF” as the printer",
};
const FRAMES = { panel: { width: "720", height: "400" }, whole: { width: "100%", height: "640" } };

export class SaveMenu {
  /** @param {Host} host @param {Subject} subject */
  constructor(host, subject) {
    this.host = host;
    this.subject = subject;
    const formats = Object.entries(FORMAT_HINTS).map(([format, title]) => {
      const onclick = () => this.save(/** @type {keyof typeof SAVERS} */ (format));
      const button = element("button", { type: "button", title, onclick }, format.toUpperCase());
      button.dataset.save = format;
      return button;
    });
    this.panel = element("select", { ariaLabel: "What to save", onchange: () => this.show() });
    this.dark = element("input", { type: "checkbox" });
    this.embed = element("button", { type: "button", onclick: () => this.showFrame() });
    this.frame = element("textarea", { readOnly: true, rows: 4, ariaLabel: "The frame to paste" });
    this.items = element(
      "div",
      {},
      this.panel,
      element("span", {}, ...formats),
      element("label", {}, this.dark, " On a dark background"),
      this.embed,
      this.frame,
    );
    const opener = element("summary", { onclick: () => this.listPanels() }, "Save");
    this.root = element("details", { className: "with-buttons sgica-save" }, opener, this.items);
    const closeOnEscape = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Escape" || !this.root.open) return;
      event.stopPropagation();
      this.root.open = false;
      if (this.root.contains(document.activeElement)) opener.focus();
    };
    addEventListener("keydown", closeOnEscape, { capture: true, signal: host.signal });
    const closeIfOutside = (/** @type {Event} */ event) => {
      if (!event.composedPath().includes(this.root)) this.root.open = false;
    };
    addEventListener("pointerdown", closeIfOutside, { signal: host.signal });
    host.onSaveMenu?.(this);
  }

  /** Another way to take the picture along. @type {(item: HTMLElement) => void} */
  add(item) {
    this.items.append(item);
  }

  listPanels() {
    const chosen = this.panel.value;
    const panels = { "": "The picture on screen", ...this.subject.panels() };
    const options = Object.entries(panels).map(([name, label]) => new Option(label, name));
    this.panel.replaceChildren(...options);
    this.panel.value = chosen in panels ? chosen : "";
    this.panel.hidden = options.length < 2;
    this.show();
  }

  show() {
    this.embed.textContent = "Embed in a page";
    this.embed.hidden = !this.subject.canEmbed?.();
    this.frame.hidden = true;
  }

  /** The view may have changed while the menu was open. */
  get chosenPanel() {
    return this.panel.value in this.subject.panels() ? this.panel.value : "";
  }

  /** @param {keyof typeof SAVERS} format */
  save(format) {
    const { address } = this.host;
    const values = this.subject.values(this.chosenPanel);
    const url = address.urlWith(values);
    const origin = {
      link: `${address.page}?${address.link.with(values)}`,
      url: url.protocol.startsWith("http") ? url.href : null,
    };
    const paper = this.dark.checked ? PAPERS.dark : PAPERS.white;
    SAVERS[format](this.subject.figure(this.chosenPanel), paper, origin);
  }

  async showFrame() {
    const values = this.subject.values(this.chosenPanel);
    const url = this.host.address.urlWith(values, { framed: true });
    // A file will stand beside the page that holds the frame, wherever that is.
    const source = url.protocol === "file:" ? `${url.pathname.split("/").at(-1)}${url.hash}` : url;
    const size = values.panel ? FRAMES.panel : FRAMES.whole;
    const looks = { title: "sgica", allow: "fullscreen", style: "border: 0" };
    this.frame.value = element("iframe", { src: source, ...size, ...looks }).outerHTML;
    this.frame.hidden = false;
    this.frame.select();
    try {
      await navigator.clipboard.writeText(this.frame.value);
      this.embed.textContent = "Copied: paste it into your page";
    } catch {
      this.embed.textContent = "Copy this into your page";
    }
  }
}
