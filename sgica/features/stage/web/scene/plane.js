// Two rows as points in a plane, and the labels that find room among them.

import { roundStep, shortName } from "../../../../drawing/web/painter.js";
import { entry, written } from "../recording/arithmetic.js";
import { drawArrows, drawThreads } from "./arrows.js";
import { boxAround, fannedOut, least, overlap, Plane } from "./geometry.js";
import { sourceTone } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Grid } from "./matrices.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene, Style } from "./scene.js" */

const MARGIN = 1.14; // the axes reach this far past the farthest point
// Labels keep clear of at most this many points.
const MOST_AVOIDED = 60;

export class Points {
  /**
   * The refined method sees point k divided by k's unit. For the paper's, the units are 1.
   * @param {Scene} scene @param {Facts} facts @param {Table} table @param {number[]} pair
   * @param {Box} box @param {Point=} reach
   */
  constructor(scene, facts, table, pair, box, reach) {
    this.scene = scene;
    this.facts = facts;
    this.table = table;
    this.pair = pair;
    const { everyRow } = facts.run;
    /** @type {Map<number, Point>} all but those at the origin */
    this.values = new Map();
    for (const k of everyRow) {
      const point = this.inUnits(k, [
        entry(facts, table, pair[0], k),
        entry(facts, table, pair[1], k),
      ]);
      if (point[0] || point[1]) this.values.set(k, point);
    }
    this.plane = new Plane(box, reach ?? reachOf(facts, table, pair, everyRow));
    this.radius = Math.max(Math.min(0.4 * scene.em, box.h / 52), 3.2);
    const places = new Map([...this.values].map(([k, point]) => [k, this.plane.inside(point)]));
    this.places = fannedOut(places, [this.plane.x, this.plane.y], 2 * this.radius);
    const few = [...this.places.values()].slice(0, MOST_AVOIDED);
    /** What labels must keep clear of. */
    this.taken = few.map((place) => boxAround(place, 1.6 * this.radius));
  }

  /** @type {(k: number, point: Point) => Point} */
  inUnits(k, [x, y]) {
    const unit = this.facts.run.recording.units[k];
    return [x / unit, y / unit];
  }

  /** @type {(k: number) => Point} */
  place(k) {
    return this.places.get(k) ?? [this.plane.x, this.plane.y];
  }

  /** The slope of point k. A point at the origin has none, and is given 1. @param {number} k */
  slopeOf(k) {
    const [x, y] = this.values.get(k) ?? [1, 1];
    return y / x;
  }

  /** @type {(x: number, y: number) => {k: number, distance: number}} */
  nearest(x, y) {
    const distance = (/** @type {number} */ k) =>
      Math.hypot(this.place(k)[0] - x, this.place(k)[1] - y);
    const k = least(this.places.keys(), distance) ?? this.pair[0];
    return { k, distance: distance(k) };
  }

  /** @param {string} title */
  drawAxes(title) {
    const { scene, plane } = this;
    const { x, y, w, h } = plane.box;
    scene.box(plane.box, { key: "plane", tone: "K", alpha: 0.45 });
    scene.title(title, [x + w / 2, y], { room: w, halo: true, top: true });
    scene.line([x, plane.y], [x + w, plane.y], { key: "x axis", tone: "i1", width: 1.5 });
    scene.line([plane.x, y], [plane.x, y + h], { key: "y axis", tone: "i2", width: 1.5 });
    this.nameAxes();
    this.drawTicks();
    this.taken.push(boxAround([plane.x, plane.y], w, 1), boxAround([plane.x, plane.y], 1, h));
  }

  /** Each axis is named near one of its ends, on whichever side is free. */
  nameAxes() {
    const { scene, plane, pair, facts } = this;
    const { x, y, w } = plane.box;
    const { em } = scene;
    const [first, second] = pair.map((i) => `row ${shortName(facts.run.recording.labels, i)}`);
    const style = { bold: true, halo: true };
    const halfWidth = (/** @type {string} */ name) => 5 + 0.24 * em * name.length;
    /** @type {(lefts: number[], tops: number[]) => Point[]} */
    const corners = (lefts, tops) =>
      lefts.flatMap((left) => tops.map((top) => /** @type {Point} */ ([left, top])));
    const ends = [x + w - halfWidth(first), x + halfWidth(first)];
    const belowOrAbove = [0.85, -0.85, 1.8].map((out) => plane.y + out * em);
    this.label(first, corners(ends, belowOrAbove), { ...style, tone: "i1" });
    const leftOrRight = [plane.x - halfWidth(second), plane.x + halfWidth(second)];
    const nearTop = [y + 0.8 * em, y + 2 * em];
    this.label(second, corners(leftOrRight, nearTop), { ...style, tone: "i2" });
  }

  /** One tick at the origin, and one at a round number to each side of it. */
  drawTicks() {
    const { scene, plane } = this;
    const { x, y, h } = plane.box;
    const { em } = scene;
    const [across, up] = plane.reach.map((reach) => roundStep(0.34 * reach));
    for (const side of [-1, 0, 1]) {
      const [left, top] = plane.toScreen([side * across, side * up]);
      scene.box({ x: left - 0.5, y: y + h - 4, w: 1, h: 4 }, { tone: "K", fill: 1 });
      scene.text(written(side * across), [left, scene.lineBelow(plane.box)], {
        size: 0.8,
        tone: "K",
      });
      if (!side) continue;
      const text = written(side * up);
      scene.box({ x, y: top - 0.5, w: 4, h: 1 }, { tone: "K", fill: 1 });
      this.label(text, [[x + 8 + 0.2 * em * text.length, top]], { size: 0.8, tone: "K" });
    }
  }

  /** Writes a label at the first of these places that is free. It returns false if none is. */
  /** @type {(text: string, places: Point[], style: Style) => boolean} */
  label(text, places, style) {
    const { x, y, w, h } = this.plane.box;
    const size = (style.size ?? 0.87) * this.scene.em;
    for (const place of places) {
      const wanted = boxAround(place, 0.52 * size * text.length + 4, size);
      const inside =
        wanted.x > x - 2 &&
        wanted.x + wanted.w < x + w + 2 &&
        wanted.y > y &&
        wanted.y + size < y + h;
      if (!inside || this.taken.some((other) => overlap(wanted, other))) continue;
      this.taken.push(wanted);
      this.scene.text(text, place, { halo: true, top: true, ...style });
      return true;
    }
    return false;
  }

  /** All that lies between two slopes, or so many pixels near to them. */
  /** @type {(slopes: Point, near: number, style: Style) => void} */
  wedge([low, high], near, style) {
    const { plane } = this;
    this.scene.wedge(plane.box, [plane.onScreen(low), plane.onScreen(high)], near, style);
  }

  /** Places for a label beside the line of this slope. @type {(text: string, slope: number, shares: number[], size?: number) => Point[]} */
  besideLine(text, slope, shares, size) {
    const { plane } = this;
    return shares.flatMap((share) =>
      this.sidesOf(text, plane.along(slope, share), [1, -plane.onScreen(slope)], size),
    );
  }

  /** Places for a label to either side of a point, across this direction. */
  /** @type {(text: string, point: Point, direction: Point, size?: number) => Point[]} */
  sidesOf(text, [x, y], [dx, dy], size = 0.87) {
    const length = Math.hypot(dx, dy) || 1;
    const h = size * this.scene.em;
    const across = -dy / length;
    const down = dx / length || (dy ? 0 : 1);
    const out =
      1.3 * this.radius + 3 + Math.abs(across) * 0.26 * h * text.length + (Math.abs(down) * h) / 2;
    return [1, -1, 1.5, -1.5, 2.1, -2.1, 2.7, -2.7].map((side) => [
      x + side * out * across,
      y + side * out * down,
    ]);
  }

  /** Draws point k. If the matrix shows its cells, it moves in from there. */
  /** @type {(k: number, form: "dot" | "ring" | "diamond", size: number, style: Style, cells?: Grid) => void} */
  drawPoint(k, form, size, style, cells) {
    const [x, y] = cells?.middle(this.pair[0], k) ?? [];
    const from = Number.isFinite(x) ? { x, y } : undefined;
    this.scene.mark(form, this.place(k), size * this.radius, { key: `point ${k}`, from, ...style });
    this.markIfBeyond(k, style.tone);
  }

  /** A point beyond the held axes is drawn on the edge, with a tail that points outward. */
  /** @type {(k: number, tone?: string) => void} */
  markIfBeyond(k, tone) {
    const { plane, radius } = this;
    const values = this.values.get(k) ?? [];
    if (values.every((value, axis) => Math.abs(value) <= plane.reach[axis])) return;
    const [x, y] = this.place(k);
    const length = Math.hypot(x - plane.x, y - plane.y);
    /** @type {(radii: number) => Point} */
    const inward = (radii) => [
      x - (radii * radius * (x - plane.x)) / length,
      y - (radii * radius * (y - plane.y)) / length,
    ];
    this.scene.line(inward(4.6), inward(1.3), { key: `beyond ${k}`, tone, arrow: true });
  }

  /**
   * Names point k. A bold name is for the point that is pointed at. A plain one lists all points in
   * that place.
   * @type {(k: number, style?: Style) => void}
   */
  namePoint(k, style) {
    const [x, y] = this.place(k);
    const same = (/** @type {Point} */ other) =>
      other.every(
        (value, axis) =>
          Math.abs(value - (this.values.get(k)?.[axis] ?? 0)) < this.facts.run.roundOff,
      );
    const twins = style?.bold
      ? [k]
      : [...this.values].filter(([, other]) => same(other)).map(([index]) => index);
    if (twins[0] !== k) return;
    const text = style?.bold ? `k = ${k}` : twins.join(", ");
    const size = style?.bold ? 0.87 : 0.8;
    const sides = this.sidesOf(text, [x, y], [x - this.plane.x, y - this.plane.y], size);
    const out = 2.2 * this.radius + 0.55 * this.scene.em;
    /** @type {Point[]} */
    const round = [
      [x, y + out],
      [x, y - out],
      [x - 2 * out, y],
      [x + 2 * out, y],
    ];
    // A name that is nearer to another point would be read as that one's.
    const isOwn = (/** @type {Point} */ place) =>
      Math.hypot(place[0] - x, place[1] - y) < this.nearest(...place).distance + this.radius;
    this.label(text, style?.bold ? [...round, ...sides] : sides.slice(0, 4).filter(isOwn), {
      size,
      tone: "K",
      ...style,
    });
  }

  /** The line on which a source's points lie. @type {(j: number, slope: number) => void} */
  drawSourceLine(j, slope) {
    this.wedge([slope, slope], 0, { key: `line ${j}`, tone: sourceTone(j), width: 1.3 });
  }

  /** @type {(j: number, slope: number) => void} */
  nameSourceLine(j, slope) {
    const text = this.facts.sourceName(j);
    const places = this.besideLine(text, slope, [-0.75, -0.55, 0.75, 0.55]);
    this.label(text, places, { tone: sourceTone(j), bold: true });
  }

  /** Where point k comes from: its two cells, and one arrow for each source. */
  /** @type {(k: number, cells?: Grid) => void} */
  explain(k, cells) {
    if (cells) drawThreads(this, k, cells);
    drawArrows(this, k);
  }
}

/** Axes that hold all of these. @type {(reaches: Point[]) => Point} */
export const widestReach = (reaches) => [
  Math.max(...reaches.map(([x]) => x)),
  Math.max(...reaches.map(([, y]) => y)),
];

/** @type {(facts: Facts, table: Table, pair: number[], indices: Iterable<number>) => Point} */
export function reachOf(facts, table, pair, indices) {
  const { units } = facts.run.recording;
  const [x, y] = pair.map((i) =>
    [...indices].reduce(
      (most, k) => Math.max(most, Math.abs(entry(facts, table, i, k)) / units[k]),
      0,
    ),
  );
  return [MARGIN * (x || y || 1), MARGIN * (y || x || 1)];
}
