// Covariance: Σ as a sum of blocks, and any two of its rows as points.

import { upTo } from "../../../../drawing/web/axis.js";
import {
  counted,
  entrySum,
  pointSum,
  pointText,
  pushers,
  sharedSources,
  weightText,
} from "../recording/arithmetic.js";
import { blocksOnShow, drawApart, drawTerms, outlineBlocks } from "../scene/blocks.js";
import { centreOf, squareAtCorner, squareWithin, trimmed, underTitle } from "../scene/layout.js";
import {
  drawCovariance,
  drawOverview,
  Grid,
  gutterOf,
  pairTones,
  sourceTone,
} from "../scene/matrices.js";
import { Points, reachOf } from "../scene/plane.js";
import { covarianceLayout } from "./covariance_layout.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

const MOST_LINES = 5;
const RING_ROOM = 7; // pixels
const SLIGHT_SHARE = 0.01; // A correlation that moves a point by less cannot be seen.
const ROWS_SEARCHED = 50; // for a nonzero entry, at every redraw
// The opacities differ too, so that the kinds of entry can be told apart without hue.
/** @typedef {[string, number][]} Kinds  For each code, a tone and its opacity out of 255. */
/** @type {Kinds} zero, and then no source, one, several, and the diagonal */
const BY_SHARING = [
  ["K", 0],
  ["K", 70],
  ["good", 140],
  ["bad", 255],
  ["K", 255],
];
const NONZERO = 1; // the first code after zero's
const ON_DIAGONAL = 4;
/** @type {Kinds} */
const BY_PATTERN = [
  ["K", 0],
  ["K", 255],
];

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawCovarianceView(scene, facts) {
  const { state, rules } = facts;
  const { pointer } = state;
  const { table, symbol } = matrixOnShow(facts);
  const places = covarianceLayout(scene, facts);
  const pair = pairOnShow(facts);
  const onMixing = pointer?.zone === "mixing" && !rules.decision;
  const picked = onMixing ? pointer.k : state.source;
  const blocks = rules.decision ? [] : blocksOnShow(facts, picked);

  const sigma = Grid.within(scene, facts, places.sigma);
  drawMixing(sigma, places.mixing, pair, picked);
  if (state.apart && blocks.length) drawApart(sigma, blocks, pair, symbol);
  else drawTogether(sigma, blocks, pair, picked);
  if (places.blocks && blocks.length) {
    drawTerms(scene, facts, table, places.blocks, pair, picked);
    const right = places.blocks.x + places.blocks.w + scene.em;
    if (scene.wide) scene.text("=", [right, centreOf(sigma.box)[1]], { size: 1.8 });
  }
  if (facts.zoomed && places.overview) drawOverview(scene, facts, table, places.overview, pair);
  const k = pointer?.zone === "plane" ? pointer.k : null;
  if (places.plane) drawPair(scene, facts, pair, places.plane, sigma);

  scene.lead = rules.decision
    ? "Point at an entry to see its two rows as points."
    : `Each ${facts.sourceNoun} adds one block. Point at an entry${canPick(facts) ? ", or click to start from it" : ""}.`;
  if (k !== null) scene.readout = pointText(facts, table, pair, k);
  else if (onMixing) scene.readout = weightText(facts, pointer.i, pointer.k);
  else scene.readout = entrySum(facts, table, symbol, pair[0], pair[1]);
}

/** Σ alone. @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawCovariancePanel(scene, facts, box) {
  const { table, symbol } = matrixOnShow(facts);
  const pair = pairOnShow(facts);
  const gutter = gutterOf(scene, facts);
  const square = squareWithin(
    trimmed(underTitle(scene, box), { left: gutter, right: 4.5 * scene.em }),
  );
  // The cells of the two runs are of one size, so a run with fewer rows has a smaller picture.
  const share = facts.rows.length / facts.rowsInAll;
  const sigma = Grid.within(scene, facts, squareAtCorner(square, share * square.w));
  const blocks = blocksOnShow(facts, facts.state.source);
  drawTogether(sigma, blocks, pair, facts.state.source);
  const left = square.x + square.w + 0.5 * scene.em;
  for (const [line, j] of blocks.entries()) {
    const style = { tone: sourceTone(j), bold: true, room: box.x + box.w - left };
    const y = square.y + (0.6 + 1.2 * line) * scene.em;
    scene.text(facts.sourceName(j), [left, y], { ...style, align: "left" });
  }
  scene.readout = entrySum(facts, table, symbol, pair[0], pair[1]);
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawBlocksPanel(scene, facts, box) {
  const { table, symbol } = matrixOnShow(facts);
  const pair = pairOnShow(facts);
  drawTerms(scene, facts, table, box, pair, facts.state.source);
  scene.readout = entrySum(facts, table, symbol, pair[0], pair[1]);
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawPairPanel(scene, facts, box) {
  const { table, symbol } = matrixOnShow(facts);
  const { pointer } = facts.state;
  const pair = pairOnShow(facts);
  drawPair(scene, facts, pair, trimmed(underTitle(scene, box), { left: 2 }));
  scene.readout =
    pointer?.zone === "plane"
      ? pointText(facts, table, pair, pointer.k)
      : entrySum(facts, table, symbol, pair[0], pair[1]);
}

/** @param {Facts} facts */
const canPick = ({ run, rules }) => !run.recording.snapshots && !rules.fixed;

/** @param {Facts} facts @returns {{table: Table, symbol: string}} */
function matrixOnShow({ run, shownMatrix, matrix, symbol }) {
  if (!run.recording.sampled || shownMatrix === "sample") return { table: matrix, symbol };
  if (shownMatrix === "population") return { table: run.population(), symbol: "Σ" };
  /** @type {Table["at"]} */
  const at = (i, k) => (run.counts(matrix.at(i, k), i, k) ? matrix.at(i, k) : 0);
  return { table: { key: "thresholded", at }, symbol };
}

/** The entry that is pointed at, or else the attempt's own. @param {Facts} facts */
function pairOnShow(facts) {
  const { state, attempt, rules, run } = facts;
  const { pointer } = state;
  if (pointer && ["matrix", "overview"].includes(pointer.zone)) return [pointer.i, pointer.k];
  if (attempt && !rules.decision) return [attempt.i1, attempt.i2];
  const steady = firstNonzero(facts.guide);
  return steady.every((i) => i < run.r) ? steady : firstNonzero(facts);
}

/** The pair to show until one is chosen. @param {Facts} facts */
function firstNonzero({ run, matrix }) {
  for (let i = 0; i < Math.min(run.r, ROWS_SEARCHED); i++)
    for (let k = i + 1; k < run.r; k++) if (run.counts(matrix.at(i, k), i, k)) return [i, k];
  return [0, Math.min(1, run.r - 1)];
}

/** A, or while the visitor plays the algorithm, the columns found so far. */
/** @type {(sigma: Grid, box: Box, pair: number[], picked: number | null) => void} */
function drawMixing(sigma, box, pair, picked) {
  const { scene, facts } = sigma;
  const { run, state, rules } = facts;
  const { sources, truth, places } = run.recording;
  const found = rules.decision ? run.estimateAt(facts.step) : null;
  const count = found ? places : sources.length;
  // As s falls, the columns that remain keep their places.
  const slots = found ? count : Math.max(count, facts.guides[0].run.recording.sources.length);
  const grid = sigma.beside(upTo(count), box.x, (box.w * count) / Math.max(slots, 1));
  if (!grid.box.w) return;
  /** @type {Table} */
  const table = found
    ? { key: `estimate ${facts.step}`, at: (i, j) => found.get(j)?.[i] ?? 0 }
    : { key: "mixing", at: (i, j) => run.weights[i].get(j) ?? 0 };
  grid.fill("mixing", table, facts.scales.mixing).title(truth && !found ? "A" : "Â");
  if (found) return;
  grid.nameColumns(new Map(blocksOnShow(facts, picked).map((j) => [j, sourceTone(j)])));
  for (const [i, tone] of pairTones(pair)) grid.outlineRow(i, { tone, width: 1 });
  const shared = sharedSources(facts, pair[0], pair[1]).map(({ j }) => j);
  grid.write(pair, shared);
  // In a dense A the rings would merge into two bars, which would hide the rows.
  const ringsFit = grid.columns.size >= RING_ROOM || shared.length * 3 * RING_ROOM < grid.box.w;
  for (const j of ringsFit ? shared : []) for (const i of pair) grid.ring(i, j, { width: 1.5 });
  if (picked !== null) grid.outlineColumns([picked], { tone: sourceTone(picked) });
  const start =
    state.pointer?.zone === "mixing" ? [state.pointer.i, state.pointer.k] : [pair[0], 0];
  if (state.pointer?.zone === "mixing") grid.read(start[0], start[1]).ring(start[0], start[1]);
  grid.listen("mixing", "The mixing matrix. Enter picks out a source", start, {
    choose: ({ pointer, source }) => ({ source: pointer?.k === source ? null : pointer?.k }),
  });
  if (scene.wide) grid.nameRows(pairTones(pair), "mixing");
}

/** @type {(sigma: Grid, blocks: number[], pair: number[], picked: number | null) => void} */
function drawTogether(sigma, blocks, pair, picked) {
  const { scene, facts, box } = sigma;
  const { run, state, rules } = facts;
  const { table, symbol } = matrixOnShow(facts);
  const title = rules.decision ? facts.title : sumTitle(facts, symbol, box.w > 14 * scene.em);
  if (state.colour === "values" || rules.decision || !run.canMultiply) {
    drawCovariance(sigma, table, title);
  } else drawKinds(sigma, table, title);
  outlineBlocks(sigma, table, blocks, picked);
  for (const [i, tone] of pairTones(pair))
    sigma.outlineRow(i, { key: `row ${tone}`, tone, width: 1 });
  if (state.colour === "values" || rules.decision) sigma.read(pair[0], pair[1], 1);
  sigma.ring(pair[0], pair[1]);
  sigma.nameRows(pairTones(pair)).nameColumns(new Map([[pair[1], "i2"]]));
  noteCrop(sigma, pair[1]);
  const label = `The ${facts.untouched ? "covariance" : "residual"} matrix${canPick(facts) ? ". Enter starts from this pair" : ""}`;
  sigma.listen("matrix", label, pair, {
    covariance: !facts.zoomed,
    choose: ({ pointer }) =>
      pointer && pointer.i !== pointer.k && canPick(facts)
        ? { request: { pair: [pointer.i, pointer.k] } }
        : null,
  });
}

/** @type {(facts: Facts, symbol: string, withOrder: boolean) => string} */
function sumTitle({ run, rank, zoomed, sourceNoun }, symbol, withOrder) {
  const kind = symbol === "Σ" ? "Exact " : "Sampled ";
  const order = rank ? `sorted by ${sourceNoun}` : "as the solver sees it";
  return `${run.recording.sampled ? kind : ""}${symbol}${withOrder && !zoomed ? `, ${order}` : ""}`;
}

/** Says what a crop leaves out, on the side of Σ's foot where the named column is not. */
/** @type {(sigma: Grid, named: number) => void} */
function noteCrop(sigma, named) {
  const { scene, facts, box } = sigma;
  const missing = facts.run.r - facts.rows.length;
  if (!missing || facts.zoomed || facts.everyNumber) return;
  const x = sigma.middle(named, named)[0];
  const atRight = !(x > box.x + box.w / 2);
  const room = (atRight ? box.x + box.w - x : x - box.x) - 1.2 * scene.em;
  const rows = counted(missing, "more row");
  const shown = new Set(facts.rows);
  const silent = facts.run.weights.every((weights, i) => shown.has(i) || !weights.size);
  const why = silent ? `${missing === 1 ? "hears" : "hear"} no source` : "not shown";
  const text = room > 11 * scene.em ? `${rows} ${why}` : rows;
  const style = { size: 0.8, tone: "K", room };
  const y = scene.lineBelow(box);
  if (atRight) scene.text(text, [box.x + box.w, y], { ...style, align: "right" });
  else scene.text(text, [box.x, y], { ...style, align: "left" });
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
    if (!sharing) return NONZERO;
    return i === k ? ON_DIAGONAL : NONZERO + Math.min(sharing.at(i, k), 2);
  };
  const kinds = sharing ? BY_SHARING : BY_PATTERN;
  const colours = kinds.map(([tone, opacity]) => [...run.recording.fills[tone], opacity]);
  sigma.fill("matrix", { key: `${state.colour} of ${table.key}`, at }, colours);
  const y = scene.lineAbove(box.y);
  const right = box.x + box.w;
  scene.title(title, [box.x, box.y], { align: "left" });
  if (!sharing) return scene.text("■ nonzero", [right, y], { align: "right", tone: "K" });
  const noun = facts.sourceNoun;
  scene.text("■ several", [right, y], { align: "right", tone: "bad" });
  scene.text(`■ one ${noun}`, [right - 4.6 * scene.em, y], { align: "right", tone: "good" });
}

/** The axes are the guide's for the same two rows, so that they hold still under a slider. */
/** @type {(facts: Facts, pair: number[]) => [number, number]} */
function reachOfPair(facts, pair) {
  const guide = pair.every((i) => i < facts.guide.run.r) ? facts.guide : facts;
  return reachOf(guide, matrixOnShow(guide).table, pair, guide.run.everyRow);
}

/** The two rows as points, of which one may be pointed at. */
/** @type {(scene: Scene, facts: Facts, pair: number[], box: Box, sigma?: Grid) => void} */
function drawPair(scene, facts, pair, box, sigma) {
  const { table } = matrixOnShow(facts);
  const { pointer } = facts.state;
  const pointed = pointer?.zone === "plane" ? pointer.k : null;
  const points = new Points(scene, facts, table, pair, box, reachOfPair(facts, pair));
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
    const source = shared.length ? soleSourceOf(points, k) : null;
    if (source === null) points.drawPoint(k, "ring", 0.7, { tone: "K" });
    else points.drawPoint(k, "dot", 1, { tone: sourceTone(source) });
  }
  if (facts.truth && shared.length === 1) drawKeyToPoints(points, shared[0]);
  if (pointed !== null && !facts.state.apart) points.explain(pointed, sigma);
  for (const { j, first, second } of shared.slice(0, MOST_LINES))
    points.nameSourceLine(j, second / first);
  listenToPlane(points, pointed);
}

/** The shared source that puts point k on its line, if nothing pushes it off. */
/** @type {(points: Points, k: number) => number | null} */
function soleSourceOf({ facts, table, pair }, k) {
  // Without the truth, nothing says how much of the diagonal is noise.
  if (!facts.truth && pair.includes(k)) return null;
  const sum = pointSum(facts, table, pair, k);
  const [first] = sum.arrows;
  const slight = SLIGHT_SHARE * Math.hypot(...sum.point);
  const isMoved =
    sum.noise.some(Boolean) || sum.correlated.some(({ step }) => Math.hypot(...step) > slight);
  return first?.shared && !pushers(sum).length && !isMoved ? first.j : null;
}

/** If there is room, in the lower corner that the source's line does not pass. */
/** @type {(points: Points, source: {j: number, first: number, second: number}) => void} */
function drawKeyToPoints(points, { j, first, second }) {
  const { em } = points.scene;
  const { box } = points.plane;
  if (box.w <= 17 * em || box.h <= 12 * em) return;
  const isRising = first * second > 0;
  const x = box.x + (isRising ? 0.74 : 0.26) * box.w;
  const foot = box.y + box.h;
  points.label("● that source alone", [[x, foot - 2.1 * em]], { tone: sourceTone(j) });
  points.label("○ other points", [[x, foot - em]], { tone: "K" });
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
