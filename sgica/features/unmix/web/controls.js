// The switches, the stepper and the arrow keys.

import { element } from "../../../drawing/web/dom.js";

const MEDIA = { pictures: "Pictures", sounds: "Sounds" };
const SWITCHES = { gaussian: "Gaussian sources", shuffle: "Shuffle the samples" };
const TAKES_ARROWS = 'textarea, select, [role="slider"], input:not([type="checkbox"])';

/** @typedef {{medium: string, gaussian: boolean, shuffle: boolean}} Choice */

export class UnmixControls {
  /**
   * @param {(choice: Choice) => void} choose
   * @param {(by: number) => void} move
   * @param {AbortSignal} signal
   */
  constructor(choose, move, signal) {
    /** @type {Choice} */
    this.choice = { medium: "pictures", gaussian: true, shuffle: false };
    /** @param {object} change */
    const pick = (change) => {
      this.showChoice({ ...this.choice, ...change });
      choose(this.choice);
    };
    this.media = Object.entries(MEDIA).map(([medium, name]) =>
      element("button", { value: medium, onclick: () => pick({ medium }) }, name),
    );
    this.switches = Object.keys(SWITCHES).map((name) => {
      const box = element("input", { type: "checkbox", role: "switch", name });
      box.onchange = () => pick({ [name]: box.checked });
      return box;
    });
    this.count = element("span");
    this.back = element("button", { onclick: () => move(-1), ariaLabel: "Back" }, "←");
    this.next = element("button", { onclick: () => move(1), className: "next" });
    this.root = element(
      "div",
      { className: "controls" },
      element("div", { className: "media" }, ...this.media),
      ...Object.values(SWITCHES).map((name, k) => element("label", {}, this.switches[k], name)),
      element("div", { className: "stepper" }, this.count, this.back, this.next),
    );

    /** @param {KeyboardEvent} event */
    const onKey = (event) => {
      const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!by || event.altKey || event.ctrlKey || event.metaKey) return;
      if (/** @type {Element} */ (event.composedPath()[0]).closest?.(TAKES_ARROWS)) return;
      event.preventDefault();
      move(by);
    };
    addEventListener("keydown", onKey, { signal });
  }

  /** @param {Choice} choice */
  showChoice({ medium, gaussian, shuffle }) {
    this.choice = { medium, gaussian, shuffle };
    for (const button of this.media) button.ariaPressed = `${button.value === medium}`;
    for (const box of this.switches) box.checked = box.name === "gaussian" ? gaussian : shuffle;
  }

  /** @type {(stage: number | null, last: number) => void} */
  showStage(stage, last) {
    const onward = stage === last ? "The whole result" : "Next column";
    this.next.textContent = `${stage === null ? "Step through deflation" : onward} →`;
    this.count.textContent = stage === null ? "" : `${stage} of ${last}`;
  }
}
