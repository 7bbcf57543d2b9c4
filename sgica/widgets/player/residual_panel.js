// The residual: the pair lights up, â's block stands out, and is lifted away.

import { bitmap, colourScale, Panel } from "./panel.js";

/** @import { Frame } from "./panel.js" */
/** @import { Column } from "./recording.js" */

const MOST_ROWS_WITH_NUMBERS = 14;

export class ResidualPanel extends Panel {
  colourOf = colourScale(this.colours, this.recording.limit);
  side = 0;
  /** @type {{key: string, image: HTMLCanvasElement} | null} */
  cells = null;
  /** @type {{column: Column, side: number, image: HTMLCanvasElement} | null} */
  block = null;

  /** @param {Frame} frame */
  draw(frame) {
    const { pen } = this;
    const { attempt, step, progress } = frame;
    this.side = Math.floor(Math.min(this.width - 1.3 * frame.em, this.height)) - 2;
    pen.translate(1, 1);

    const column = frame.shown("column") ? attempt?.column : null;
    const ended = step === attempt?.last;
    const emphasis = !column ? 0 : ended ? 1 - progress : frame.shown("column");
    pen.globalAlpha = 1 - 0.8 * emphasis;
    pen.drawImage(this.cellImage(frame), 0, 0, this.side, this.side);
    if (column && emphasis) {
      const lift = ended && attempt.outcome !== "rejected" ? 0.3 * this.side * progress : 0;
      pen.globalAlpha = emphasis;
      pen.drawImage(this.blockImage(column), lift, -lift / 2, this.side, this.side);
    }
    pen.globalAlpha = 1;

    if (this.recording.r <= MOST_ROWS_WITH_NUMBERS) this.writeNumbers(frame);
    this.outline(this.colours.muted, 1, 0, 0, this.side, this.side);
    if (attempt) this.markPair(frame, attempt.i1, attempt.i2);
    if (frame.hovered !== null) {
      const [start, size] = this.span(frame.hovered);
      this.box(frame.ink, 0.25, 0, start, this.side, size);
      this.box(frame.ink, 0.25, start, 0, size, this.side);
    }
  }

  /** One pixel a cell, or a sample of the cells if the screen has fewer pixels than that. */
  cellImage(/** @type {Frame} */ { replay }) {
    const { r } = this.recording;
    const size = Math.min(r, Math.round(this.side * devicePixelRatio));
    const key = `${replay.applied} ${size}`;
    if (this.cells?.key === key) return this.cells.image;
    const sampled = Uint16Array.from({ length: size }, (_, at) => ((at + 0.5) * r) / size);
    const image = bitmap(size, size, (pixels) => {
      for (let y = 0; y < size; y++) {
        const row = replay.residual.subarray(sampled[y] * r);
        for (let x = 0; x < size; x++) pixels[y * size + x] = this.colourOf(row[sampled[x]]);
      }
    });
    this.cells = { key, image };
    return image;
  }

  /** ââᵀ alone. Its cells are at least two pixels wide, so that it shows in a large matrix. */
  blockImage(/** @type {Column} */ column) {
    if (this.block?.column === column && this.block.side === this.side) return this.block.image;
    const { r } = this.recording;
    const size = Math.min(r, Math.round(this.side / 2));
    const strongest = new Float32Array(size);
    column.at.forEach((row, t) => {
      const at = Math.floor(((row + 0.5) * size) / r);
      if (Math.abs(column.values[t]) > Math.abs(strongest[at])) strongest[at] = column.values[t];
    });
    const image = bitmap(size, size, (pixels) => {
      for (let at = 0; at < pixels.length; at++) {
        pixels[at] = this.colourOf(strongest[(at / size) | 0] * strongest[at % size]);
      }
    });
    this.block = { column, side: this.side, image };
    return image;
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
