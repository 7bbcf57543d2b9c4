// The stage's sliders: r, s, θ and n above the picture, and c and ε below it on Cones.

import { offerSliders, Slider } from "../../../../drawing/web/slider.js";
import { written } from "../recording/arithmetic.js";
import { part } from "./words.js";

/** @import { Link } from "../../../../drawing/web/link.js" */
/** @import { SliderEvents, SliderRecord } from "../../../../drawing/web/slider.js" */
/** @import { Stage } from "../stage.js" */
/** @typedef {{label: string, act: () => void} | null} Offer */

const THRESHOLD_MOTION = 160; // milliseconds for the picture to catch up with c or ε
const THRESHOLDS = /** @type {const} */ ([
  { name: "c", tried: "try_c", symbol: "c", meaning: "zero below" },
  { name: "epsilon", tried: "try_eps", symbol: "ε", meaning: "cone width" },
]);

export class Dials {
  /** @type {Map<string, Slider>} */
  sizes = new Map();
  /** @type {SliderRecord[]} */
  records = [];

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    this.thresholds = THRESHOLDS.map((record) => {
      const move = (/** @type {Slider} */ { stop }) => {
        const isOwn = stop.value === `${stage.run.recording[record.name]}`;
        const value = isOwn ? null : Number(stop.value);
        stage.show({ [record.tried]: value, held: null }, THRESHOLD_MOTION);
      };
      const release = (/** @type {Slider} */ _, /** @type {boolean} */ continued) =>
        stage.report(!continued);
      return new Slider({ ...record, stops: [] }, { move, release });
    });
    part(stage.root, "thresholds").append(...this.thresholds.map((slider) => slider.root));
  }

  /** @param {SliderRecord[]} records @param {SliderEvents} on */
  offer(records, on) {
    this.records = records;
    const row = part(this.stage.root, "sizes");
    offerSliders(this.sizes, row, records, (record) => new Slider(record, on));
  }

  get areMoving() {
    return [...this.sizes.values()].some((slider) => slider.moving);
  }

  /** @param {Link} link */
  stand(link) {
    for (const record of this.records)
      this.sizes.get(record.name)?.stand(record, link.text(record.name));
  }

  /** @param {{note: string, holding: Offer, pin: Offer, example: Offer}} offers */
  showButtons({ note, holding, pin, example }) {
    const { root } = this.stage;
    part(root, "note").textContent = note;
    // The two share one place, so that the sliders keep theirs.
    const buttons = { holding, pin, example: holding ? null : example };
    for (const [name, offer] of Object.entries(buttons)) {
      const button = part(root, name);
      button.hidden = !offer;
      button.onclick = offer?.act;
      if (offer && button.textContent !== offer.label) button.textContent = offer.label;
    }
    if (holding) part(root, "holding").ariaLabel = `${holding.label}. Let go`;
  }

  show() {
    const { state, run, facts, owner, trials } = this.stage;
    for (const [index, { name, tried }] of THRESHOLDS.entries()) {
      const slider = this.thresholds[index];
      const own = run.recording[name];
      const value = state[tried] ?? own;
      const values = [...new Set([...run.recording.stops[name], own, value])].sort((a, b) => a - b);
      const stops = values.map((stop) => ({
        value: `${stop}`,
        label: run.meansZero(stop) ? "0" : written(stop, 2),
      }));
      slider.root.hidden =
        !run.hasPapersCones || !(owner.trials || trials.get(facts.index)?.thresholds);
      slider.stand({ ...slider.record, stops }, `${value}`);
    }
  }
}
