// A slider with, under each stop, the share of seeds that work.

import { element } from "../../../drawing/web/dom.js";
import { Slider } from "../../../drawing/web/slider.js";

/** @import { SliderEvents, SliderRecord, Stop } from "../../../drawing/web/slider.js" */

const MILDEST = "in its mildest form: with h = 0, and leaving out empty columns";

export class CurveSlider extends Slider {
  /** @param {SliderRecord} record @param {SliderEvents} on */
  constructor(record, on) {
    super(record, on);
    this.line = ""; // the link without this slider's value: what its curve is about
    /** @type {Record<string, [number, number]>} */
    this.curve = {};
    this.seeds = 0;
    /** @type {Set<string>} */
    this.slow = new Set();
    /** @type {{after: string | null, sentence: string} | null} */
    this.overlap = null;
    this.bars = element("div", { className: "curve" });
    this.ends = element("div", { className: "ends" });
    this.root.append(this.bars, this.ends);
  }

  /** @param {SliderRecord} record @param {string} value */
  stand(record, value) {
    const before = this.bars.firstChild && this.record;
    super.stand(record, value);
    if (this.record !== before) this.drawCurve();
  }

  /** Forget what was known, if it was known of another line. @param {string} line */
  runAlong(line) {
    if (line === this.line) return;
    Object.assign(this, { line, curve: {}, slow: new Set(), overlap: null });
    this.drawCurve();
  }

  /** @param {Stop} stop */
  waitsForRelease(stop) {
    return !stop.prefetched || this.slow.has(stop.value);
  }

  drawCurve() {
    const { stops } = this.record;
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
    const words = [
      stops[0].label,
      waiting ? `${which} on release` : "",
      stops[stops.length - 1].label,
    ];
    this.ends.replaceChildren(...words.map((text) => element("span", {}, text)));
  }

  /** @param {Stop} stop @param {number} place */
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
