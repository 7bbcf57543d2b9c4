// The pair's two rows as points, and the winning cone or band.

import { Panel, short } from "./panel.js";

/** @import { Frame } from "./panel.js" */
/** @import { Attempt } from "./recording.js" */

const NEAR = 12; // pixels within which the pointer is on a point

export class PlanePanel extends Panel {
  /** Where each point was last drawn. @type {number[][]} */
  spots = [];
  side = 0;
  reach = 1;

  /** @param {Frame} frame */
  draw(frame) {
    const { pen, colours } = this;
    const { attempt, em } = frame;
    this.side = Math.min(this.width, this.height) - 2;
    const half = this.side / 2;
    this.spots = [];
    this.outline(colours.muted, 1, 1, 1, this.side, this.side);
    pen.translate(half + 1, half + 1);
    if (!attempt) {
      this.write("No pair at this step", colours.K, 0, 0);
      return;
    }
    pen.beginPath();
    pen.rect(-half, -half, this.side, this.side);
    pen.clip();

    const { units } = this.recording;
    const rows = frame.rows.map((row) => row.map((value, k) => value / units[k]));
    const sizes = (/** @type {number} */ k) => Math.max(Math.abs(rows[0][k]), Math.abs(rows[1][k]));
    this.reach =
      1.12 * Math.max(...Array.from(attempt.K.length ? attempt.K : units.keys(), sizes)) || 1;

    this.drawBins(frame, attempt);
    this.stroke(colours.i1, 1.2, [-half, 0, half, 0]);
    this.stroke(colours.i2, 1.2, [0, -half, 0, half]);
    this.write("row i₁", colours.i1, half - 4, -0.8 * em, "right");
    this.write("row i₂", colours.i2, 5, 0.7 * em - half, "left");
    this.write(short(this.reach, 2), colours.K, half - 4, 0.8 * em, "right");
    this.drawPoints(frame, attempt, rows);
  }

  /** @type {(frame: Frame, attempt: Attempt) => void} */
  drawBins(frame, attempt) {
    const { colours, side } = this;
    const scale = side / 2 / this.reach;
    /** @type {(slope: number) => number[]} */
    const ray = (slope) => {
      const x = side / Math.hypot(1, slope);
      return [-x, x * slope, x, -x * slope];
    };

    const [wide, high] = attempt.excluded.map((band) => band * scale);
    this.box(colours.K, 0.18 * frame.shown("K"), -wide, -side, 2 * wide, 2 * side);
    this.box(colours.K, 0.18 * frame.shown("K"), -side, -high, 2 * side, 2 * high);

    this.pen.globalAlpha = 0.3 * frame.shown("cones");
    for (const slope of attempt.rays) this.stroke(colours.muted, 1, ray(slope));
    this.pen.globalAlpha = 1;

    const filled = frame.shown("L");
    if (!filled || attempt.slope === null) return;
    const grown = (/** @type {number[]} */ points) => points.map((value) => value * filled);
    for (const [low, high] of attempt.wedges) {
      const [a, b] = [ray(low), ray(high)];
      this.fill(colours.L, 0.18, grown([...a, b[2], b[3], b[0], b[1]]));
    }
    const [x, y] = ray(attempt.slope);
    const rise = attempt.strip * scale;
    this.fill(colours.L, 0.3, grown([x, y - rise, -x, -y - rise, -x, rise - y, x, y + rise]));
    this.stroke(colours.L, 1.5, grown(ray(attempt.slope)));
    for (const slope of attempt.trueSlopes) this.stroke(frame.ink, 1.2, ray(slope), [6, 5]);
  }

  /** @type {(frame: Frame, attempt: Attempt, rows: Float64Array[]) => void} */
  drawPoints(frame, attempt, [first, second]) {
    const { colours } = this;
    const scale = this.side / 2 / this.reach;
    const size = frame.em / 4;
    // The points start in a row, in the order of k, and fly to their places.
    const flown = frame.shown("pair");
    this.spots = Array.from(first, (_, k) => {
      const [x, y] = [first[k] * scale, -second[k] * scale];
      return [x * flown + (k / first.length - 0.5) * this.side * (1 - flown), y * flown];
    });

    for (const [x, y] of this.spots) this.box(colours.muted, 0.8, x - 1.5, y - 1.5, 3, 3);
    for (const k of frame.shown("K") ? attempt.K : []) {
      this.mark("dot", colours.K, this.spots[k][0], this.spots[k][1], size * frame.shown("K"));
    }
    for (const k of frame.shown("L") ? attempt.L : []) {
      this.mark(
        "diamond",
        colours.L,
        this.spots[k][0],
        this.spots[k][1],
        1.2 * size * frame.shown("L"),
      );
    }
    if (frame.hovered !== null) {
      const [x, y] = this.spots[frame.hovered];
      this.mark("ring", frame.ink, x, y, 2.6 * size);
    }
  }

  /** @type {Panel["indexAt"]} */
  indexAt(x, y) {
    const centre = this.side / 2 + 1;
    const distances = this.spots.map(([px, py]) => Math.hypot(px + centre - x, py + centre - y));
    const least = Math.min(...distances);
    return least < NEAR ? distances.indexOf(least) : null;
  }
}
