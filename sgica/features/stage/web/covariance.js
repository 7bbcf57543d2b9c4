// Covariance: Σ as a sum of blocks, and any two of its rows as points.

import { evenAxis, partOfAxis, upTo } from "../../../widgets/matrix/axis.js";
import {
  counted,
  entrySum,
  pointSum,
  pointText,
  pushers,
  sharedSources,
  weightText,
} from "./arithmetic.js";
import { drawCovariance, drawOverview, Grid, gutterOf, pairTones, sourceTone } from "./matrices.js";
import { Points } from "./plane.js";
import { dense } from "./recording.js";

/** @import { Facts } from "./facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Table } from "./run.js" */
/** @import { Scene } from "./scene.js" */

const MOST_BLOCKS = 4; // drawn on their own. There are as many tones
const MOST_LINES = 5;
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
  const { run, state, attempt, rules } = facts;
  const { pointer } = state;
  const { table, symbol } = matrixOnShow(facts);
  const places = covarianceLayout(scene, facts);
  const own = attempt && !rules.decision ? [attempt.i1, attempt.i2] : [0, Math.min(1, run.r - 1)];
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
    : `Each ${facts.sourceName(0).split(" ")[0]} adds one block. Point at an entry${canPick(facts) ? ", or click to start from it" : ""}.`;
  if (k !== null) scene.readout = pointText(facts, table, pair, k);
  else if (pointer?.zone === "mixing" && !rules.decision)
    scene.readout = weightText(facts, pointer.i, pointer.k);
  else scene.readout = entrySum(facts, table, symbol, pair[0], pair[1]);
}

/** @param {Facts} facts */
const canPick = ({ run, rules }) => !run.recording.film && !rules.fixed;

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

/** The first few sources. The attempt's own, and one that is picked out, replace those of their tones. */
/** @type {(facts: Facts, picked: number | null) => number[]} */
function blocksOnShow({ run, attempt }, picked) {
  const blocks = upTo(Math.min(run.recording.sources.length, MOST_BLOCKS));
  for (const j of [attempt?.source ?? null, picked]) if (j !== null) blocks[j % MOST_BLOCKS] = j;
  return blocks;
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

/** @type {(facts: Facts, j: number) => Table} */
function blockOf({ run }, j) {
  const column = dense(run.recording.sources[j], run.r);
  return { key: `block ${j}`, at: (i, k) => column[i] * column[k] };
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
  const { sources, scales, sampled } = run.recording;
  const sorting = facts.rank
    ? `sorted by ${facts.sourceName(0).split(" ")[0]}`
    : "as the solver sees it";
  const order = facts.zoomed || sigma.box.w < 14 * scene.em ? "" : `, ${sorting}`;
  const title = rules.decision
    ? facts.title
    : `${sampled ? (symbol === "Σ" ? "Exact " : "Sampled ") : ""}${symbol}${order}`;
  if (state.colour === "values" || rules.decision || !run.canMultiply)
    drawCovariance(sigma, table, title);
  else drawKinds(sigma, table, title);
  for (const j of blocks) {
    const rows = rowsOnShow(facts, j);
    // Unseen, each block lies ready in its place, from which it is pulled out.
    const part = new Grid(
      scene,
      facts,
      partOfAxis(sigma.rows, rows),
      partOfAxis(sigma.columns, rows),
    );
    scene.grid(part.cellsOf(blockOf(facts, j), scales.covariance), part.rows, part.columns, {
      key: `block ${j}`,
      alpha: 0,
    });
    const alpha = picked === null || picked === j ? 1 : 0.25;
    sigma.outlineBlock(sources[j].rows, {
      tone: sourceTone(j),
      alpha,
      width: picked === j ? 3 : 2,
    });
  }
  if (picked !== null && !rules.decision) {
    const rows = rowsOnShow(facts, picked);
    const part = new Grid(
      scene,
      facts,
      partOfAxis(sigma.rows, rows),
      partOfAxis(sigma.columns, rows),
    );
    scene.box(sigma.box, { tone: "page", fill: 0.75 });
    scene.grid(part.cellsOf(table, scales.covariance), part.rows, part.columns);
    sigma.outlineBlock(rows, { tone: sourceTone(picked), width: 3 });
  }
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
  const noun = facts.sourceName(0).split(" ")[0];
  scene.text("■ several", [right, y], { align: "right", tone: "bad" });
  scene.text(`■ one ${noun}`, [right - 4.6 * scene.em, y], { align: "right", tone: "good" });
}

/** @type {(facts: Facts, j: number) => number[]} */
function rowsOnShow({ run, rows }, j) {
  return run.remember(`rows of ${j} among ${rows === run.everyRow || rows}`, run.r, () =>
    rows.filter((i) => run.weights[i].has(j)),
  );
}

/** The blocks slide down the diagonal until none overlaps another. */
/** @type {(sigma: Grid, blocks: number[], pair: number[], symbol: string) => void} */
function drawApart({ scene, facts, box }, blocks, pair, symbol) {
  const { run, rank } = facts;
  const { em } = scene;
  const supports = blocks.map((j) => rowsOnShow(facts, j));
  const gap = 1.1 * em;
  const cell = (box.w - gap * (blocks.length - 1)) / Math.max(supports.flat().length, 1);
  scene.text(`${symbol}, pulled apart`, [box.x, box.y - 0.85 * em], {
    size: 1,
    bold: true,
    align: "left",
  });
  let offset = 0;
  for (const [place, j] of blocks.entries()) {
    const side = cell * supports[place].length;
    const [down, across] = [box.y, box.x].map((from) =>
      evenAxis(supports[place], from + offset, side, rank),
    );
    const block = new Grid(scene, facts, down, across);
    const tone = sourceTone(j);
    if (place)
      scene.text("+", [box.x + offset - gap / 2, box.y + offset - gap / 2 - 2], {
        size: 1.3,
        bold: true,
      });
    offset += side + gap;
    if (!side) continue;
    scene.grid(block.cellsOf(blockOf(facts, j), run.recording.scales.covariance), down, across, {
      key: `block ${j}`,
    });
    scene.box(block.box, { tone, width: 2 });
    block.nameRows(pairTones(pair), `block ${j}`).ring(pair[0], pair[1]);
    const right = block.box.x + side + 5 * em < box.x + box.w;
    const x = right ? block.box.x + side + 0.4 * em : block.box.x - gutterOf(scene, facts);
    const y = block.box.y + (right ? 0.5 * em : side - 0.5 * em);
    scene.text(facts.sourceName(j), [x, y], { tone, bold: true, align: right ? "left" : "right" });
    block.listen("matrix", `The block of ${facts.sourceName(j)}`, pair, { name: `block ${j}` });
  }
  scene.text(restOfSum(facts, blocks), [box.x, box.y + box.h + 0.7 * em], {
    align: "left",
    tone: "K",
    room: box.w,
  });
}

/** What Σ holds besides these blocks. @type {(facts: Facts, blocks: number[]) => string} */
function restOfSum({ run, truth, state }, blocks) {
  const { sources, noise, sampled } = run.recording;
  const more = sources.length - blocks.length;
  const parts = [
    more ? `+ ${more} more` : "",
    noise.some((variance) => variance > run.roundOff) ? "+ noise D" : "",
  ];
  if (!truth) parts.push("+ a rest");
  else if (sampled && (state.matrix !== "population" || !run.canMultiply)) parts.push("+ sampling");
  return parts.filter(Boolean).join(" ");
}

/** Each block alone, in a frame as large as Σ's: down a column, or in rows on a tall screen. */
/** @type {(scene: Scene, facts: Facts, box: Box, blocks: number[], pair: number[]) => void} */
function drawThumbnails(scene, facts, box, blocks, pair) {
  const { em, wide } = scene;
  const across = wide ? 1 : Math.min(blocks.length, 2);
  const down = Math.ceil(blocks.length / across);
  const side = Math.min(
    (box.w - 0.6 * em * (across - 1)) / across,
    (box.h + 1.4 * em) / down - 1.4 * em,
  );
  const top = box.y + (wide ? (box.h + 1.4 * em - down * (side + 1.4 * em)) / 2 : 0);
  for (const [place, j] of blocks.entries()) {
    const x = box.x + (wide ? (box.w - side) / 2 : (place % across) * (side + 0.6 * em));
    const small = Grid.square(
      scene,
      facts,
      [x, top + Math.floor(place / across) * (side + 1.4 * em)],
      side,
      // In a frame of so many rows, a block would be a speck.
      facts.rows.length > side ? rowsOnShow(facts, j) : facts.rows,
    );
    const tone = sourceTone(j);
    if (!small.box.w) continue;
    small.fill(`thumbnail ${place}`, blockOf(facts, j), facts.run.recording.scales.covariance);
    small.outlineBlock(facts.run.recording.sources[j].rows, { tone, width: 1.2 });
    small.title(
      `${place ? "+ " : ""}${facts.sourceName(j)}`,
      { tone, size: 0.87, room: side + 0.4 * em },
      -0.25 * em,
    );
    if (pair.every((i) => facts.run.weights[i].has(j))) small.ring(pair[0], pair[1], { width: 2 });
  }
  const x = box.x + (wide ? box.w : across * (side + 0.6 * em)) / 2;
  scene.text(restOfSum(facts, blocks), [x, top + down * (side + 1.4 * em) - 0.7 * em], {
    tone: "K",
    room: box.w + (wide ? 3 * em : 0),
  });
  if (wide) scene.text("=", [box.x + box.w + em, box.y + box.h / 2], { size: 1.6 });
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
    const x = box.x + (shared[0].first * shared[0].second > 0 ? 0.78 : 0.24) * box.w;
    for (const [line, text] of ["● from one source alone", "○ other points"].entries()) {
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
