// The residual: the pair lights up, â's block stands out, and is lifted away.

import { cellCodes } from "../matrix/cells.js";
import { Panel } from "./panel.js";
import { addOuterProduct } from "./replay.js";

/** @import { Frame } from "./panel.js" */

export class ResidualPanel extends Panel {
  side = 0;

  /** @param {Frame} frame */
  draw(frame) {
    const { pen } = this;
    const { attempt, step, progress, replay } = frame;
    const { r, scales, numbered } = this.recording;
    this.side = Math.floor(Math.min(this.width - 1.3 * frame.em, this.height)) - 2;
    pen.translate(1, 1);

    const column = frame.shown("column") ? attempt?.column : null;
    const ended = step === attempt?.last;
    const emphasis = !column ? 0 : ended ? 1 - progress : frame.shown("column");
    pen.globalAlpha = 1 - 0.8 * emphasis;
    const box = { x: 0, y: 0, w: this.side, h: this.side, columns: r };
    this.cells("residual", replay.applied, () => cellCodes(replay.residual, scales.residual), box);
    if (column && emphasis) {
      const lift = ended && attempt.outcome !== "rejected" ? 0.3 * this.side * progress : 0;
      pen.globalAlpha = emphasis;
      const block = () =>
        cellCodes(addOuterProduct(new Float64Array(r * r), r, column, 1), scales.residual);
      this.cells("block", column, block, { ...box, x: lift, y: -lift / 2 });
    }
    pen.globalAlpha = 1;

    if (numbered) this.writeNumbers(frame);
    this.outline(this.colours.muted, 1, 0, 0, this.side, this.side);
    if (attempt) this.markPair(frame, attempt.i1, attempt.i2);
    if (frame.hovered !== null) {
      const [start, size] = this.span(frame.hovered);
      this.box(frame.ink, 0.25, 0, start, this.side, size);
      this.box(frame.ink, 0.25, start, 0, size, this.side);
    }
  }

  writeNumbers(/** @type {Frame} */ { replay, ink }) {
    const { r } = this.recording;
    const cell = this.side / r;
    this.pen.save();
    this.pen.font = `${0.44 * cell}px ${this.family}`;
    replay.residual.forEach((value, at) => {
      const [x, y] = [(at % r) + 0.5, Math.floor(at / r) + 0.5];
      const text = value.toFixed(1).replace("-", "−");
      if (Math.abs(value) >= 0.05) this.write(text, ink, x * cell, y * cell);
    });
    this.pen.restore();
  }

  /** @type {(frame: Frame, i1: number, i2: number) => void} */
  markPair(frame, i1, i2) {
    const grown = frame.shown("pair");
    const rows = /** @type {const} */ ([
      [i1, i2, "i₁", this.colours.i1],
      [i2, i1, "i₂", this.colours.i2],
    ]);
    for (const [row, other, name, colour] of rows) {
      const [top, height] = this.span(row);
      this.outline(colour, 1.5, 0, top, this.side * grown, height);
      const lean = (row < other ? -0.35 : 0.35) * frame.em;
      const y = Math.min(Math.max(top + height / 2 + lean, frame.em / 2), this.side - frame.em / 2);
      this.write(name, colour, this.side + 3, y, "left");
    }
    const cell = this.side / this.recording.r;
    const radius = Math.max(0.65 * cell, 7) * (3 - 2 * grown);
    this.mark("ring", frame.ink, (i2 + 0.5) * cell, (i1 + 0.5) * cell, radius);
  }

  /** @type {(index: number) => number[]} */
  span(index) {
    const cell = this.side / this.recording.r;
    return [index * cell, Math.max(cell, 1.5)];
  }

  /** @type {Panel["indexAt"]} */
  indexAt(x, y) {
    return x < this.side && y < this.side ? Math.floor((y / this.side) * this.recording.r) : null;
  }
}
