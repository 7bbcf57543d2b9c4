// One slider: a range over its stops, and a field that shows the value and may be typed in.

import { element } from "./dom.js";

/**
 * @typedef {object} Stop
 * @property {string} value  as in a link
 * @property {string} label
 * @property {boolean=} prefetched  its run is small enough to be made while the hand moves
 *
 * @typedef {object} SliderRecord  As runs/sliders.py writes it.
 * @property {string} name
 * @property {string} symbol
 * @property {string} meaning
 * @property {Stop[]} stops
 * @property {Record<string, string | null>=} also  what else it sets in the link
 *
 * @typedef {object} SliderEvents
 * @property {(slider: Slider) => void} move
 * @property {(slider: Slider, continued: boolean) => void} release  `continued`: a key is being held or repeated
 * @property {((slider: Slider, text: string) => void)=} type  without it, nothing can be typed
 */

const KEY_REST = 300; // milliseconds without a key, after which a new gesture begins

/** @param {string} text */
const amountOf = (text) => (text === "inf" ? Infinity : Number(text));

export class Slider {
  /** The hand is on it, so nothing else may move it. */
  moving = false;
  /** A run that arrives must not wipe out what is being typed. */
  typing = false;
  /** What the field shows for a value that is no stop. */
  oddValue = "";

  /** @param {SliderRecord} record @param {SliderEvents} on */
  constructor(record, on) {
    this.record = record;
    const { name, symbol, meaning } = record;
    this.range = element("input", { type: "range", min: 0, ariaLabel: `${meaning} (${symbol})` });
    this.range.dataset.slider = name;
    this.field = on.type
      ? element("input", { type: "text", ariaLabel: `Type ${symbol}`, autocomplete: "off" })
      : element("output");
    const words = element("span", { className: "meaning" }, ` ${meaning}`);
    const title = element("span", {}, element("b", {}, symbol), words);
    const head = element("div", { className: "head" }, title, this.field);
    this.root = element("div", { className: "slider" }, head, this.range);
    this.root.dataset.name = name;
    this.listenToField(on);
    this.listenToRange(on);
  }

  /** @param {SliderEvents} on */
  listenToField(on) {
    const enter = () => {
      const wasTyped = this.typing;
      this.typing = false;
      if (wasTyped && this.field.value.trim()) on.type?.(this, this.field.value.trim());
      this.showValue();
    };
    this.field.oninput = () => {
      this.typing = true;
    };
    this.field.onfocus = () => this.field.select();
    this.field.onblur = enter;
    this.field.onchange = enter;
    // A browser sees no change in the text that the field had when it took the focus.
    this.field.onkeydown = (/** @type {KeyboardEvent} */ { key }) =>
      void (key === "Enter" && enter());
  }

  /** @param {SliderEvents} on */
  listenToRange(on) {
    let byKey = false;
    let lastKeyRelease = -Infinity;
    const release = () => {
      if (!this.moving) return;
      this.moving = false;
      const continued = byKey && performance.now() - lastKeyRelease < KEY_REST;
      lastKeyRelease = byKey ? performance.now() : -Infinity;
      on.release(this, continued);
    };
    Object.assign(this.range, {
      onkeydown: () => {
        byKey = true;
      },
      onpointerdown: () => {
        byKey = false;
      },
      oninput: () => {
        this.moving = true;
        this.oddValue = "";
        this.showValue();
        on.move(this);
      },
      onchange: release,
      // A drag that ends where it began sends no change.
      onpointerup: release,
      ontouchend: release,
      onblur: release,
    });
  }

  get stop() {
    return this.record.stops[this.range.value];
  }

  /** A value between the stops stands at the next one, until Python has made it a stop. */
  /** @param {SliderRecord} record @param {string} value */
  stand(record, value) {
    if (this.moving) return;
    this.record = record;
    const amounts = record.stops.map((stop) => amountOf(stop.value));
    const place = amounts.findIndex((amount) => amount >= amountOf(value));
    this.oddValue = amounts[place] === amountOf(value) ? "" : value;
    // Setting even the same value would lay the slider out again.
    if (this.range.max !== `${amounts.length - 1}`) this.range.max = amounts.length - 1;
    if (place >= 0 && this.range.value !== `${place}`) this.range.value = place;
    this.showValue();
  }

  showValue() {
    const label = this.oddValue || this.stop.label;
    if (!this.typing && this.field.value !== label) this.field.value = label;
    this.range.ariaValueText = label;
  }
}

/** Make a row of sliders match these records, and keep those that it has. */
/** @type {<Kind extends Slider>(sliders: Map<string, Kind>, row: HTMLElement, records: SliderRecord[], make: (record: SliderRecord) => Kind) => void} */
export function offerSliders(sliders, row, records, make) {
  for (const [name, slider] of sliders) {
    if (records.some((record) => record.name === name)) continue;
    sliders.delete(name);
    slider.root.remove();
  }
  for (const record of records.toReversed()) {
    if (sliders.has(record.name)) continue;
    const slider = make(record);
    sliders.set(record.name, slider);
    row.prepend(slider.root);
  }
}
