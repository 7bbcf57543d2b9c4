// The key under Σ: how the pairs of sensors that share a source divide into clean and contaminated.

import { element } from "../../../drawing/web/dom.js";

export class SharingKey {
  /** @param {(on: boolean) => void} onSwitch */
  constructor(onSwitch) {
    this.bar = element("div", { className: "split" });
    this.counts = [element("span"), element("span")];
    this.meter = element("div", { className: "meter" }, this.bar, ...this.counts);
    this.box = element("input", { type: "checkbox", onchange: () => onSwitch(this.box.checked) });
    const label = element("label", {}, this.box, "Colour");
    label.title = "Colour Σ by clean and contaminated pairs";
    this.root = element("div", { className: "sharing" }, this.meter, label);
  }

  /** Whether Σ is coloured by this key. */
  get on() {
    return !this.root.hidden && this.box.checked;
  }

  /** @param {[number, number] | null} pairs that share one source, and more */
  show(pairs) {
    this.root.hidden = !pairs;
    if (!pairs) return;
    const [clean, contaminated] = pairs;
    this.bar.style.setProperty("--share", `${(100 * clean) / (clean + contaminated) || 0}%`);
    this.bar.classList.toggle("empty", clean + contaminated === 0);
    const lines = [
      [`${clean.toLocaleString("en")} clean`, "pairs share one source"],
      [`${contaminated.toLocaleString("en")} contaminated`, "share more"],
    ];
    for (const [place, [count, meaning]] of lines.entries()) {
      this.counts[place].replaceChildren(element("b", {}, count), ` ${meaning}`);
    }
  }
}
