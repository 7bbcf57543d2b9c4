// The stage's sliders: r, s, θ and n above the picture, and c and ε below it on Cones.

import { element } from "../../../../drawing/web/dom.js";
import { Slider } from "../../../../drawing/web/slider.js";
import { written } from "../recording/arithmetic.js";
import { part } from "./words.js";

/** @import { Stage } from "../stage.js" */

const FOLLOWING = 160; // milliseconds for the picture to catch up with a slider
const THRESHOLDS = /** @type {const} */ ([
  { name: "c", tried: "try_c", symbol: "c", meaning: "zero below" },
  { name: "epsilon", tried: "try_eps", symbol: "ε", meaning: "cone width" },
]);

/** The pairs that lead straight to the attempt, as in trials.py. @param {import("../recording/facts.js").Facts} facts */
function pairsUpTo({ run, index }) {
  const leading = run.recording.attempts.filter(
    ({ outcome }, place) => place === index || (place < index && outcome !== "rejected"),
  );
  return leading.map(({ i1, i2 }) => `${i1},${i2}`).join(";");
}

export class Dials {
  /** @type {Map<string, Slider & {own?: string}>} */
  sizes = new Map();

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    this.example = element("button", { type: "button", hidden: true }, "Worked example");
    this.note = element("span", { className: "note" });
    part(stage.root, "sizes").append(this.note, this.example);
    this.thresholds = THRESHOLDS.map((record) => {
      const move = (/** @type {Slider} */ { stop }) => {
        const value =
          stop.value === `${stage.run.recording[record.name]}` ? null : Number(stop.value);
        stage.change({ [record.tried]: value, n: null, held: null }, FOLLOWING);
      };
      return new Slider(record, { move, release: () => {} });
    });
    part(stage.root, "thresholds").append(...this.thresholds.map((slider) => slider.root));
  }

  /**
   * @param {any[]} records  as runs/sliders.py writes them, each with its `value`
   * @param {string} note  about the sizes that have no slider
   * @param {{label: string, open: () => void} | null} example
   */
  offer(records, note, example) {
    for (const [name, slider] of this.sizes) {
      if (records.some((record) => record.name === name)) continue;
      slider.root.remove();
      this.sizes.delete(name);
    }
    for (const record of records.toReversed()) {
      const slider = this.sizes.get(record.name) ?? this.add(record);
      slider.own = record.value;
      slider.stand(record, record.value);
    }
    this.note.textContent = note;
    Object.assign(this.example, {
      hidden: !example,
      onclick: example?.open,
      textContent: example?.label ?? "",
    });
  }

  /** @param {any} record */
  add(record) {
    const { stage } = this;
    const { request } = stage.host;
    const { name } = record;
    const onCones = () =>
      name === "n" && stage.state.view === "cones" && Boolean(stage.facts.attempt);
    /** @param {string} value */
    const ask = (value) =>
      request?.({ typed: [name, value], pairs: onCones() ? pairsUpTo(stage.facts) : null });
    /** @type {Slider & {own?: string}} */
    const slider = new Slider(record, {
      move: ({ stop }) => {
        const n = stop.value === slider.own ? null : stop.value;
        // Without a server, other samples were only tried with the run's own c and ε.
        if (onCones())
          stage.change(
            { n, held: null, ...(!request && { try_c: null, try_eps: null }) },
            2 * FOLLOWING,
          );
      },
      release: ({ stop }) => {
        if (!request || stop.value === slider.own) return;
        slider.own = stop.value;
        ask(stop.value);
      },
      type: request && ((_, text) => ask(text)),
    });
    this.sizes.set(name, slider);
    part(stage.root, "sizes").prepend(slider.root);
    return slider;
  }

  show() {
    const { state, run, facts, host, trials } = this.stage;
    const known = trials.get(facts.index);
    const samples = this.sizes.get("n");
    if (samples && !host.request) {
      samples.root.hidden = state.view !== "cones" || !known?.samples;
      samples.stand(samples.record, state.n ?? samples.own ?? null);
    }
    for (const [index, { name, tried }] of THRESHOLDS.entries()) {
      const slider = this.thresholds[index];
      const own = run.recording[name];
      const value = state[tried] ?? (state.n === null ? own : facts.choice[name]);
      const values = [...new Set([...run.recording.stops[name], own, value])].sort((a, b) => a - b);
      const stops = values.map((stop) => ({
        value: `${stop}`,
        label: run.meansZero(stop) ? "0" : written(stop, 2),
      }));
      slider.root.hidden = !run.paper || !(host.trials || known?.thresholds);
      slider.stand({ ...slider.record, stops }, `${value}`);
    }
  }
}
