// One slider: a range over its stops, and a field that shows the value and may be typed in.

import { element } from "./dom.js";

const KEY_REST = 300; // milliseconds without a key, after which the slider counts as released

/**
 * @typedef {object} SliderEvents
 * @property {(slider: any) => void} move
 * @property {(slider: any) => void} release
 * @property {((slider: any, text: string) => void)=} type  without it, nothing can be typed
 */

export class Slider {
  /** @param {any} record as runs/sliders.py writes it @param {SliderEvents} on */
  constructor(record, on) {
    this.record = record;
    const { name, symbol, meaning } = record;
    this.range = element("input", { type: "range", min: 0, ariaLabel: `${meaning} (${symbol})` });
    this.range.dataset.slider = name;
    this.field = on.type
      ? element("input", { type: "text", ariaLabel: `Type ${symbol}`, autocomplete: "off" })
      : element("output");
    this.typing = false; // a run that arrives must not wipe out what is being typed
    this.field.oninput = () => {
      this.typing = true;
    };
    this.field.onchange = () => {
      this.typing = false;
      on.type?.(this, this.field.value);
    };
    this.field.onfocus = () => {
      if (this.stop.value !== "inf") this.field.value = this.stop.value;
      this.field.select();
    };
    this.field.onblur = () => {
      this.typing = false;
      this.showValue();
    };
    const words = element("span", { className: "meaning" }, ` ${meaning}`);
    const title = element("span", {}, element("b", {}, symbol), words);
    const head = element("div", { className: "head" }, title, this.field);
    this.root = element("div", { className: "slider" }, head, this.range);
    this.root.dataset.name = name;
    this.listen(on);
  }

  /** @param {SliderEvents} on */
  listen(on) {
    let [byKey, timer] = [false, 0];
    const release = () => {
      clearTimeout(timer);
      on.release(this);
    };
    Object.assign(this.range, {
      onkeydown: () => {
        byKey = true;
      },
      onpointerdown: () => {
        byKey = false;
        clearTimeout(timer);
      },
      oninput: () => {
        this.showValue();
        on.move(this);
      },
      onchange: () => {
        clearTimeout(timer);
        if (byKey) timer = setTimeout(release, KEY_REST);
        else release();
      },
      // A drag that ends where it began sends no change.
      onpointerup: release,
      ontouchend: release,
      onblur: release,
    });
  }

  get stop() {
    return this.record.stops[this.range.value];
  }

  /** @param {any} record @param {string | null} value */
  stand(record, value) {
    this.record = record;
    const max = `${record.stops.length - 1}`;
    const place = `${record.stops.findIndex((/** @type {any} */ stop) => stop.value === value)}`;
    // Setting even the same value would lay the slider out again.
    if (this.range.max !== max) this.range.max = max;
    if (this.range.value !== place) this.range.value = place;
    this.showValue();
  }

  showValue() {
    if (!this.typing && this.field.value !== this.stop.label) this.field.value = this.stop.label;
    this.range.ariaValueText = this.stop.label;
  }
}
