// A matrix in a scene: its cells, title and indices, and the outlines that pick out parts of it.

import {
  evenAxis,
  extentOf,
  indexAt,
  indexBeside,
  middleOf,
  runsOf,
  startOf,
  upTo,
} from "../../../../drawing/web/axis.js";
import { EASY_TYPE, numbersOfCells } from "../../../../drawing/web/cells.js";
import { namedIndices, shortName } from "../../../../drawing/web/painter.js";
import { entry, written } from "../recording/arithmetic.js";
import { TAG_EM } from "./scene.js";

/** @import { Axis } from "../../../../drawing/web/axis.js" */
/** @import { Cells, Scale } from "../../../../drawing/web/cells.js" */
/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Region, Scene, Shape, Style } from "./scene.js" */

// A block whose rows lie in more separate stretches than this is not outlined.
const MOST_RUNS = 3;
const NAME_SIZE = 0.8; // em
// As shares of the size of their type.
const DIGIT_WIDTH = 0.525;
const NAME_GAP = 0.25;
export const OVERVIEW_EM = 4.2; // the side of the whole matrix, beside a zoom

/** @param {number} j */
export const sourceTone = (j) => `source${j % 4}`;

/** A labelled row shows its number too, since columns and points are known only by number. */
/** @type {(run: Facts["run"], i: number) => string} */
const rowName = ({ recording: { labels } }, i) =>
  labels ? `${shortName(labels, i)} ${i}` : `${i}`;

/** The room that the names of the rows need. @type {(scene: Scene, facts: Facts) => number} */
export function gutterOf({ em, width }, { guide }) {
  const { run, rows } = guide;
  const named = run.recording.labels ? rows : [run.r - 1];
  const longest = Math.max(...named.map((i) => rowName(run, i).length), 2);
  return Math.min((0.6 + 0.44 * longest) * em, 0.16 * width);
}

export class Grid {
  /** @param {Scene} scene @param {Facts} facts @param {Axis} rows @param {Axis} columns */
  constructor(scene, facts, rows, columns) {
    this.scene = scene;
    this.facts = facts;
    this.rows = rows;
    this.columns = columns;
    const [x, w] = extentOf(columns);
    const [y, h] = extentOf(rows);
    /** @type {Box} */
    this.box = { x, y, w, h };
    /** What `fill` drew. @type {{shape: Shape, table: Table} | null} */
    this.filled = null;
  }

  /** The rows on show, against themselves. */
  /** @type {(scene: Scene, facts: Facts, corner: Point, side: number, rows?: number[]) => Grid} */
  static square(scene, facts, [x, y], side, rows = facts.rows) {
    const [down, across] = [y, x].map((from) => evenAxis(rows, from, side, facts.rank));
    return new Grid(scene, facts, down, across);
  }

  /** @type {(scene: Scene, facts: Facts, box: Box) => Grid} */
  static within(scene, facts, { x, y, w, h }) {
    const { rows, rank } = facts;
    return new Grid(scene, facts, evenAxis(rows, y, h, rank), evenAxis(rows, x, w, rank));
  }

  /** Other columns, level with this grid's rows. */
  /** @type {(columns: ArrayLike<number>, x: number, width: number, rank?: ArrayLike<number> | null) => Grid} */
  beside(columns, x, width, rank) {
    return new Grid(this.scene, this.facts, this.rows, evenAxis(columns, x, width, rank));
  }

  /** @type {(table: Table, scale: Scale | number[][]) => Cells} */
  cellsOf(table, scale) {
    return this.facts.run.cells(table, this.rows.indices, this.columns.indices, scale);
  }

  /** @type {(key: string, table: Table, scale: Scale | number[][], style?: Style) => this} */
  fill(key, table, scale, style) {
    this.scene.box(this.box, { key: `${key} frame`, tone: "K", alpha: 0.45 });
    const numbers = this.facts.everyNumber && !Array.isArray(scale);
    const cells = this.cellsOf(table, scale);
    const shape = this.scene.grid(cells, this.rows, this.columns, { key, numbers, ...style });
    this.filled = { shape, table };
    return this;
  }

  /** Where a cell is among the grid's values, or −1. @type {(i: number, k: number) => number} */
  offsetOf(i, k) {
    const row = Array.prototype.indexOf.call(this.rows.indices, i);
    const column = Array.prototype.indexOf.call(this.columns.indices, k);
    return row < 0 || column < 0 ? -1 : row * this.columns.indices.length + column;
  }

  /** Shows the numbers in these cells too, if all that are shown can then still be read. */
  /** @type {(rows: ArrayLike<number>, columns?: ArrayLike<number>) => this} */
  write(rows, columns = this.columns.indices) {
    const shape = this.filled?.shape;
    if (!shape?.cells.values || shape.numbers === true) return this;
    const offsets = Array.from(rows).flatMap((i) =>
      Array.from(columns, (k) => this.offsetOf(i, k)),
    );
    const wanted = [...(shape.numbers || []), ...offsets.filter((offset) => offset >= 0)];
    if (numbersOfCells(shape.cells, this.columns.size, this.rows.size, wanted))
      shape.numbers = wanted;
    return this;
  }

  /**
   * Shows one cell's number: in the cell if it fits, or else on a tag above it (−1) or below it
   * (1).
   * @type {(i: number, k: number, side?: number) => this}
   */
  read(i, k, side = -1) {
    const { scene, facts, filled, box } = this;
    const offset = this.offsetOf(i, k);
    if (!filled || offset < 0) return this;
    this.write([i], [k]);
    const { cells, numbers = true } = filled.shape;
    const plan = numbersOfCells(cells, this.columns.size, this.rows.size, numbers);
    if (plan?.texts.has(offset)) return this;
    if (plan && numbers === true) {
      // A full table leaves its zeros blank, but the cell that is being read must say something.
      scene.text("0", this.middle(i, k), { size: plan.size / scene.em });
      return this;
    }
    const text = written(entry(facts, filled.table, i, k));
    const [x, y] = this.middle(i, k);
    const out = Math.max(this.rows.size / 2, 3.5) + 3 + (TAG_EM * scene.em) / 2;
    const inside = Math.abs(y + side * out - box.y - box.h / 2) < box.h / 2 - 0.4 * scene.em;
    // Past the edge it would meet a title or a name, so there it stands beside its cell.
    const aside = (this.columns.size + scene.tagWidth(text)) / 2 + 5;
    const towardsMiddle = x > box.x + box.w / 2 ? -1 : 1;
    if (inside) scene.tag(text, [x, y + side * out]);
    else if (box.w > 2 * aside) scene.tag(text, [x + towardsMiddle * aside, y]);
    else scene.tag(text, [x, y - side * out]);
    return this;
  }

  /** @type {(text: string, style?: Style, lift?: number) => this} */
  title(text, style, lift = 0) {
    const { x, y, w } = this.box;
    this.scene.title(text, [x + w / 2, y - lift], { room: w + 2 * this.scene.em, ...style });
    return this;
  }

  /** Names the rows. Those that are marked are named even where the others have no room. */
  /** @param {Map<number, string>} marked  tones, by row */
  nameRows(marked = new Map(), group = "rows") {
    const { scene, facts, rows, box } = this;
    const pitch = 0.8 * scene.em;
    const style = {
      size: NAME_SIZE,
      align: /** @type {const} */ ("right"),
      room: gutterOf(scene, facts) - 4,
    };
    for (const [i, y, tone] of spacedNames(rows, marked, pitch, namesAll(facts))) {
      const key = `${group} ${i}`;
      scene.text(rowName(facts.run, i), [box.x - 5, y], {
        ...style,
        key,
        tone: tone ?? "K",
        bold: Boolean(tone),
      });
    }
    return this;
  }

  /** @param {Map<number, string>} marked */
  nameColumns(marked = new Map()) {
    const { scene, columns, box } = this;
    const digits = `${columns.indices[columns.indices.length - 1]}`.length;
    // The painter never sets type smaller than EASY_TYPE, so in a small scene names need more room.
    const size = Math.max(NAME_SIZE * scene.em, EASY_TYPE);
    const pitch = (NAME_GAP + DIGIT_WIDTH * digits) * size;
    for (const [k, x, tone] of spacedNames(columns, marked, pitch, this.facts.everyNumber)) {
      scene.text(`${k}`, [x, scene.lineBelow(box)], {
        size: NAME_SIZE,
        tone: tone ?? "K",
        bold: Boolean(tone),
      });
    }
    return this;
  }

  /** @type {(i: number, k: number) => Box} */
  cell(i, k) {
    const { rows, columns } = this;
    return { x: startOf(columns, k), y: startOf(rows, i), w: columns.size, h: rows.size };
  }

  /** @type {(i: number, k: number) => Point} */
  middle(i, k) {
    return [middleOf(this.columns, k), middleOf(this.rows, i)];
  }

  /** Outlines one cell. The outline is large enough to be seen, however small the cell is. */
  /** @type {(i: number, k: number, style?: Style) => void} */
  ring(i, k, style) {
    const { x, y, w, h } = this.cell(i, k);
    const [across, down] = [w, h].map((size) => Math.max(7 - size, 0));
    const box = { x: x - across / 2, y: y - down / 2, w: w + across, h: h + down };
    this.scene.box(box, { width: 2.5, ...style });
  }

  /** @type {(i: number, style?: Style) => void} */
  outlineRow(i, style) {
    const { x, w } = this.box;
    this.scene.box(
      { x, w, y: startOf(this.rows, i), h: this.rows.size },
      { width: this.rows.size > 5 ? 2 : 1, ...style },
    );
  }

  /** @type {(indices: ArrayLike<number>, style?: Style) => void} */
  outlineColumns(indices, style) {
    const { y, h } = this.box;
    for (const [x, w] of runsOf(this.columns, indices))
      this.scene.box({ x, y, w, h }, { width: w > 5 ? 2 : 1, ...style });
  }

  /** @type {(indices: ArrayLike<number>, style?: Style) => void} */
  outlineBlock(indices, style) {
    const down = runsOf(this.rows, indices);
    const across = runsOf(this.columns, indices);
    if (down.length > (this.rows.size < 2 ? 1 : MOST_RUNS)) return;
    for (const [y, h] of down) {
      for (const [x, w] of across) this.scene.box({ x, y, w, h }, { width: 2, ...style });
    }
  }

  /** Let the pointer and the arrow keys reach every cell. */
  /** @type {(zone: string, label: string, start: number[], more?: Partial<Region>) => void} */
  listen(zone, label, start, more) {
    const { rows, columns, box } = this;
    /** @type {(axis: Axis, index: number, cells: number) => number} */
    const next = (axis, index, cells) =>
      Number.isNaN(startOf(axis, index)) ? axis.indices[0] : indexBeside(axis, index, cells);
    if (!box.w || !box.h) return;
    this.scene.regions.push({
      name: zone,
      label,
      box,
      cell: Math.min(rows.size, columns.size),
      point: (x, y) => ({ pointer: { zone, i: indexAt(rows, y), k: indexAt(columns, x) } }),
      move: (across, down) => ({
        pointer: { zone, i: next(rows, start[0], down), k: next(columns, start[1], across) },
      }),
      ...more,
    });
  }
}

/**
 * Whether to name every row. Labels are always worth showing, but bare indices would only add
 * digits.
 * @param {Facts} facts
 */
const namesAll = ({ everyNumber, run }) => everyNumber || Boolean(run.recording.labels);

/**
 * The indices to name along an axis, with their places and tones, at least `pitch` apart. Without
 * `all`, unmarked ones are named only as the few ticks of a long axis.
 * @type {(axis: Axis, marked: Map<number, string>, pitch: number, all: boolean) => [number, number, string?][]}
 */
function spacedNames(axis, marked, pitch, all) {
  /** @type {[number, number, string?][]} */
  const names = [];
  const isFree = (/** @type {number} */ place) =>
    names.every(([, other]) => Math.abs(place - other) > pitch - 0.5);
  for (const [index, tone] of marked) {
    let place = middleOf(axis, index);
    const [, neighbour] = names.find(([, other]) => Math.abs(place - other) < pitch) ?? [];
    if (neighbour !== undefined) {
      const goesBefore = place < neighbour && neighbour - pitch > extentOf(axis)[0];
      place = goesBefore ? neighbour - pitch : neighbour + pitch;
    }
    if (Number.isFinite(place) && isFree(place)) names.push([index, place, tone]);
  }
  if (!all && axis.size >= pitch) return names;
  const plain = namedIndices(axis, pitch).filter(
    ([index, place]) => !marked.has(index) && isFree(place),
  );
  return [...names, ...plain];
}

/** The tones of the pair's two rows. @type {(pair: number[]) => Map<number, string>} */
export const pairTones = ([i1, i2]) =>
  new Map([
    [i1, "i1"],
    [i2, "i2"],
  ]);

/** Draws a key to the colours, with its right end at this point. */
/** @type {(scene: Scene, facts: Facts, end: Point, scale: Scale, key?: string) => void} */
export function drawColourKey(scene, { run }, [x, y], scale, key = "colour key") {
  const { em } = scene;
  const high = written(scale.limit, 2);
  const low = written(-scale.limit, 2);
  const right = x - (0.3 + 0.42 * high.length) * em;
  /** @type {Table} */
  const ramp = { key: "ramp", at: (_, k) => scale.limit * (k / 4 - 1) * Math.abs(k / 4 - 1) };
  const shades = upTo(9);
  const cells = run.cells(ramp, [0], shades, scale);
  scene.grid(
    cells,
    evenAxis([0], y - 0.25 * em, 0.5 * em),
    evenAxis(shades, right - 3 * em, 3 * em),
    { key, numbers: false },
  );
  scene.text(low, [right - 3.2 * em, y], { size: NAME_SIZE, align: "right", tone: "K" });
  scene.text(high, [x, y], { size: NAME_SIZE, align: "right", tone: "K" });
}

/** @type {(grid: Grid, title: string) => string} */
function zoomedTitle({ scene, facts, box }, title) {
  const { length } = facts.rows;
  const inFull = `${title}: ${length} of ${facts.run.r} rows`;
  return 0.4 * scene.em * inFull.length < box.w ? inFull : `${facts.symbol}: ${length} rows`;
}

/** Σ or the residual, with its title and colour key. */
/** @type {(grid: Grid, table: Table, title: string, lift?: number) => Grid} */
export function drawCovariance(grid, table, title, lift = 0) {
  const { scene, facts, box } = grid;
  const scale = facts.scales.covariance;
  grid.fill("matrix", table, scale, {
    follows: facts.state.view === "cones" ? "left" : "overview",
  });
  const heading = facts.zoomed ? zoomedTitle(grid, title) : title;
  const keyed = box.w > (0.5 * heading.length + 8) * scene.em;
  const top = box.y - lift;
  scene.title(heading, [box.x, top], { align: "left", room: box.w });
  if (keyed) drawColourKey(scene, facts, [box.x + box.w, scene.lineAbove(top)], scale);
  return grid;
}

/** While only some rows show: the whole matrix, with those rows ticked. */
/** @type {(scene: Scene, facts: Facts, table: Table, box: Box, start: number[]) => Grid} */
export function drawOverview(scene, facts, table, box, start) {
  const { run, rows, alongside } = facts;
  const ticks = 6; // pixels, to the left
  const side = Math.min(box.w - ticks, box.h);
  const x = box.x + ticks;
  const { y } = box;
  const { rank } = alongside[0].run;
  const order = facts.rank && run.everyRow.map((i) => rank[i] ?? i);
  const [down, across] = [y, x].map((from) => evenAxis(run.everyRow, from, side, order));
  const whole = new Grid(scene, facts, down, across);
  whole.fill("overview", table, facts.scales.covariance, { follows: "matrix", numbers: false });
  for (const [top, h] of runsOf(whole.rows, rows))
    scene.box({ x: box.x, y: top, w: 4, h: Math.max(h, 1) }, { fill: 1 });
  scene.text(`all ${run.r}`, [x + side / 2, y + side + 0.65 * scene.em], {
    size: NAME_SIZE,
    tone: "K",
  });
  whole.listen("overview", "The whole matrix", start, {
    covariance: true,
    choose: () => ({ zoom: false }),
  });
  return whole;
}
