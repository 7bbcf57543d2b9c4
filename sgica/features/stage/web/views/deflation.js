// Deflation: residual − ââᵀ = what is left, and the test that decides whether it stays so.

import { counted, entry, subtractionText, written } from "../recording/arithmetic.js";
import { drawTest } from "../scene/column_test.js";
import { drawEstimate, WIDEST_COLUMN } from "../scene/estimate.js";
import { least } from "../scene/geometry.js";
import {
  centreOf,
  cutAcross,
  cutDown,
  squareWithin,
  THE_REST,
  trimmed,
  underTitle,
} from "../scene/layout.js";
import { drawCovariance, drawOverview, Grid, gutterOf } from "../scene/matrices.js";
import { deflationLayout, TEST_EM, widthOfEstimate } from "./deflation_layout.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

/**
 * @typedef {object} Subtraction
 * @property {Table[]} tables  before, what is taken, and after
 * @property {string[]} titles
 * @property {Float64Array | null} column  â, if it is one block that is taken
 *
 * @typedef {{i: number, k: number, fresh: boolean}} Remnant  An entry that is not zero afterwards. A fresh one was before.
 */

const MOST_RINGED = 300; // entries left in the block

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawDeflationView(scene, facts) {
  const { attempt, between, scales } = facts;
  const { tables, titles, column } = subtractionOf(facts);
  const places = deflationLayout(scene, facts);
  const grids = places.terms.map((box) => Grid.within(scene, facts, box));
  const [before, removed, after] = grids;
  const { i, k } = entryInFocus(facts);
  const ended = !between && facts.step === attempt.last;
  const accepted = ended && attempt.outcome !== "rejected";

  drawCovariance(before, tables[0], titles[0]);
  before.nameRows(new Map([[i, "ink"]])).nameColumns(new Map([[k, "ink"]]));
  const home = { rows: before.rows, columns: before.columns };
  removed.fill("removed", tables[1], scales.covariance, { from: home });
  removed.title(titles[1], {}, column ? Math.min(places.edge, 1.5 * scene.em) : 0);
  const unchanged = { cells: before.cellsOf(tables[0], scales.covariance), alpha: 0.3 };
  after.fill("left", tables[2], scales.covariance, { from: unchanged }).title(titles[2]);
  for (const [sign, place] of places.signs.entries()) scene.text("−="[sign], place, { size: 1.6 });
  if (column) drawFactors(removed, column, places.edge, i, k);
  else if (!between) drawNoColumn(scene, removed.box);
  if (column) {
    for (const grid of [before, removed]) grid.outlineBlock(attempt.support, { width: 1.2 });
    drawRemnants(after);
    drawTest(scene, facts, places.test, ended);
  }
  const labels = ["The residual", "What is subtracted", "What is left"];
  for (const [place, grid] of grids.entries()) {
    grid.read(i, k, 1).ring(i, k, { width: 2 });
    grid.listen(place ? `term ${place}` : "matrix", labels[place], [i, k], {
      covariance: !place && !facts.zoomed,
    });
  }
  if (facts.zoomed) drawOverview(scene, facts, tables[0], places.overview, [i, k]);
  const origin = removed.beside([0], removed.box.x - places.edge, places.edge - 2);
  drawEstimate(scene, facts, places.estimate, accepted ? origin : null);

  scene.lead = between
    ? "Each column of Â takes its block out."
    : "Take the block ââᵀ out, and count what is left of it.";
  if (!between && facts.run.replaces("accept"))
    scene.lead = "Take the block ââᵀ out. Your accept judges what is left of it.";
  scene.readout = subtractionText(facts, tables, column, i, k);
}

/** What is left, and the test. @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawDeflationPanel(scene, facts, box) {
  if (facts.between) return drawOutcomePanel(scene, facts, box);
  const { em } = scene;
  const { tables, titles, column } = subtractionOf(facts);
  const { i, k } = entryInFocus(facts);
  // Where two runs share a phone, the test stands beside the matrix.
  const low = box.h < 20 * em;
  const [upper, test] = low
    ? cutAcross(box, [0.42 * box.w, THE_REST], 0.5 * em)
    : cutDown(box, [THE_REST, TEST_EM * em]);
  const after = drawLeftOver(scene, facts, upper, tables[2], titles[2], !low);
  const [place] = cutDown(test, [TEST_EM * em]);
  if (column) {
    drawRemnants(after);
    drawTest(scene, facts, place, facts.step === facts.attempt.last);
  } else drawNoColumn(scene, place);
  after.read(i, k, 1).ring(i, k, { width: 2 });
  after.listen("matrix", "What is left", [i, k]);
  scene.readout = subtractionText(facts, tables, column, i, k);
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawEstimatePanel(scene, facts, box) {
  const { places, sources, truth } = facts.run.recording;
  const area = underTitle(scene, box);
  const widest = (WIDEST_COLUMN * (places + (truth ? sources.length : 0)) + 1) * scene.em;
  drawEstimate(scene, facts, cutAcross(area, [Math.min(widest, area.w)])[0], null);
  scene.readout = `Â has ${counted(facts.run.estimateAt(facts.step).size, "column")} so far.`;
}

/** One of a pinned pair, between attempts or without any: the residual, and Â. */
/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawOutcomePanel(scene, facts, box) {
  const { run, state } = facts;
  // The steps of a run without attempts match none of the other's, so it shows its end.
  const step = facts.attempt ? facts.step : run.lastStep;
  const residual = run.residual(step);
  const title = step === run.lastStep ? "What is left at the end" : "What is left";
  const grid = drawLeftOver(scene, facts, box, residual, title, true, step);
  const { i, k } = state.pointer ?? { i: 0, k: Math.min(1, run.r - 1) };
  if (state.pointer) grid.read(i, k, 1).ring(i, k, { width: 2 });
  grid.listen("matrix", "What is left", [i, k], { covariance: !facts.zoomed });
  scene.readout = `Row ${run.nameOf(i)}, column ${run.nameOf(k)}: ${written(entry(facts, residual, i, k))} is left.`;
}

/** @type {(scene: Scene, facts: Facts, box: Box, table: Table, title: string, withEstimate: boolean, step?: number) => Grid} */
function drawLeftOver(scene, facts, box, table, title, withEstimate, step) {
  const gap = withEstimate ? 1.6 * scene.em : 0;
  const area = trimmed(underTitle(scene, box), { left: gutterOf(scene, facts) });
  const beside = withEstimate ? Math.min(widthOfEstimate(scene, facts), 0.4 * area.w) : 0;
  const { w: side } = squareWithin(trimmed(area, { right: beside + gap }));
  const [square, estimate] = cutAcross(cutDown(area, [side])[0], [side, beside], gap);
  const grid = Grid.within(scene, facts, square).fill("left", table, facts.scales.covariance);
  if (withEstimate) drawEstimate(scene, facts, estimate, null, step);
  return grid.title(title).nameRows();
}

/** @type {(scene: Scene, box: Box) => void} */
function drawNoColumn(scene, box) {
  scene.text("✗ no â", centreOf(box), { tone: "bad", bold: true, size: 1.2 });
}

/** @param {Facts} facts @returns {Subtraction} */
function subtractionOf(facts) {
  if (facts.between) return changeBetweenAttempts(facts);
  const { matrix, index, attempt, direction, title } = facts;
  if (!direction || !facts.knows("test")) {
    const tables = [matrix, { key: "nothing", at: () => 0 }, matrix];
    return { tables, titles: [title, "ââᵀ", "What is left"], column: null };
  }
  const column = direction.map((value) => value * (attempt.scale ?? 0));
  /** @type {Table[]} */
  const tables = [
    matrix,
    { key: `block of attempt ${index}`, at: (i, k) => column[i] * column[k] },
    { key: `after attempt ${index}`, at: (i, k) => matrix.at(i, k) - column[i] * column[k] },
  ];
  const rejected = facts.step === attempt.last && attempt.outcome === "rejected";
  return {
    tables,
    titles: [title, "ââᵀ", rejected ? "What would be left" : "What is left"],
    column,
  };
}

/** A step that revises Â shows its change. Any other shows the whole run so far. */
/** @param {Facts} facts @returns {Subtraction} */
function changeBetweenAttempts({ run, step, matrix }) {
  const { input, recording } = run;
  if (!recording.changes.some((change) => change.step === step)) {
    /** @type {Table} */
    const explained = {
      key: `explained in ${matrix.key}`,
      at: (i, k) => input.at(i, k) - matrix.at(i, k),
    };
    return {
      tables: [input, explained, matrix],
      titles: [recording.symbol, "ÂÂᵀ", "What is left"],
      column: null,
    };
  }
  const removed = run.removedAt(step);
  /** @type {Table} */
  const before = { key: `before step ${step}`, at: (i, k) => matrix.at(i, k) + removed.at(i, k) };
  return {
    tables: [before, removed, matrix],
    titles: ["Residual R", "The change in ÂÂᵀ", "What is left"],
    column: null,
  };
}

/** Those of the block, above the diagonal. @type {(facts: Facts) => Remnant[]} */
function remnantsOf(facts) {
  const { run, attempt, index } = facts;
  return run.remember(`left ${index}`, attempt.support.length ** 2, () => {
    const [before, , after] = subtractionOf(facts).tables;
    const left = [];
    for (const i of attempt.support) {
      for (const k of attempt.support) {
        if (i < k && run.counts(after.at(i, k), i, k))
          left.push({ i, k, fresh: !run.counts(before.at(i, k), i, k) });
      }
    }
    return left;
  });
}

/** Until one is pointed at: the pair's own entry, or the largest that the guide's failed column leaves. */
/** @type {(facts: Facts) => {i: number, k: number}} */
function entryInFocus(facts) {
  const { state, attempt, run, guide } = facts;
  if (state.pointer) return state.pointer;
  const outcome = !guide.between && guide.knows("test") && guide.attempt.outcome;
  if (outcome === "rejected" || (guide.truth && outcome === "wrong")) {
    const after = subtractionOf(guide).tables[2];
    const worst = least(remnantsOf(guide), ({ i, k }) => -Math.abs(after.at(i, k)));
    if (worst && worst.k < run.r) return worst;
  }
  return attempt ? { i: attempt.i1, k: attempt.i2 } : { i: 0, k: Math.min(1, run.r - 1) };
}

/** â down the left edge of ââᵀ and along its top, as in a multiplication table. */
/** @type {(block: Grid, column: Float64Array, edge: number, i: number, k: number) => void} */
function drawFactors(block, column, edge, i, k) {
  const { scene, facts, box } = block;
  const { mixing } = facts.scales;
  const key = `column ${facts.index} at ${facts.attempt.scale}`;
  const down = block
    .beside([0], box.x - edge, edge - 3)
    .fill("column", { key, at: (row) => column[row] }, mixing);
  const thick = Math.min(edge, 1.5 * scene.em);
  const across = new Grid(
    scene,
    facts,
    { indices: [0], starts: Float64Array.of(box.y - thick), size: thick - 3 },
    block.columns,
  );
  across.fill("row", { key: `${key}, turned`, at: (_, index) => column[index] }, mixing);
  down.write([i]).ring(i, 0, { width: 1.5 });
  across.write([0], [k]).ring(0, k, { width: 1.5 });
  scene.text("â", [box.x - edge / 2, box.y - thick / 2 - 1], { bold: true, size: 1 });
}

/** The block, and the entries in it that the paper's test counts. @param {Grid} after */
function drawRemnants(after) {
  const { scene, facts, box } = after;
  after.outlineBlock(facts.attempt.support, { width: 1.2 });
  if (!facts.run.paper) return;
  const left = remnantsOf(facts);
  const wrong = facts.truth && facts.attempt.outcome !== "accepted";
  const fresh = left.filter((cell) => cell.fresh).length;
  const note = `${left.length.toLocaleString("en")} ${wrong ? "left as debris" : "left in the block"}${fresh ? `, ${fresh} new` : ""}`;
  scene.text(note, [box.x + box.w / 2, scene.lineBelow(box)], {
    tone: wrong ? "bad" : "ink",
    bold: true,
    room: box.w,
  });
  if (left.length > MOST_RINGED) return;
  for (const { i, k } of left) {
    // Of an entry and its mirror image, the one that is drawn above the diagonal.
    const [row, column] = after.cell(i, i).y < after.cell(k, k).y ? [i, k] : [k, i];
    const { x, y, w, h } = after.cell(row, column);
    // A number may fill its cell, so then the outline keeps to the cell's edge.
    const inset = facts.everyNumber ? 0 : Math.min(1.5, w / 8);
    scene.box(
      { x: x + inset, y: y + inset, w: w - 2 * inset, h: h - 2 * inset },
      { tone: wrong ? "bad" : "ink", width: w > 12 ? 2 : 1 },
    );
  }
}
