// Covariance: Σ as a sum of blocks, and any two of its rows as points.

import { partOfAxis, upTo } from "../../../../drawing/web/axis.js";
import {
  counted,
  entrySum,
  pointSum,
  pointText,
  pushers,
  sharedSources,
  weightText,
} from "../recording/arithmetic.js";
import { blocksOnShow, drawApart, drawThumbnails, outlineBlocks } from "../scene/blocks.js";
import {
  drawCovariance,
  drawOverview,
  Grid,
  gutterOf,
  pairTones,
  sourceTone,
} from "../scene/matrices.js";
import { Points } from "../scene/plane.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "../scene/geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

const MOST_LINES = 5;
const ROWS_SEARCHED = 50; // for a nonzero entry, at every redraw
const GREY = [128, 136, 150];
// The opacities differ too, so that the kinds can be told apart without hue.
const BY_SHARING = [
  [...GREY, 0],
  [...GREY, 70],
  [0, 158, 115, 140],
  [221, 82, 22, 255],
  [...GREY, 255],
];
const BY_PATTERN = [
  [...GREY, 0],
  [...GREY, 255],
];

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawCovarianceView(scene, facts) {
  const { state, attempt, rules } = facts;
  const { pointer } = state;
  const { table, symbol } = matrixOnShow(facts);
  const places = covarianceLayout(scene, facts);
  const own = attempt && !rules.decision ? [attempt.i1, attempt.i2] : firstNonzero(facts);
  const onEntry = pointer && ["matrix", "overview"].includes(pointer.zone);
  const pair = onEntry ? [pointer.i, pointer.k] : own;
  const shared = sharedSources(facts, pair[0], pair[1]);
  const picked = pointer?.zone === "mixing" && !rules.decision ? pointer.k : state.source;
  const blocks = rules.decision ? [] : blocksOnShow(facts, picked);

  const sigma = Grid.square(scene, facts, places.corner, places.side);
  drawMixing(sigma, places.mixing, pair, shared, picked);
  if (state.apart && blocks.length) drawApart(sigma, blocks, pair, symbol);
  else drawTogether(sigma, table, symbol, blocks, pair, picked);
  if (!facts.zoomed && blocks.length) drawThumbnails(scene, facts, places.thumbnails, blocks, pair);
  if (facts.zoomed) {
    const { x, y, w, h } = places.thumbnails;
    drawOverview(scene, facts, table, [x + 6, y], Math.min(w - 6, h - scene.em), pair);
  }

  const points = drawPair(scene, facts, table, pair, places.plane);
  const k = pointer?.zone === "plane" ? pointer.k : null;
  if (k !== null && !state.apart) points.explain(k, sigma);
  for (const { j, first, second } of pair[0] === pair[1] ? [] : shared.slice(0, MOST_LINES))
    points.nameSourceLine(j, second / first);
  listenToPlane(points, k);

  scene.lead = rules.decision
    ? "Point at an entry to see its two rows as points."
    : `Each ${facts.sourceNoun} adds one block, in pieces if its rows lie apart. Point at an entry${canPick(facts) ? ", or click to start from it" : ""}.`;
  if (k !== null) scene.readout = pointText(facts, table, pair, k);
  else if (pointer?.zone === "mixing" && !rules.decision)
    scene.readout = weightText(facts, pointer.i, pointer.k);
  else scene.readout = entrySum(facts, table, symbol, pair[0], pair[1]);
}

/** @param {Facts} facts */
const canPick = ({ run, rules }) => !run.recording.snapshots && !rules.fixed;

/** @param {Facts} facts @returns {{table: Table, symbol: string}} */
function matrixOnShow({ run, state, matrix, symbol, truth, rules }) {
  if (rules.decision || !run.recording.sampled) return { table: matrix, symbol };
  if (state.matrix === "population" && truth && run.canMultiply)
    return { table: run.population(), symbol: "Σ" };
  if (state.matrix !== "thresholded") return { table: matrix, symbol };
  /** @type {Table["at"]} */
  const at = (i, k) => (run.counts(matrix.at(i, k), i, k) ? matrix.at(i, k) : 0);
  return { table: { key: "thresholded", at }, symbol };
}

/** The pair to show until one is chosen. @param {Facts} facts */
function firstNonzero({ run, matrix }) {
  for (let i = 0; i < Math.min(run.r, ROWS_SEARCHED); i++)
    for (let k = i + 1; k < run.r; k++) if (run.counts(matrix.at(i, k), i, k)) return [i, k];
  return [0, Math.min(1, run.r - 1)];
}

/** @param {Scene} scene @param {Facts} facts */
function covarianceLayout(scene, facts) {
  const { width, height, em, wide } = scene;
  const [top, foot, gutter] = [1.8 * em, 1.4 * em, gutterOf(scene, facts)];
  const { sources, places } = facts.run.recording;
  const count = Math.max(facts.rules.decision ? places : sources.length, 1);
  const mixing = Math.min(count * (width > 40 * em ? 2 : 1.4) * em, 0.17 * width);
  const tall = height - top - foot;
  if (wide) {
    const thumbnail = facts.rules.decision && !facts.zoomed ? 0 : Math.min(0.3 * tall, 0.1 * width);
    const rest = 2 * gutter + mixing + thumbnail + 7 * em;
    const side = Math.min(tall, (width - rest) / 2);
    const [x, y] = [(width - rest - 2 * side) / 2 + gutter, top + (tall - side) / 2];
    const left = x + mixing + thumbnail + gutter + 4 * em;
    return {
      side,
      mixing: [x, mixing],
      thumbnails: { x: x + mixing + 2 * em, y, w: thumbnail, h: side },
      corner: /** @type {Point} */ ([left, y]),
      plane: { x: left + side + 2.6 * em, y, w: side, h: side },
    };
  }
  const side = Math.min(width - mixing - 2 * gutter - 4, 0.62 * (tall - top - foot));
  const x = (width - side - mixing - 2 * gutter) / 2 + gutter;
  const [y, small] = [2 * top + foot + side, tall - side - top - foot];
  const plane = Math.min(1.3 * small, 0.58 * width);
  return {
    side,
    mixing: [x, mixing],
    thumbnails: { x: 2, y, w: width - plane - 1.2 * em, h: small },
    corner: /** @type {Point} */ ([x + mixing + gutter, top]),
    plane: { x: width - plane - 2, y, w: plane, h: small },
  };
}

/** A, or while the visitor plays the algorithm, the columns found so far. */
/** @type {(sigma: Grid, place: number[], pair: number[], shared: {j: number}[], picked: number | null) => void} */
function drawMixing(sigma, [x, width], pair, shared, picked) {
  const { scene, facts } = sigma;
  const { run, state, rules } = facts;
  const { sources, scales, truth, places } = run.recording;
  const found = rules.decision ? run.estimateAt(facts.step) : null;
  const grid = sigma.beside(upTo(found ? places : sources.length), x, width);
  if (!grid.box.w) return;
  /** @type {Table} */
  const table = found
    ? { key: `estimate ${facts.step}`, at: (i, j) => found.get(j)?.[i] ?? 0 }
    : { key: "mixing", at: (i, j) => run.weights[i].get(j) ?? 0 };
  grid.fill("mixing", table, scales.mixing).title(truth && !found ? "A" : "Â");
  if (found) return;
  grid.nameColumns(new Map(blocksOnShow(facts, picked).map((j) => [j, sourceTone(j)])));
  for (const [i, tone] of pairTones(pair)) grid.outlineRow(i, { tone, width: 1 });
  for (const { j } of shared) for (const i of pair) grid.ring(i, j);
  if (picked !== null) grid.outlineColumns([picked], { tone: sourceTone(picked) });
  const start =
    state.pointer?.zone === "mixing" ? [state.pointer.i, state.pointer.k] : [pair[0], 0];
  if (state.pointer?.zone === "mixing") grid.ring(start[0], start[1]);
  grid.listen("mixing", "The mixing matrix. Enter picks out a source", start, {
    choose: ({ pointer, source }) => ({ source: pointer?.k === source ? null : pointer?.k }),
  });
  if (scene.wide) grid.nameRows();
}

/** @type {(sigma: Grid, table: Table, symbol: string, blocks: number[], pair: number[], picked: number | null) => void} */
function drawTogether(sigma, table, symbol, blocks, pair, picked) {
  const { scene, facts } = sigma;
  const { run, state, rules } = facts;
  const { sampled } = run.recording;
  const sorting = facts.rank ? `sorted by ${facts.sourceNoun}` : "as the solver sees it";
  const order = facts.zoomed || sigma.box.w < 14 * scene.em ? "" : `, ${sorting}`;
  const title = rules.decision
    ? facts.title
    : `${sampled ? (symbol === "Σ" ? "Exact " : "Sampled ") : ""}${symbol}${order}`;
  if (state.colour === "values" || rules.decision || !run.canMultiply)
    drawCovariance(sigma, table, title);
  else drawKinds(sigma, table, title);
  outlineBlocks(sigma, table, blocks, picked);
  for (const [i, tone] of pairTones(pair)) sigma.outlineRow(i, { tone, width: 1.2 });
  sigma.ring(pair[0], pair[1]);
  sigma.nameColumns(new Map([[pair[1], "i2"]]));
  const marked = pairTones(pair);
  if (!scene.wide || rules.decision) sigma.nameRows(marked);
  else drawPairNames(sigma, marked);
  const label = `The ${facts.untouched ? "covariance" : "residual"} matrix${canPick(facts) ? ". Enter starts from this pair" : ""}`;
  sigma.listen("matrix", label, pair, {
    covariance: !facts.zoomed,
    choose: ({ pointer }) =>
      pointer && pointer.i !== pointer.k && canPick(facts)
        ? { request: { pair: [pointer.i, pointer.k] } }
        : null,
  });
}

/** A's rows are named, and stand level with these. @type {(sigma: Grid, marked: Map<number, string>) => void} */
function drawPairNames(sigma, marked) {
  const rows = partOfAxis(sigma.rows, [...marked.keys()]);
  const named = Object.assign(new Grid(sigma.scene, sigma.facts, rows, sigma.columns), {
    box: sigma.box,
  });
  named.nameRows(marked, "pair");
}

/** Entries coloured by what they are, in place of their values. */
/** @type {(sigma: Grid, table: Table, title: string) => void} */
function drawKinds(sigma, table, title) {
  const { scene, facts, box } = sigma;
  const { run, state } = facts;
  const sharing = state.colour === "sources" ? run.sharing() : null;
  /** @type {Table["at"]} */
  const at = (i, k) => {
    if (Math.abs(table.at(i, k)) < run.roundOff) return 0;
    return !sharing ? 1 : i === k ? 4 : Math.min(sharing.at(i, k), 2) + 1;
  };
  sigma.fill(
    "matrix",
    { key: `${state.colour} of ${table.key}`, at },
    sharing ? BY_SHARING : BY_PATTERN,
  );
  const [y, right] = [box.y - 0.85 * scene.em, box.x + box.w];
  scene.text(title, [box.x, y], { size: 1, bold: true, align: "left" });
  if (!sharing) return scene.text("■ nonzero", [right, y], { align: "right", tone: "K" });
  const noun = facts.sourceNoun;
  scene.text("■ several", [right, y], { align: "right", tone: "bad" });
  scene.text(`■ one ${noun}`, [right - 4.6 * scene.em, y], { align: "right", tone: "good" });
}

/** @type {(scene: Scene, facts: Facts, table: Table, pair: number[], box: Box) => Points} */
function drawPair(scene, facts, table, pair, box) {
  const points = new Points(scene, facts, table, pair, box);
  const shared = pair[0] === pair[1] ? [] : sharedSources(facts, pair[0], pair[1]);
  let title = "The two rows as points";
  if (facts.truth && pair[0] !== pair[1]) {
    const verdicts = ["No shared source", "One shared source: a good pair"];
    title = verdicts[shared.length] ?? `${counted(shared.length, "shared source")}: a bad pair`;
  }
  points.drawAxes(title);
  for (const { j, first, second } of shared.slice(0, MOST_LINES))
    points.drawSourceLine(j, second / first);
  for (const k of points.places.keys()) {
    const sum = pointSum(facts, table, pair, k);
    const [first] = sum.arrows;
    const onLine =
      shared.length && first?.shared && !pushers(sum).length && !sum.noise.some(Boolean);
    // Without the truth, nothing says how much of the diagonal is noise.
    if (onLine && (facts.truth || !pair.includes(k)))
      points.drawPoint(k, "dot", 1, { tone: sourceTone(first.j) });
    else points.drawPoint(k, "ring", 0.7, { tone: "K" });
  }
  if (facts.truth && shared.length && box.w > 20 * scene.em) {
    // In the lower corner that the first line does not pass.
    const x = box.x + (shared[0].first * shared[0].second > 0 ? 0.76 : 0.24) * box.w;
    for (const [line, text] of ["● one shared source alone", "○ other points"].entries()) {
      points.label(text, [[x, box.y + box.h - (2.1 - 1.1 * line) * scene.em]], { tone: "K" });
    }
  }
  return points;
}

/** @type {(points: Points, k: number | null) => void} */
function listenToPlane(points, k) {
  const order = [...points.places.keys()];
  const at = (/** @type {number} */ chosen) => ({
    pointer: { zone: "plane", i: points.pair[0], k: chosen },
  });
  points.scene.regions.push({
    name: "plane",
    label: "The two rows as points",
    box: points.plane.box,
    point: (x, y) => at(points.nearest(x, y).k),
    move: (across, down) =>
      at(order.at((order.indexOf(k ?? order[0]) + across + down) % order.length) ?? 0),
  });
}
