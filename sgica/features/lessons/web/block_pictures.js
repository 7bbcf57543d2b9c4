// The tour's pictures of the problem, and of Σ as a sum of blocks.

import { evenAxis, partOfAxis } from "../../../drawing/web/axis.js";
import {
  counted,
  entry,
  entrySum,
  sharedSources,
  written,
} from "../../stage/web/recording/arithmetic.js";
import { Grid, sourceTone } from "../../stage/web/scene/matrices.js";
import { Board, rowsOfMixing } from "./board.js";
import { timesRotation } from "./turning.js";

/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Point } from "../../stage/web/scene/geometry.js" */
/** @import { TourPicture } from "./board.js" */

const BLOCKS_APART_EM = 2.5;
const SHUFFLE_STRIDE = 7; // it has no factor in common with r, so every row gets its own place

/** @type {TourPicture} */
export function wires(scene, facts) {
  const { em, width } = scene;
  const { run, state } = facts;
  const board = new Board(scene, facts);
  const { w } = board.mixing.box;
  const columns = Math.max(w, 7.5 * em);
  const span = Math.min(0.42 * width, 24 * em);
  const left = (width - span - columns - 3.2 * em) / 2 + 1.8 * em;
  board.mixing = board.mixing.beside(board.mixing.columns.indices, left + span + 2.2 * em, columns);
  const mixing = board.drawSources();
  const row = state.pointer?.i ?? facts.attempt.i2;
  /** @type {(i: number) => Point} */
  const sensor = (i) => [left + span, mixing.middle(i, 0)[1]];

  for (const [j, { rows, values }] of run.recording.sources.entries()) {
    const tone = sourceTone(j);
    /** @type {Point} */
    const source = [left, sensor(rows[rows.length >> 1])[1]];
    for (const [place, i] of rows.entries()) {
      const look = { tone, width: 1.5 * Math.abs(values[place]), alpha: i === row ? 1 : 0.4 };
      scene.line(source, sensor(i), { ...look, curved: true });
    }
    scene.mark("dot", source, 0.9 * em, { tone });
    scene.text(`source ${j}`, [left, source[1] + 1.7 * em], { tone, bold: true, size: 1 });
  }
  for (const i of run.everyRow)
    scene.mark("dot", sensor(i), 0.36 * em, { tone: i === row ? "ink" : "K" });
  scene.text("sensors", [left + span - 0.6 * em, scene.lineAbove(mixing.box.y)], {
    bold: true,
    size: 1,
  });
  mixing.outlineRow(row);
  const box = { ...mixing.box, x: left, w: span + 2.2 * em + columns };
  mixing.listen("mixing", "The matrix A. Each row is a sensor", [row, 0], { box });
  const terms = [...run.weights[row]].map(([j, weight]) => `(${written(weight)}) × source ${j}`);
  scene.readout = `Sensor ${row} = ${terms.join(" + ")}. Point at another.`;
}

/** @type {TourPicture} */
export function hidden(scene, facts) {
  const board = new Board(scene, facts);
  board.hideMixing();
  board.join("←");
  board.drawSigma("Σ = AAᵀ");
  const [i, k] = board.entryInHand();
  const value = written(entry(facts, facts.matrix, i, k));
  scene.readout = `Σ(${i}, ${k}) = ${value}: the average of sensor ${i}'s reading times sensor ${k}'s.`;
}

/** @type {TourPicture} */
export function rotated(scene, facts, { angle }) {
  const board = new Board(scene, facts);
  const rows = timesRotation(rowsOfMixing(facts), angle);
  const mixing = board.drawMixing(rows, angle ? `A, rotated ${angle}°` : "A", `turned ${angle}`);
  const zeros = rows.flat().filter((value) => Math.abs(value) < facts.run.roundOff).length;
  const { x, y, w, h } = mixing.box;
  scene.text(counted(zeros, "zero"), [x + w / 2, y + h + 0.8 * scene.em], {
    bold: true,
    size: 1.1,
  });
  board.join("→");
  board.drawSigma("The same Σ");
  const [i, k] = board.entryInHand();
  for (const row of [i, k]) mixing.outlineRow(row);
  const factors = rows[i].map((value, j) => [value, rows[k][j]].map((each) => +each.toFixed(2)));
  const products = factors.map(([first, second]) => `(${written(first)})(${written(second)})`);
  const sum = rows[i].reduce((total, value, j) => total + value * rows[k][j], 0);
  scene.readout = `Σ(${i}, ${k}) = ${products.join(" + ")} ${angle ? "≈" : "="} ${written(+sum.toFixed(6))}.`;
}

/** @type {(facts: Facts, j: number) => import("../../stage/web/recording/run.js").Table} */
const timesTable = ({ run }, j) => ({
  key: `block ${j}`,
  at: (i, k) => (run.weights[i].get(j) ?? 0) * (run.weights[k].get(j) ?? 0),
});

/** Each block stays level with its rows of A. A narrow screen has two lanes for them. */
/** @type {TourPicture} */
export function apart(scene, facts) {
  const { em, wide } = scene;
  const { run, state } = facts;
  const { sources, scales } = run.recording;
  const board = new Board(scene, facts);
  const { sigma } = board;
  const cell = sigma.columns.size;
  const sides = sources.map(({ rows }) => rows.length * cell);
  const inOneRow = sides.reduce((sum, side) => sum + side + BLOCKS_APART_EM * em, 0);
  const excess = inOneRow - BLOCKS_APART_EM * em - sigma.box.w;
  // The blocks stand side by side if there is room, and otherwise zigzag.
  const mostShift = board.mixing.box.x - 2 * em;
  const fitInOneRow = wide && excess <= mostShift + scene.width - sigma.box.x - sigma.box.w;
  const gap = fitInOneRow ? BLOCKS_APART_EM * em : 0.9 * cell;
  const shift = fitInOneRow ? Math.min(excess / 2, mostShift) : 0;
  const { columns, box } = board.mixing;
  board.mixing = sigma.beside(columns.indices, box.x - shift, box.w);
  const mixing = board.drawSources();

  const { i1, i2, source } = facts.attempt;
  const { zone, i, k } = state.pointer ?? { zone: `block ${source}`, i: i1, k: i2 };
  for (const [j, { rows }] of sources.entries()) {
    const before = sides.slice(0, fitInOneRow ? j : j % 2);
    const x = before.reduce((sum, side) => sum + side + gap, sigma.box.x - shift);
    const name = `block ${j}`;
    const tone = sourceTone(j);
    const table = timesTable(facts, j);
    const block = new Grid(scene, facts, partOfAxis(sigma.rows, rows), evenAxis(rows, x, sides[j]));
    const from = { columns: evenAxis(rows, mixing.cell(0, j).x, mixing.columns.size) };
    scene.grid(block.cellsOf(table, scales.covariance), block.rows, block.columns, {
      key: name,
      from,
    });
    scene.box(block.box, { key: `outline ${j}`, tone, width: 3 });
    block.title(`source ${j}`, { tone }).nameColumns();
    block.listen(name, `The block of source ${j}`, zone === name ? [i, k] : [rows[0], rows[0]]);
    if (zone !== name) continue;
    block.ring(i, k);
    for (const row of [i, k]) mixing.ring(row, j);
    const [first, second] = [i, k].map((row) => written(run.weights[row].get(j) ?? 0));
    scene.readout = `Source ${j}, row ${i} times row ${k}: (${first})(${second}) = ${written(table.at(i, k))}.`;
  }
}

/** @type {TourPicture} */
export function together(scene, facts) {
  const board = new Board(scene, facts);
  const { sigma } = board;
  const { sources, scales } = facts.run.recording;
  const mixing = board.drawSources();
  // The blocks slide into their places, and melt into the sum.
  for (const [j, { rows }] of sources.entries()) {
    const [down, across] = [sigma.rows, sigma.columns].map((axis) => partOfAxis(axis, rows));
    const cells = facts.run.cells(timesTable(facts, j), rows, rows, scales.covariance);
    scene.grid(cells, down, across, { key: `block ${j}`, alpha: 0 });
  }
  board.drawSigma("Σ");
  board.outlineBlocks();
  const last = [...sources[0].rows].slice(-2); // which the next block reaches too
  const [i, k] = board.entryInHand(last);
  for (const { j } of sharedSources(facts, i, k)) for (const row of [i, k]) mixing.ring(row, j);
  /** @type {(cell: number[], name: string, tone: string, place: number[]) => void} */
  const callOut = (cell, name, tone, place) => {
    const [x, y] = sigma.middle(place[0], place[1]);
    const target = sigma.cell(cell[0], cell[1]);
    const side = x > target.x ? 1 : -1;
    const tip = /** @type {Point} */ ([
      target.x + (side > 0 ? target.w : 0),
      target.y + target.h / 2,
    ]);
    scene.line([x, y + 0.6 * scene.em], tip, { tone, width: 2.5, arrow: true });
    scene.text(name, [x, y], { tone, bold: true, size: 1.1, halo: true });
  };
  callOut(last, "contaminated", "bad", [1, 9]);
  callOut([board.pair[0], 3], "clean", "good", [6, 1]);
  scene.readout = entrySum(facts, facts.matrix, "Σ", i, k);
}

/** @type {TourPicture} */
export function shuffled(scene, facts) {
  const { everyRow, r } = facts.run;
  facts.rank = Uint16Array.from(everyRow, (i) => (i * SHUFFLE_STRIDE) % r);
  const board = new Board(scene, facts);
  board.hideMixing();
  board.drawSigma("Σ, in another order");
  const [i, k] = board.entryInHand();
  scene.readout = `Σ(${i}, ${k}) is still ${written(entry(facts, facts.matrix, i, k))}. It has only moved.`;
}
