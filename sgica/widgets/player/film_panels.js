// The rotation method: its factor turning into A, and the curve of its density.

import { MixingPanel } from "./mixing_panel.js";
import { Panel } from "./panel.js";

/** @import { Frame } from "./panel.js" */
/** @import { Film } from "./recording.js" */

export class FactorPanel extends MixingPanel {
  film = /** @type {Film} */ (this.recording.film);
  rows = this.film.pictures[0].codes.length / this.film.pictures[0].columns;

  /** @param {Frame} frame */
  draw(frame) {
    const { step, progress } = frame;
    const { pictures, truth } = this.film;
    const shown = truth ? [pictures[step], truth] : [pictures[step]];
    this.boxes = this.arrange(
      shown.map(({ columns }) => columns),
      1.2 * frame.em,
    );
    const [box, beside] = this.boxes;
    // Side by side, wide matrices would leave most of the height empty.
    if (beside?.y === box.y) box.h = beside.h = Math.min(this.height - box.y - 2, 2 * box.h);
    // Each picture melts into the next.
    if (progress < 1 && step > 0) {
      this.pen.globalAlpha = 1 - progress;
      this.cells("before", step, () => pictures[step - 1].codes, box);
      Object.assign(this.pen, { globalAlpha: progress, globalCompositeOperation: "lighter" });
    }
    this.cells("factor", step, () => pictures[step].codes, box);
    Object.assign(this.pen, { globalAlpha: 1, globalCompositeOperation: "source-over" });
    if (truth) this.cells("A", 0, () => truth.codes, beside);
    this.label(
      frame,
      shown.map(({ title }) => title),
    );
  }
}

export class DensityPanel extends Panel {
  /** @param {Frame} frame */
  draw({ step, progress, ink, em }) {
    const { turns, densities, reached, goal } = /** @type {Film} */ (this.recording.film);
    const { colours } = this;
    const [left, right, top, bottom] = [2.8 * em, this.width - em, em, this.height - 2.6 * em];
    const last = Math.max(...turns, 1);
    const x = (/** @type {number} */ count) => left + (count / last) * (right - left);
    const y = (/** @type {number} */ share) => bottom - share * (bottom - top);

    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      this.box(colours.muted, share ? 0.3 : 1, left, y(share), right - left, 1);
      this.write(`${100 * share}%`, ink, left - 5, y(share), "right");
    }
    for (const count of new Set([0, Math.round(last / 2), last]))
      this.write(String(count), ink, x(count), bottom + 0.8 * em);
    this.write("turns", ink, (left + right) / 2, bottom + 1.9 * em);
    if (goal !== null) this.stroke(ink, 1.3, [left, y(goal), right, y(goal)], [6, 5]);

    const points = turns.map((count, at) => [x(count), y(densities[at])]);
    for (const [px, py] of points) this.mark("dot", colours.muted, px, py, 2);
    const known = points.slice(0, reached[step]);
    if (!known.length) return;
    const from = points[Math.max(reached[step - 1] - 1, 0)];
    const tip = known[known.length - 1].map(
      (to, axis) => from[axis] + progress * (to - from[axis]),
    );
    this.stroke(colours.factor, 2.5, [...known.slice(0, -1), tip].flat());
    this.mark("dot", colours.factor, tip[0], tip[1], 0.4 * em);
  }
}
