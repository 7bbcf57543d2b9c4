// Deflation: residual − ââᵀ = what is left, and the test that decides whether it stays so.

import { partOfAxis, upTo } from "../../../widgets/matrix/axis.js";
import { counted, subtractionText } from "./arithmetic.js";
import { least } from "./geometry.js";
import { drawCovariance, drawOverview, Grid, gutterOf } from "./matrices.js";
import { dense } from "./recording.js";

/** @import { Facts } from "./facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Table } from "./run.js" */
/** @import { Scene } from "./scene.js" */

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
    .title(titles[1], {}, column ? places.edge : 0);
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
export function leftInBlock({ run, attempt, index }, [before, , after]) {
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
export function deflationLayout(scene, facts) {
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

/** The solver's count before and after, against what its test allows. */
/** @type {(scene: Scene, facts: Facts, box: Box, ended: boolean) => void} */
function drawTest(scene, { run, attempt, truth }, box, ended) {
  const { em } = scene;
  const [before, after] = /** @type {number[]} */ (attempt.test);
  const half = run.recording.halfTest;
  const allowed = half ? Math.floor(before / 2) : before;
  const roomy = box.w > 34 * em;
  const [left, right] = [box.x + 3.2 * em, box.x + box.w - (roomy ? 13 : 3) * em];
  const across = (/** @type {number} */ count) =>
    left + (Math.max(count, 0) / Math.max(before, after, 1e-9)) * (right - left);
  const what = run.paper
    ? "Nonzeros in the block, above its diagonal"
    : "Cost of the block, in nats";
  scene.text(what, [roomy ? left : box.x, box.y + 0.7 * em], {
    bold: true,
    align: "left",
    room: box.w,
  });
  for (const [place, count] of [before, after].entries()) {
    const y = box.y + (1.4 + 1.15 * place) * em;
    scene.text(place ? "after" : "before", [left - 0.4 * em, y + 0.5 * em], { align: "right" });
    const bar = { x: left, y, w: Math.max(across(count) - left, 1), h: em };
    scene.box(bar, {
      key: `count ${place}`,
      from: { w: across(before) - left },
      tone: place ? "L" : "K",
      fill: 0.7,
    });
    const from = { x: across(before) + 0.4 * em, count: before };
    // The number steps over the line of the test's limit.
    const crossed =
      place && across(allowed) > across(count) && across(allowed) < across(count) + 3 * em;
    scene.text("#", [across(crossed ? allowed : count) + 0.4 * em, y + 0.5 * em], {
      key: `number ${place}`,
      from,
      count,
      align: "left",
      bold: true,
      size: 1,
      halo: true,
    });
  }
  const y = box.y + 4.3 * em;
  scene.line(
    [
      [across(allowed), box.y + 2.45 * em],
      [across(allowed), y - 0.45 * em],
    ],
    { width: 2 },
  );
  const rule = half
    ? `the half test allows ${allowed.toLocaleString("en")}`
    : `the test asks for ${run.paper ? "fewer" : "less"} than ${Math.round(before).toLocaleString("en")}`;
  scene.text(rule, [across(allowed) + (half ? 0 : 0.3 * em), y], {
    align: half ? "center" : "right",
    tone: "K",
  });
  if (run.paper && !half && roomy && 2 * after > before && after < before) {
    // The paper's test lets this column in. Show what a stricter one would ask.
    const x = across(Math.floor(before / 2));
    scene.line(
      [
        [x, box.y + 2.45 * em],
        [x, y - 0.45 * em],
      ],
      { dash: [3, 2], width: 1.5 },
    );
    const text = `the half test would allow ${Math.floor(before / 2).toLocaleString("en")}`;
    scene.text(text, [x + 0.3 * em, y], { align: "right", tone: "K" });
  }
  if (!ended) return;
  const wrong = truth && attempt.outcome === "wrong";
  const [text, tone] = attempt.rejection
    ? [attempt.rejection === "declined" ? "✗ Declined" : "✗ Rejected", "bad"]
    : [wrong ? "Accepted, but wrong" : "✓ Accepted", wrong ? "bad" : "good"];
  const place = /** @type {Point} */ (roomy ? [box.x + box.w, box.y + 2.5 * em] : [box.x, y]);
  scene.text(text, place, {
    tone,
    bold: true,
    size: roomy ? 1.2 : 0.87,
    align: roomy ? "right" : "left",
    room: roomy ? 10 * em : 0.33 * box.w,
  });
}

/** Â so far, and A with each column's sign turned to match. A new column comes from `origin`. */
/** @type {(scene: Scene, facts: Facts, box: Box, origin: Grid | null) => void} */
export function drawEstimate(scene, facts, box, origin) {
  const { run, step, truth } = facts;
  const { places, sources, scales, changes } = run.recording;
  const { em } = scene;
  const held = run.estimateAt(step);
  const count = truth ? sources.length : 0;
  const each = Math.min((box.w - (truth ? em : 0)) / (places + count), 2.6 * em);
  const level = Grid.square(scene, facts, [0, box.y], box.h);
  const estimate = level.beside(upTo(places), box.x, each * places);
  const joining = origin ? changes.find((change) => change.step === step)?.place : undefined;
  const key = `estimate ${changes.findLastIndex((change) => change.step <= step)} without ${joining}`;
  estimate
    .fill(
      "estimate",
      { key, at: (i, place) => (place === joining ? 0 : (held.get(place)?.[i] ?? 0)) },
      scales.mixing,
    )
    .title("Â");
  const extra = count ? [...held.keys()].filter((place) => place >= count).length : 0;
  scene.text(
    extra ? `${extra} not in A` : counted(held.size, "column"),
    [box.x + estimate.box.w / 2, box.y + box.h + 0.7 * em],
    {
      tone: "K",
      size: 0.8,
      room: estimate.box.w + 2 * em,
    },
  );
  if (count && places > count) {
    // Each column stands in the place of its source. Those that have none stand past this line.
    const x = box.x + each * count;
    scene.line(
      [
        [x, box.y],
        [x, box.y + box.h],
      ],
      { dash: [4, 3], tone: "bad", width: 1.5 },
    );
  }
  if (origin && joining !== undefined) {
    const column = new Grid(scene, facts, estimate.rows, partOfAxis(estimate.columns, [joining]));
    const cells = column.cellsOf(
      { key: `joining ${step}`, at: (i) => held.get(joining)?.[i] ?? 0 },
      scales.mixing,
    );
    const from = {
      rows: origin.rows,
      columns: { ...origin.columns, indices: column.columns.indices },
    };
    scene.grid(cells, column.rows, column.columns, { key: `joining ${step}`, from });
    scene.box(column.box, { tone: "L", width: 1.5 });
  }
  if (!count) return;
  const signs = run.remember(`signs in ${key}`, count, () =>
    sources.map((source, j) =>
      source.rows.reduce(
        (sum, i, place) => sum + source.values[place] * (held.get(j)?.[i] ?? 0),
        0,
      ) < 0
        ? -1
        : 1,
    ),
  );
  /** @type {Table} */
  const table = { key: `A signed as ${key}`, at: (i, j) => signs[j] * dense(sources[j], run.r)[i] };
  const mixing = level.beside(upTo(count), box.x + estimate.box.w + em, each * count);
  mixing.fill("truth", table, scales.mixing).title(signs.includes(-1) ? "±A" : "A");
}
