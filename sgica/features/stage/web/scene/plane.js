// Two rows as points in a plane, and one point as a sum of arrows.

import { numberPlan } from "../../../../drawing/web/cells.js";
import { roundStep, shortName } from "../../../../drawing/web/painter.js";
import { entry, pointSum, written } from "../recording/arithmetic.js";
import { boxAround, fannedOut, least, overlap, Plane } from "./geometry.js";
import { sourceTone } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Grid } from "./matrices.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene, Style } from "./scene.js" */

const MARGIN = 1.14; // the axes reach this far past the farthest point
const MOST_AVOIDED = 60; // points
const MOST_ARROWS = 6;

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

  /** A point at the origin has none, and is given 1. @param {number} k */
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
    const { scene, plane, pair, facts } = this;
    const { x, y, w, h } = plane.box;
    const { em } = scene;
    scene.box(plane.box, { key: "plane", tone: "K", alpha: 0.45 });
    scene.text(title, [x + w / 2, y - 0.85 * em], {
      size: 1,
      bold: true,
      room: w,
      halo: true,
      top: true,
    });
    scene.line([x, plane.y], [x + w, plane.y], { key: "x axis", tone: "i1", width: 1.5 });
    scene.line([plane.x, y], [plane.x, y + h], { key: "y axis", tone: "i2", width: 1.5 });
    const [first, second] = pair.map((i) => `row ${shortName(facts.run.recording.labels, i)}`);
    const style = { bold: true, halo: true };
    const [wide, broad] = [first, second].map((name) => 5 + 0.24 * em * name.length);
    /** @type {(a: number[], b: number[]) => Point[]} */
    const corners = (lefts, tops) =>
      lefts.flatMap((left) => tops.map((top) => /** @type {Point} */ ([left, top])));
    this.label(
      first,
      corners(
        [x + w - wide, x + wide],
        [0.85, -0.85, 1.8].map((out) => plane.y + out * em),
      ),
      { ...style, tone: "i1" },
    );
    this.label(second, corners([plane.x - broad, plane.x + broad], [y + 0.8 * em, y + 2 * em]), {
      ...style,
      tone: "i2",
    });
    const [across, up] = plane.reach.map((reach) => roundStep(0.34 * reach));
    for (const side of [-1, 0, 1]) {
      const [left, top] = plane.toScreen([side * across, side * up]);
      scene.box({ x: left - 0.5, y: y + h - 4, w: 1, h: 4 }, { tone: "K", fill: 1 });
      scene.text(written(side * across), [left, y + h + 0.7 * em], { size: 0.76, tone: "K" });
      if (!side) continue;
      const text = written(side * up);
      scene.box({ x, y: top - 0.5, w: 4, h: 1 }, { tone: "K", fill: 1 });
      this.label(text, [[x + 8 + 0.2 * em * text.length, top]], { size: 0.76, tone: "K" });
    }
    this.taken.push(boxAround([plane.x, plane.y], w, 1), boxAround([plane.x, plane.y], 1, h));
  }

  /** At the first of these places that is free, and not at all if none is. */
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
    const [length, h] = [Math.hypot(dx, dy) || 1, size * this.scene.em];
    const [across, down] = [-dy / length, dx / length || (dy ? 0 : 1)];
    const out =
      1.3 * this.radius + 3 + Math.abs(across) * 0.26 * h * text.length + (Math.abs(down) * h) / 2;
    return [1, -1, 1.5, -1.5, 2.1, -2.1, 2.7, -2.7].map((side) => [
      x + side * out * across,
      y + side * out * down,
    ]);
  }

  /** A point comes out of its two cells, if the matrix shows them. */
  /** @type {(k: number, form: "dot" | "ring" | "diamond", size: number, style: Style, cells?: Grid) => void} */
  drawPoint(k, form, size, style, cells) {
    const [x, y] = cells?.middle(this.pair[0], k) ?? [];
    const [place, radius] = [this.place(k), size * this.radius];
    const from = Number.isFinite(x) ? { x, y } : undefined;
    this.scene.mark(form, place, radius, { key: `point ${k}`, from, ...style });
  }

  /** @type {(k: number, style?: Style) => void} */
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
    const size = style?.bold ? 0.87 : 0.76;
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

  /** A source's own two weights, and their multiples on the way to a point: that is the line. */
  /** @type {(k: number, arrow: {j: number, weight: number, base: Point}) => void} */
  drawMultiples(k, { j, weight, base }) {
    const { scene, plane } = this;
    const tone = sourceTone(j);
    const place = (/** @type {number} */ times) =>
      plane.toScreen(this.inUnits(k, [times * base[0], times * base[1]]));
    const [x, y] = place(1);
    const length = Math.hypot(x - plane.x, y - plane.y);
    if (length < 3 * this.radius || plane.box.w < 20 * scene.em) return;
    const [dx, dy] = [plane.y - y, x - plane.x].map((side) => (2 * this.radius * side) / length);
    // Ticks count out a whole multiple. For any other they would only look like crossings out.
    const last = Number.isInteger(weight) ? Math.max(weight, 1) : -Infinity;
    for (let times = Math.min(weight, 1); times <= last; times++) {
      const [across, down] = place(times);
      if (times)
        scene.line([across - dx, down - dy], [across + dx, down + dy], {
          tone,
          width: 1.5,
          clip: plane.box,
        });
    }
    const text = `multiples of (${written(base[0])}, ${written(base[1])})`;
    const shares = [0.3, 0.45, -0.45, 0.6, -0.6, 0.75, -0.75, 0.85, -0.85];
    const [slope, style] = [base[1] / base[0], { tone, bold: true }];
    // Further out, it could be taken for the name of another line.
    const near = shares.flatMap((share) => this.besideLine(text, slope, [share]).slice(0, 2));
    if (this.label(text, near, style)) return;
    // A crowded line has it in a corner that the line does not run to.
    const { box } = plane;
    for (const side of [1, -1]) {
      const left = plane.x + side * (box.w / 2 - 0.23 * scene.em * text.length - 6);
      const top = plane.y + side * Math.sign(slope) * (box.h / 2 - 2.2 * scene.em);
      if (!this.label(text, [[left, top]], style)) continue;
      this.label(`The line of ${this.facts.sourceName(j)}:`, [[left, top - 1.1 * scene.em]], style);
      return;
    }
  }

  /** Where point k comes from: its two cells, and one arrow for each source. */
  /** @type {(k: number, cells: Grid) => void} */
  explain(k, cells) {
    const { scene, plane, facts, pair } = this;
    const place = this.place(k);
    cells.outlineColumns([k], { width: 1, alpha: 0.6 });
    const { values } = cells.cellsOf(this.table, facts.run.recording.scales.covariance);
    for (const [axis, tone] of ["i1", "i2"].entries()) {
      cells.ring(pair[axis], k);
      const { x, y, w, h } = cells.cell(pair[axis], k);
      // The thread begins where the cell's row or column ends, so that it crosses no number.
      const { box } = cells;
      const beside = plane.box.x > box.x + box.w;
      /** @type {Point} */
      const start = beside
        ? [box.x + box.w, y + h / 2]
        : [x + w / 2, box.y + box.h + 1.2 * scene.em];
      if (beside || !axis)
        scene.line(start, place, {
          tone: beside ? tone : "ink",
          width: 1.2,
          dash: [3, 3],
          bent: beside,
        });
      if (values && numberPlan(values, w, h)) continue;
      // A cell too small for its number gets it beside it, on the side away from the other row.
      const side = y < cells.cell(pair[1 - axis], k).y ? -1 : 1;
      const value = written(entry(facts, this.table, pair[axis], k));
      const down = y + h / 2 + side * (h / 2 + 0.7 * scene.em);
      // Above the matrix it would meet the title, so there it stands beside its cell.
      const aside = (x > box.x + box.w / 2 ? -1 : 1) * (0.9 + 0.27 * value.length) * scene.em;
      scene.text(value, down > box.y ? [x + w / 2, down] : [x + w / 2 + aside, y + h / 2], {
        tone,
        bold: true,
        halo: true,
        top: true,
      });
    }
    const { arrows, noise, rest } = pointSum(facts, this.table, pair, k);
    const terms = arrows.slice(0, MOST_ARROWS).map(({ j, weight, base }) => ({
      step: this.inUnits(k, [weight * base[0], weight * base[1]]),
      tone: sourceTone(j),
      names: [`${written(weight)} × ${facts.sourceName(j)}`, facts.sourceName(j)],
    }));
    if (noise.some(Boolean))
      terms.push({ step: this.inUnits(k, noise), tone: "K", names: ["noise"] });
    const [restX, restY] = plane.toScreen(this.inUnits(k, rest));
    if (
      arrows.length <= MOST_ARROWS &&
      Math.hypot(restX - plane.x, restY - plane.y) > 2 * this.radius
    ) {
      const names = [facts.truth ? "error" : "rest"];
      terms.push({ step: this.inUnits(k, rest), tone: "K", names });
    }
    if (facts.rules.decision) terms.length = 0;
    scene.mark("ring", place, 1.9 * this.radius, { width: 2 });
    this.taken.push(boxAround(place, 3.8 * this.radius));
    /** @type {Point} */
    let tip = [0, 0];
    const drawn = terms.flatMap(({ step, tone, names }) => {
      const [x, y] = plane.toScreen(tip);
      tip = [tip[0] + step[0], tip[1] + step[1]];
      const to = plane.toScreen(tip);
      scene.line([x, y], to, { tone, width: 3, arrow: true, clip: plane.box });
      /** @type {(share: number) => Point} */
      const along = (share) => [x + share * (to[0] - x), y + share * (to[1] - y)];
      for (const share of [0.2, 0.4, 0.6, 0.8, 0.9]) this.taken.push(boxAround(along(share), 3));
      // An arrow that hides under its point leaves a name nothing to stand beside.
      if (Math.hypot(to[0] - x, to[1] - y) < 2 * this.radius) return [];
      // Further from its arrow, a name would seem to belong to another.
      const placesFor = (/** @type {string} */ name) =>
        [0.5, 0.75, 0.25, 1].flatMap((share) =>
          this.sidesOf(name, along(share), [to[0] - x, to[1] - y]).slice(0, 2),
        );
      return { names, tone, placesFor };
    });
    this.namePoint(k, { bold: true, tone: "ink" });
    // The first arrow has its line to go by, so the others choose their places before it.
    for (const { names, placesFor, tone } of drawn.reverse())
      names.some((name) => this.label(name, placesFor(name), { tone, bold: true }));
    if (arrows[0]?.shared && facts.truth) this.drawMultiples(k, arrows[0]);
  }
}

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
