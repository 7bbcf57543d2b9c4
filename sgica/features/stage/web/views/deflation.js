// Deflation: residual − ââᵀ = what is left, and the test that decides whether it stays so.

import { subtractionText } from "../recording/arithmetic.js";
import { drawTest } from "../scene/column_test.js";
import { drawEstimate } from "../scene/estimate.js";
import { least } from "../scene/geometry.js";
import { drawCovariance, drawOverview, Grid, gutterOf } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Point } from "../scene/geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

const MOST_RINGED = 300; // entries left in the block

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawDeflationView(scene, facts) {
  const { run, state, attempt, between } = facts;
  const { covariance } = run.recording.scales;
  const { tables, titles, column } = between ? changeBetweenAttempts(facts) : subtractionOf(facts);
  const places = deflationLayout(scene, facts);
  const grids = places.corners.map((corner) => Grid.square(scene, facts, corner, places.side));
  const [before, removed, after] = grids;
  const left = between ? null : leftInBlock(facts, tables);
  const { i, k } =
    state.pointer && state.pointer.zone !== "estimate"
      ? state.pointer
      : tellingEntry(facts, tables, left);
  const ended = !between && facts.step === attempt.last;
  const rejected = ended && attempt.outcome === "rejected";

  drawCovariance(before, tables[0], titles[0])
    .nameRows(new Map([[i, "ink"]]))
    .nameColumns(new Map([[k, "ink"]]));
  const home = { rows: before.rows, columns: before.columns };
  removed
    .fill("removed", tables[1], covariance, { from: home })
    .title(titles[1], {}, column ? Math.min(places.edge, 1.5 * scene.em) : 0);
  after.fill("left", tables[2], covariance, {
    from: { cells: before.cellsOf(tables[0], covariance), alpha: 0.3 },
  });
  after.title(rejected ? "What would be left" : titles[2]);
  for (const [sign, place] of places.signs.entries()) scene.text("−="[sign], place, { size: 1.6 });
  if (column) drawFactors(removed, column, places.edge, i, k);
  if (left) {
    for (const grid of grids) grid.outlineBlock(attempt.support, { tone: "L", width: 1.5 });
    if (run.paper) drawDebris(after, left);
    drawTest(scene, facts, places.test, ended);
  }
  const labels = ["The residual", "What is subtracted", "What is left"];
  for (const [place, grid] of grids.entries()) {
    grid.ring(i, k, { width: 2 });
    grid.listen(place ? `term ${place}` : "matrix", labels[place], [i, k], {
      covariance: !place && !facts.zoomed,
    });
  }
  if (facts.zoomed)
    drawOverview(scene, facts, tables[0], places.overview, places.overviewSide, [i, k]);
  drawEstimate(
    scene,
    facts,
    places.estimate,
    column && ended && !rejected
      ? removed.beside([0], removed.box.x - places.edge, places.edge - 2)
      : null,
  );

  scene.lead = between
    ? "Each column of Â takes its block out."
    : "Take the block ââᵀ out, and count what is left of it.";
  scene.readout = subtractionText(facts, tables, column, i, k);
}

/** @param {Facts} facts */
function subtractionOf(facts) {
  const { matrix, index, attempt } = facts;
  const column = /** @type {Float64Array} */ (facts.direction).map(
    (value) => value * (attempt.scale ?? 0),
  );
  /** @type {Table[]} */
  const tables = [
    matrix,
    { key: `block of attempt ${index}`, at: (i, k) => column[i] * column[k] },
    { key: `after attempt ${index}`, at: (i, k) => matrix.at(i, k) - column[i] * column[k] },
  ];
  return { tables, titles: [facts.title, "ââᵀ", "What is left"], column };
}

/** A step that revises Â shows its change. Any other shows the whole run so far. @param {Facts} facts */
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

/** The block's entries above the diagonal that are not zero afterwards, and whether each was before. */
/** @type {(facts: Facts, tables: Table[]) => {i: number, k: number, fresh: boolean}[]} */
function leftInBlock({ run, attempt, index }, [before, , after]) {
  return run.remember(`left ${index}`, attempt.support.length ** 2, () => {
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

/** Until one is pointed at: the pair's own entry, or the largest that a failed column leaves. */
/** @type {(facts: Facts, tables: Table[], left: {i: number, k: number}[] | null) => {i: number, k: number}} */
function tellingEntry({ attempt, run, truth }, tables, left) {
  const failed = attempt?.outcome === "rejected" || (truth && attempt?.outcome === "wrong");
  const worst = failed && left && least(left, ({ i, k }) => -Math.abs(tables[2].at(i, k)));
  return (
    worst || (attempt ? { i: attempt.i1, k: attempt.i2 } : { i: 0, k: Math.min(1, run.r - 1) })
  );
}

/** @param {Scene} scene @param {Facts} facts */
function deflationLayout(scene, facts) {
  const { width, height, em, wide } = scene;
  const gutter = gutterOf(scene, facts);
  const edge = width > 40 * em ? 1.9 * em : 0.8 * em;
  const top = 1.7 * em + (width > 40 * em ? 1.5 * em : edge);
  const test = 4.9 * em;
  const overviewSide = 3.8 * em;
  if (wide) {
    const { places, sources, truth } = facts.run.recording;
    const estimate = Math.min(
      (places + (truth ? sources.length : 0)) * 1.7 * em + em,
      0.17 * width,
    );
    const rest = gutter + edge + estimate + 6.4 * em;
    const side = Math.min((width - rest) / 3, height - top - test - 1.4 * em);
    const [x, y] = [
      gutter + (width - rest - 3 * side) / 2,
      top + (height - top - test - 1.4 * em - side) / 2,
    ];
    const lefts = [x, x + side + 2.2 * em + edge, x + 2 * side + 4.4 * em + edge];
    const below = y + side + 1.4 * em;
    return {
      ...{ side, edge, overviewSide },
      corners: lefts.map((left) => /** @type {Point} */ ([left, y])),
      signs: /** @type {Point[]} */ ([
        [x + side + 1.1 * em, y + side / 2],
        [lefts[2] - 1.1 * em, y + side / 2],
      ]),
      estimate: { x: lefts[2] + side + 1.6 * em, y, w: estimate, h: side },
      test: { x: x + 0.55 * side, y: below, w: lefts[2] + side - x - 0.55 * side, h: test },
      overview: /** @type {Point} */ ([x + 6, below]),
    };
  }
  const side = Math.min(
    (width - gutter - edge - 1.6 * em) / 2,
    (height - top - test - 4.6 * em) / 2,
  );
  const x = gutter + (width - gutter - edge - 1.6 * em - 2 * side) / 2;
  const y = top + (height - top - test - 4.6 * em - 2 * side) / 2;
  const [right, lower] = [x + side + 1.3 * em + edge, y + side + 3.2 * em];
  const inset = facts.zoomed ? overviewSide + 1.4 * em : 0;
  return {
    ...{ side, edge, overviewSide },
    corners: /** @type {Point[]} */ ([
      [x, y],
      [right, y],
      [x, lower],
    ]),
    signs: /** @type {Point[]} */ ([
      [x + side + 0.65 * em, y + side / 2],
      [x - 0.7 * em, lower + side / 2],
    ]),
    estimate: { x: right, y: lower, w: side, h: side },
    test: { x: inset, y: lower + side + 1.4 * em, w: width - inset - 2, h: test },
    overview: /** @type {Point} */ ([7, lower + side + 1.4 * em]),
  };
}

/** â down the left edge of ââᵀ and along its top, as in a multiplication table. */
/** @type {(block: Grid, column: Float64Array, edge: number, i: number, k: number) => void} */
function drawFactors(block, column, edge, i, k) {
  const { scene, facts, box } = block;
  const { mixing } = facts.run.recording.scales;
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
  down.ring(i, 0, { width: 1.5 });
  across.ring(0, k, { width: 1.5 });
  scene.text("â", [box.x - edge / 2, box.y - thick / 2 - 1], { bold: true, size: 1 });
}

/** The entries that the test counts. @type {(after: Grid, left: {i: number, k: number, fresh: boolean}[]) => void} */
function drawDebris(after, left) {
  const { scene, facts, box } = after;
  const wrong = facts.truth && facts.attempt.outcome !== "accepted";
  const fresh = left.filter((cell) => cell.fresh).length;
  const note = `${left.length.toLocaleString("en")} ${wrong ? "left as debris" : "left in the block"}${fresh ? `, ${fresh} new` : ""}`;
  scene.text(note, [box.x + box.w / 2, box.y + box.h + 0.7 * scene.em], {
    tone: wrong ? "bad" : "L",
    bold: true,
    room: box.w,
  });
  if (left.length > MOST_RINGED) return;
  for (const { i, k } of left) {
    // Of an entry and its mirror image, the one that is drawn above the diagonal.
    const [row, column] = after.cell(i, i).y < after.cell(k, k).y ? [i, k] : [k, i];
    const { x, y, w, h } = after.cell(row, column);
    const inset = Math.min(1.5, w / 8);
    scene.box(
      { x: x + inset, y: y + inset, w: w - 2 * inset, h: h - 2 * inset },
      { tone: wrong ? "bad" : "L", width: w > 12 ? 2 : 1 },
    );
  }
}
