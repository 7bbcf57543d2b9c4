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

    const { units, margin } = this.recording;
    const rows = frame.rows.map((row) => row.map((value, k) => value / units[k]));
    const sizes = (/** @type {number} */ k) => Math.max(Math.abs(rows[0][k]), Math.abs(rows[1][k]));
    this.reach =
      margin * Math.max(...Array.from(attempt.K.length ? attempt.K : units.keys(), sizes)) || 1;

    this.drawSectors(frame, attempt);
    this.stroke(colours.i1, 1.2, [-half, 0, half, 0]);
    this.stroke(colours.i2, 1.2, [0, -half, 0, half]);
    this.write("row i₁", colours.i1, half - 4, -0.8 * em, "right");
    this.write("row i₂", colours.i2, 5, 0.7 * em - half, "left");
    this.write(short(this.reach, 2), colours.K, half - 4, 0.8 * em, "right");
    this.drawPoints(frame, attempt, rows);
  }

  /** @type {(frame: Frame, attempt: Attempt) => void} */
  drawSectors(frame, attempt) {
    this.recording.pens.forEach(({ since, colour, opacity, width, dashed }, index) => {
      const [sectors, shown] = [attempt.sectors[index], frame.shown(since)];
      for (let at = 0; shown && at < sectors.length; at += 3) {
        const [a, b, near] = sectors.subarray(at, at + 3);
        const aside = (near * this.side) / 2 / this.reach;
        /** @type {(angle: number, along: number, across: number) => number[]} */
        const corner = (angle, along, across) => [
          along * Math.cos(angle) - across * Math.sin(a),
          -along * Math.sin(angle) - across * Math.cos(a),
        ];
        const far = 1.5 * this.side * shown;
        const edge = [...corner(a, -far, -aside), ...corner(a, far, -aside)];
        const other = [...corner(b, far, aside), ...corner(b, -far, aside)];
        const ink = colour === this.colours.ink ? frame.ink : colour;
        this.pen.globalAlpha = opacity;
        if (width) this.stroke(ink, width, edge, dashed ? [6, 5] : []);
        else this.fill(ink, opacity, [...edge, ...other]);
      }
    });
    this.pen.globalAlpha = 1;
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
