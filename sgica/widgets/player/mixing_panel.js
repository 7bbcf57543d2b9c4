// Â growing beside A.

import { cellCodes } from "../matrix/cells.js";
import { Panel } from "./panel.js";

/** @import { Box, Frame } from "./panel.js" */
/** @import { Column } from "./recording.js" */
/** @typedef {{after: Column | null, place: number, sign: number}} Placed */

export class MixingPanel extends Panel {
  /** @type {Box[]} */
  boxes = [];
  rows = this.recording.r;

  /** @param {Frame} frame */
  draw(frame) {
    const { truth, width } = this.recording;
    const { replay, ink } = frame;
    this.boxes = this.arrange(truth ? [width, truth.length] : [width], 1.2 * frame.em);
    const [estimate, original] = this.boxes;
    this.matrix("Â", estimate, replay.applied, () => replay.columns());
    if (truth) {
      const columns = () => truth.map((after, place) => ({ after, place, sign: 1 }));
      this.matrix("A", original, 0, columns);
      const x = estimate.x + (estimate.w * truth.length) / width;
      if (width > truth.length)
        this.stroke(ink, 1, [x, estimate.y, x, estimate.y + estimate.h], [4, 3]);
    }

    const [last, beforeLast] = [1, 2].map((back) => replay.changes[replay.applied - back]);
    if (last?.step === frame.step && beforeLast?.step !== frame.step) {
      const cell = estimate.w / width;
      const x = estimate.x + last.place * cell - (1 - frame.progress) * estimate.x;
      this.outline(ink, 1.5, x, estimate.y, cell, estimate.h);
    }
    this.label(frame, ["Â", "A"]);
  }

  /** Frame and name each matrix, and mark the row that the pointer is on. */
  /** @type {(frame: Frame, names: string[]) => void} */
  label({ ink, em, hovered }, names) {
    this.boxes.forEach(({ x, y, w, h }, at) => {
      this.outline(this.colours.muted, 1, x, y, w, h);
      this.write(names[at], ink, x + w / 2, y - 0.5 * em);
      if (hovered === null || hovered >= this.rows) return;
      this.box(ink, 0.3, x, y + (hovered * h) / this.rows, w, Math.max(h / this.rows, 1.5));
    });
  }

  /** Side by side or one above the other, whichever gives the larger cells. */
  arrange(/** @type {number[]} */ counts, /** @type {number} */ gap) {
    const { columnShare } = this.recording;
    // Widened cells give that up before the matrices give up height.
    const room = (this.width - gap * counts.length) / counts.reduce((sum, count) => sum + count);
    const share = Math.min(columnShare, Math.max(room / (this.height - gap - 2), 1 / this.rows));
    const aspects = counts.map((count) => count * share);
    const total = aspects.reduce((sum, aspect) => sum + aspect);
    const beside = Math.min(this.height - gap - 2, (this.width - gap * counts.length) / total);
    const stacked = Math.min(this.height / counts.length - gap - 2, (this.width - 2) / aspects[0]);
    if (stacked > beside) {
      return aspects.map((aspect, at) => ({
        x: 1,
        y: gap + at * (stacked + gap + 2),
        w: aspect * stacked,
        h: stacked,
        columns: counts[at],
      }));
    }
    const margin = (this.width - total * beside) / (counts.length + 1);
    return aspects.map((aspect, at) => ({
      x: margin + at * (aspects[0] * beside + margin),
      y: gap,
      w: aspect * beside,
      h: beside,
      columns: counts[at],
    }));
  }

  /** @type {(name: string, box: Box, version: number, placed: () => Placed[]) => void} */
  matrix(name, box, version, placed) {
    const { columns } = box;
    const codes = () => {
      const values = new Float32Array(this.recording.r * columns);
      for (const { after, place, sign } of placed()) {
        after?.at.forEach((row, t) => {
          values[row * columns + place] = sign * after.values[t];
        });
      }
      return cellCodes(values, this.recording.scales.mixing);
    };
    this.cells(name, version, codes, box);
  }

  /** @type {Panel["indexAt"]} */
  indexAt(px, py) {
    const box = this.boxes.find(({ x, y, w, h }) => px >= x && px < x + w && py >= y && py < y + h);
    return box ? Math.floor(((py - box.y) / box.h) * this.rows) : null;
  }
}
