// The switches, the stepper and the clicker's keys.

import { CLICKER_STEPS } from "../../../drawing/web/clicker.js";
import { element } from "../../../drawing/web/dom.js";

/** @import { Host } from "../../../drawing/web/host.js" */

const MEDIA = { pictures: "Pictures", sounds: "Sounds" };
const SOURCE_COUNTS = [2, 3, 4];
const SWITCHES = { gaussian: "Gaussian sources", shuffle: "Shuffle the samples" };

export class UnmixControls {
  /** @param {Host} host @param {(by: number) => void} move */
  constructor({ address, server, onAddress, onKey }, move) {
    this.media = Object.entries(MEDIA).map(([medium, name]) =>
      element("button", { value: medium, onclick: () => address.change({ medium }) }, name),
    );
    this.switches = Object.keys(SWITCHES).map((name) => {
      const box = element("input", { type: "checkbox", role: "switch", name });
      box.onchange = () => address.change({ [name]: box.checked });
      return box;
    });
    // Only a server can mix another number of sources.
    this.sources = element("select", { ariaLabel: "Number of sources", hidden: !server });
    this.sources.onchange = () => address.change({ s: this.sources.value });
    this.count = element("span");
    this.back = element("button", { onclick: () => move(-1), ariaLabel: "Back" }, "←");
    this.next = element("button", { onclick: () => move(1), className: "next" });
    this.root = element(
      "div",
      { className: "controls" },
      element("div", { className: "media" }, ...this.media, this.sources),
      ...Object.values(SWITCHES).map((name, k) => element("label", {}, this.switches[k], name)),
      element("div", { className: "stepper" }, this.count, this.back, this.next),
    );

    onKey(({ key }) => {
      const by = CLICKER_STEPS[key];
      if (by) move(by);
      return Boolean(by);
    });
    const showChoice = () => {
      const { link } = address;
      for (const button of this.media)
        button.ariaPressed = `${button.value === link.text("medium")}`;
      for (const box of this.switches) box.checked = link.flag(box.name);
      this.showSources(link.number("s") ?? 1);
    };
    onAddress(showChoice);
    showChoice();
  }

  /** @param {number} s */
  showSources(s) {
    const counts = [...new Set([...SOURCE_COUNTS, s])].sort((a, b) => a - b);
    const name = (/** @type {number} */ count) => `${count} source${count > 1 ? "s" : ""}`;
    this.sources.replaceChildren(...counts.map((count) => new Option(name(count), `${count}`)));
    this.sources.value = `${s}`;
  }

  /** @type {(step: number | null, last: number) => void} */
  showStep(step, last) {
    const onward = step === last ? "The whole result" : "Next column";
    this.next.textContent = `${step === null ? "Step through deflation" : onward} →`;
    this.count.textContent = step === null ? "" : `${step} of ${last}`;
  }
}
