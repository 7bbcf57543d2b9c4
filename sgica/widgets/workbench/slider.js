// One slider: a range over its stops, a field to type in, and the share of seeds that work.

import { element } from "../dom.js";

const KEY_REST = 300; // milliseconds without a key, after which the slider counts as released
const MILDEST = "in its mildest form: with h = 0, and leaving out empty columns";

/**
 * @typedef {object} SliderEvents
 * @property {(slider: Slider) => void} move
 * @property {(slider: Slider) => void} release
 * @property {((slider: Slider, text: string) => void)=} type  without it, there is no field
 */

export class Slider {
  /** @param {any} record as views/sliders.py writes it @param {SliderEvents} on */
  constructor(record, on) {
    this.record = record;
    this.line = ""; // the link without this slider's value: what its curve is about
    /** @type {Record<string, [number, number]>} */
    this.curve = {};
    this.seeds = 0;
    /** @type {Set<string>} */
    this.slow = new Set();
    /** @type {{after: string | null, sentence: string} | null} */
    this.overlap = null;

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
    this.bars = element("div", { className: "curve" });
    this.ends = element("div", { className: "ends" });
    const title = element("span", {}, element("b", {}, symbol), ` ${meaning}`);
    const head = element("div", { className: "head" }, title, this.field);
    this.root = element("div", { className: "slider" }, head, this.range, this.bars, this.ends);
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
    this.range.max = record.stops.length - 1;
    this.range.value = record.stops.findIndex((/** @type {any} */ it) => it.value === value);
    this.showValue();
    this.drawCurve();
  }

  /** Forget what was known, if it was known of another line. @param {string} line */
  runAlong(line) {
    if (line === this.line) return;
    Object.assign(this, { line, curve: {}, slow: new Set(), overlap: null });
    this.drawCurve();
  }

  /** @param {any} stop */
  waitsForRelease(stop) {
    return !stop.ahead || this.slow.has(stop.value);
  }

  showValue() {
    if (!this.typing) this.field.value = this.stop.label;
    this.range.ariaValueText = this.stop.label;
  }

  drawCurve() {
    /** @type {any[]} */
    const stops = this.record.stops;
    this.bars.style.setProperty("--gaps", stops.length - 1);
    this.bars.replaceChildren(...stops.map((stop, place) => this.bar(stop, place)));
    if (this.overlap) {
      const { after, sentence } = this.overlap;
      const place = Math.max(stops.findIndex((stop) => stop.value === after) + 0.5, -0.45);
      const mark = element("i", { className: "overlap", title: `${sentence}, ${MILDEST}` });
      mark.style.setProperty("--place", Math.min(place, stops.length - 0.55));
      this.bars.append(mark);
    }
    const waiting = stops.filter((stop) => this.waitsForRelease(stop)).length;
    const which = waiting >= stops.length - 1 ? "Too large: updates" : "Hatched: too large,";
    const words = [stops[0].label, waiting ? `${which} on release` : "", stops.at(-1).label];
    this.ends.replaceChildren(...words.map((text) => element("span", {}, text)));
  }

  /** @param {any} stop @param {number} place */
  bar(stop, place) {
    const [works, tried] = this.curve[stop.value] ?? [0, 0];
    const bar = element("span", { title: `${this.record.symbol} = ${stop.label}` });
    bar.style.setProperty("--place", place);
    bar.classList.toggle("large", this.waitsForRelease(stop));
    if (tried) {
      bar.title += `: works on ${works} of ${tried} seeds`;
      bar.className = tried < this.seeds ? "tried unfinished" : "tried";
      bar.style.setProperty("--share", `${(100 * works) / tried}%`);
    }
    return bar;
  }
}
