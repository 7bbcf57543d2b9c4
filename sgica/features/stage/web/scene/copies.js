// The tables of step 2: the columns in L, their copies, and the column ã that they give.

import { evenAxis } from "../../../../drawing/web/axis.js";
import { counted, ratioTable, written } from "../recording/arithmetic.js";
import { flawsOf } from "../recording/flaws.js";
import { centreOf, isRoomy } from "./layout.js";
import { Grid, sourceTone } from "./matrices.js";

/** @import { Scale } from "../../../../drawing/web/cells.js" */
/** @import { Facts } from "../recording/facts.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Box } from "./geometry.js" */
/** @import { Scene, Style } from "./scene.js" */

/** What is being explained: a row, and perhaps one column of L. @typedef {{row: number, k: number | null}} Focus */

const WIDEST_COPY = 4.4; // em
const TITLE_AND_KEY_EM = 8.5;
// At most this many cells are crossed out one by one. More are painted over as one picture.
const MOST_CROSSED = 400;
// A cell has room for a cross if its side is this many pixels.
const LEAST_CROSSED = 11;
const MATCH_SIGNS = { exact: "=", close: "≈", wrong: "≠" };

/**
 * The colour scale for the copies and ã. It is chosen so that ã has the colours that t · ã has in
 * A.
 * @param {Facts} facts @returns {Scale}
 */
export function ratioScale({ guide, scales }) {
  const { attempt, run } = guide;
  const variance = run.residual(attempt.first).at(attempt.i1, attempt.i1);
  const typical = Math.sqrt(Math.abs(variance) || scales.covariance.limit);
  return { ...scales.mixing, limit: scales.mixing.limit / Math.abs(attempt.scale ?? typical) };
}

/** The columns of L, from the left of a box. As L grows, they fill it and then get thinner. */
/** @type {(scene: Scene, facts: Facts, box: Box) => Grid} */
export function gridOfL(scene, facts, box) {
  const L = [...facts.choice.L];
  const most = Math.max(L.length, ...facts.guides.map(({ choice }) => choice.L.length));
  const width = L.length * Math.min(WIDEST_COPY * scene.em, box.w / most);
  return Grid.within(scene, facts, box).beside(L, box.x, width, facts.rank);
}

/** One column, filling a box. @type {(scene: Scene, facts: Facts, box: Box) => Grid} */
export const gridOfColumn = (scene, facts, box) =>
  Grid.within(scene, facts, box).beside([0], box.x, box.w);

/** @type {(focus: Focus) => Map<number, string>} */
const columnInFocus = ({ k }) => new Map(k === null ? [] : [[k, "ink"]]);

/** Draws the columns in L, lifted out of the matrix. */
/** @type {(lifted: Grid, focus: Focus, style: Style) => Grid} */
export function drawLifted(lifted, focus, style) {
  const { scene, facts, box } = lifted;
  lifted.fill("lifted", facts.matrix, facts.scales.covariance, style);
  scene.box(box, { key: "outline of L", tone: "L", width: 2 });
  lifted.nameColumns(columnInFocus(focus));
  lifted.listen("lifted", "The columns in L", [focus.row, focus.k ?? lifted.columns.indices[0]]);
  return lifted;
}

/** Each column in L is the source's column times a number. This writes those numbers above them. */
/** @type {(lifted: Grid, k: number | null) => void} */
export function drawMultipliers(lifted, k) {
  const { scene, facts, box } = lifted;
  const { j, values } = /** @type {NonNullable<Facts["trueColumn"]>} */ (facts.trueColumn);
  const above = evenAxis([0], box.y - 1.6 * scene.em, 1.3 * scene.em);
  const factors = new Grid(scene, facts, above, lifted.columns);
  /** @type {Table} */
  const table = { key: `weights of ${j}`, at: (_, index) => values[index] };
  factors.fill("factors", table, facts.scales.mixing).write([0]);
  if (k !== null) factors.ring(0, k);
  const [, y] = centreOf(factors.box);
  const style = { align: /** @type {const} */ ("left"), tone: sourceTone(j) };
  if (isRoomy(scene)) scene.text("← multiple", [box.x + box.w + 5, y], style);
}

/** @type {(copies: Grid, focus: Focus, style?: Style) => Grid} */
export function drawCopies(copies, focus, style) {
  const { facts } = copies;
  const { row, k } = focus;
  copies.fill("copies", ratioTable(facts), ratioScale(facts), style).write([row]);
  copies.nameColumns(columnInFocus(focus));
  copies.outlineRow(facts.attempt.i1, { key: "divisors", tone: "i1", width: 1 });
  copies.listen("copies", "The copies", [row, k ?? copies.columns.indices[0]], {
    choose: ({ pointer }) => ({ row: pointer?.i ?? null }),
  });
  return copies;
}

/** @param {Facts} facts */
export const copiesTitle = ({ choice }) => counted(choice.L.length, "copy", "copies");

/** @type {(copies: Grid, counts: number[]) => boolean} */
function canCrossOut({ facts, rows, columns }, counts) {
  const count = facts.rows.reduce((sum, i) => sum + counts[i], 0);
  return count <= MOST_CROSSED && Math.min(rows.size, columns.size) >= LEAST_CROSSED;
}

/** The copies' title and, where there is room, what their crosses mean. @type {(copies: Grid, room: number) => void} */
export function nameCopies(copies, room) {
  const { scene, facts, box } = copies;
  const { em } = scene;
  const flaws = flawsOf(facts);
  scene.title(copiesTitle(facts), [box.x, box.y], { tone: "L", align: "left", room });
  if (!flaws?.counts.some(Boolean) || room < TITLE_AND_KEY_EM * em) return;
  const x = box.x + Math.max(box.w, TITLE_AND_KEY_EM * em);
  const sign = canCrossOut(copies, flaws.counts) ? "✕" : "■";
  scene.text(`${sign} ${flaws.word}`, [x, scene.lineAbove(box.y)], {
    bold: true,
    tone: "bad",
    align: "right",
  });
}

/** A mark on each copy that is off. One that shows its number is framed, and any other crossed out. */
/** @type {(copies: Grid, row: number) => void} */
export function markFlaws(copies, row) {
  const { scene, facts, rows, columns } = copies;
  const flaws = flawsOf(facts);
  if (!flaws) return;
  if (!canCrossOut(copies, flaws.counts)) {
    const { bad } = facts.run.recording.fills;
    /** @type {Table} */
    const table = { key: `${flaws.word} in ${facts.index}`, at: (i, k) => +flaws.has(i, k) };
    const colours = [0, 255].map((opacity) => [...bad, opacity]);
    scene.grid(copies.cellsOf(table, colours), rows, columns, { key: "flaws", numbers: false });
    return;
  }
  for (const i of facts.rows) {
    for (const k of Array.from(columns.indices).filter((index) => flaws.has(i, index))) {
      const numbered = facts.everyNumber || i === row;
      drawFlaw(scene, copies.cell(i, k), `flaw ${i} ${k}`, !numbered);
    }
  }
}

/** @type {(scene: Scene, cell: Box, key: string, crossed: boolean) => void} */
export function drawFlaw(scene, { x, y, w, h }, key, crossed) {
  const frame = { x: x + 1.5, y: y + 1.5, w: w - 3, h: h - 3 };
  if (!crossed) return scene.box({ x, y, w, h }, { key, tone: "bad", width: 2.5 });
  scene.box(frame, { key: `${key} veil`, tone: "page", fill: 0.6 });
  scene.box(frame, { key, tone: "bad", width: 1.2 });
  const radius = Math.min(w, h, 1.4 * scene.em) / 4;
  scene.mark("cross", centreOf(frame), radius, { key: `${key} cross`, tone: "bad", width: 2 });
}

/** Draws ã. If the copies are on show, it moves in from their place. */
/** @type {(grid: Grid, row: number, copies?: Grid) => Grid} */
export function drawDirection(grid, row, copies) {
  const { facts } = grid;
  const direction = /** @type {Float64Array} */ (facts.direction);
  const from = copies && {
    columns: { ...grid.columns, starts: Float64Array.of(copies.box.x), size: copies.box.w },
    alpha: 0,
  };
  /** @type {Table} */
  const table = { key: `direction ${facts.index}`, at: (i) => direction[i] };
  return readColumn(grid.fill("direction", table, ratioScale(facts), { from }).title("ã"), row);
}

/** Draws ã times the solver's scale, or times the one that the visitor drags. */
/** @type {(grid: Grid, row: number, scale: number, unscaled: Grid) => Grid} */
export function drawScaled(grid, row, scale, unscaled) {
  const { facts } = grid;
  const direction = /** @type {Float64Array} */ (facts.direction);
  /** @type {Table} */
  const table = { key: `column ${facts.index} at ${scale}`, at: (i) => scale * direction[i] };
  grid.fill("column", table, facts.scales.mixing, { from: { columns: unscaled.columns } });
  return readColumn(grid.title(facts.state.stretch === null ? "â" : "t ã"), row);
}

/** The source's column of A, times this sign. @type {(grid: Grid, row: number, sign: number) => Grid} */
export function drawTrueColumn(grid, row, sign) {
  const { scene, facts, box } = grid;
  const { j, values } = /** @type {NonNullable<Facts["trueColumn"]>} */ (facts.trueColumn);
  /** @type {Table} */
  const table = { key: `source ${j} ${sign}`, at: (i) => sign * values[i] };
  grid.fill("true column", table, facts.scales.mixing);
  const room = Math.min(box.w + 2.5 * scene.em, 2 * (scene.width - box.x) - box.w);
  grid.title(`${sign < 0 ? "−" : ""}source ${j}`, { tone: sourceTone(j), room });
  return readColumn(grid, row);
}

/** @type {(grid: Grid, row: number) => Grid} */
function readColumn(grid, row) {
  grid.write(grid.rows.indices).read(row, 0).ring(row, 0, { width: 2 });
  return grid;
}

/** Writes the sign that leads from one table to the next, level with a row. */
/** @type {(text: string, from: Grid, to: Grid, row: number, style?: Style) => void} */
export function drawOperator(text, from, to, row, style) {
  const { scene, box } = to;
  const left = from.box.x + from.box.w;
  const [, level] = to.middle(row, to.columns.indices[0]);
  const y = Number.isFinite(level) ? level : centreOf(box)[1];
  scene.text(text, [(left + box.x) / 2, y], { bold: true, room: box.x - left - 4, ...style });
}

/** An arrow along a row, from the copies to their one value. Its name stands over its head. */
/** @type {(text: string, from: Grid, to: Grid, row: number) => void} */
export function drawRowArrow(text, from, to, row) {
  const { scene, box } = to;
  const [, y] = to.middle(row, 0);
  const tail = from.box.x + from.box.w + 4;
  scene.line([tail, y], [box.x - 3, y], { key: "row arrow", width: 1.5, arrow: true });
  scene.text(text, [box.x - 8, y - 0.8 * scene.em], { bold: true, align: "right" });
}

/** Python's judgement of â against the true column. @type {(scaled: Grid, truth: Grid, row: number) => void} */
export function drawMatch(scaled, truth, row) {
  const { attempt, state } = scaled.facts;
  if (!attempt.match || state.stretch !== null) return;
  const tone = attempt.match === "wrong" ? "bad" : "good";
  drawOperator(MATCH_SIGNS[attempt.match], scaled, truth, row, { tone, size: 1.5 });
}

/** @param {number} scale */
export const timesText = (scale) => `× ${written(scale)}`;
