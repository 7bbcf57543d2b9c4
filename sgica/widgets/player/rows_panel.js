// The attempt along one axis k: the two rows, K and L beneath them, and â.

import { Panel } from "./panel.js";
import { densify } from "./recording.js";

/** @import { Frame } from "./panel.js" */

export class RowsPanel extends Panel {
  left = 0;
  cell = 1;

  /** @param {Frame} frame */
  draw(frame) {
    const { colours, height } = this;
    const { attempt } = frame;
    const { r } = this.recording;
    this.left = 3.2 * frame.em;
    this.cell = (this.width - this.left - 4) / r;
    const levels = [0.13, 0.38, 0.58, 0.84].map((share) => share * height);
    const names = ["row i₁", "row i₂", "K, L", "â"];
    [colours.i1, colours.i2, colours.K, frame.ink].forEach((colour, at) => {
      this.write(names[at], colour, this.left - 8, levels[at], "right");
      this.box(colours.muted, 0.4, this.left, levels[at], r * this.cell, 1);
    });
    if (frame.hovered !== null) {
      this.box(
        frame.ink,
        0.25,
        this.left + frame.hovered * this.cell,
        0,
        Math.max(this.cell, 2),
        height,
      );
    }
    if (!attempt) return;

    const tallest = 0.12 * height;
    this.bars(frame.rows[0], levels[0], tallest * frame.shown("pair"), () => colours.i1);
    this.bars(frame.rows[1], levels[1], tallest * frame.shown("pair"), () => colours.i2);
    const size = Math.min(Math.max(0.35 * this.cell, 2), frame.em / 4);
    for (const k of frame.shown("K") ? attempt.K : [])
      this.mark("dot", colours.K, this.x(k), levels[2], size);
    for (const k of frame.shown("L") ? attempt.L : []) {
      this.mark("diamond", colours.L, this.x(k), levels[2], 1.2 * size * frame.shown("L"));
    }
    if (attempt.column && frame.shown("column")) {
      const signed = (/** @type {number} */ value) =>
        value < 0 ? colours.negative : colours.positive;
      this.bars(
        densify(attempt.column, r),
        levels[3],
        1.3 * tallest * frame.shown("column"),
        signed,
      );
    }
  }

  /** @type {(values: Float64Array, level: number, tallest: number, colourOf: (value: number) => string) => void} */
  bars(values, level, tallest, colourOf) {
    const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const width = Math.max(0.7 * this.cell, 1.5);
    values.forEach((value, k) => {
      const height = (value / peak) * tallest;
      if (Math.abs(height) > 0.3)
        this.box(colourOf(value), 1, this.x(k) - width / 2, level, width, -height);
    });
  }

  /** @param {number} k */
  x(k) {
    return this.left + (k + 0.5) * this.cell;
  }

  /** @type {Panel["indexAt"]} */
  indexAt(x) {
    const k = Math.floor((x - this.left) / this.cell);
    return k >= 0 && k < this.recording.r ? k : null;
  }
}
