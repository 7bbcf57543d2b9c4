// The tour's pictures of two rows as points.

import {
  counted,
  entrySum,
  pointSum,
  pointText,
  pushers,
  sharedSources,
  written,
} from "../../stage/web/recording/arithmetic.js";
import { inCone } from "../../stage/web/scene/geometry.js";
import { Grid, pairTones, sourceTone } from "../../stage/web/scene/matrices.js";
import { Points } from "../../stage/web/scene/plane.js";
import { Board } from "./board.js";

/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Point } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { TourPicture } from "./board.js" */

/** Σ with two rows marked, and those rows as points. @type {(board: Board, pair: number[], title: string) => Points} */
function drawRowsAsPoints(board, pair, title) {
  const { scene, facts } = board;
  const sigma = board.drawSigma(facts.symbol, pairTones(pair));
  for (const [i, tone] of pairTones(pair)) sigma.outlineRow(i, { key: `row ${tone}`, tone });
  const points = new Points(scene, facts, facts.matrix, pair, board.plane);
  points.drawAxes(title);
  return points;
}

/** The points of a shared source take its colour. @type {(points: Points, cells: Grid) => void} */
function drawLines(points, cells) {
  const { facts, pair } = points;
  const shared = pair[0] === pair[1] ? [] : sharedSources(facts, pair[0], pair[1]);
  for (const { j, first, second } of shared) points.drawSourceLine(j, second / first);
  for (const k of points.places.keys()) {
    const sum = pointSum(facts, facts.matrix, pair, k);
    const [first] = sum.arrows;
    if (shared.length && first?.shared && !pushers(sum).length)
      points.drawPoint(k, "dot", 1.1, { tone: sourceTone(first.j) }, cells);
    else points.drawPoint(k, "ring", 0.8, { tone: "K" }, cells);
  }
}

/** The column that is pointed at, in Σ or as a point. @type {(board: Board, points: Points, otherwise: number) => number} */
function columnInHand({ scene, facts, sigma, pair }, points, otherwise) {
  const k = facts.state.pointer?.k ?? otherwise;
  sigma.listen("matrix", "The covariance matrix. Each column is a point", [pair[0], k], {
    covariance: true,
  });
  scene.regions.push({
    name: "plane",
    label: "",
    box: points.plane.box,
    point: (x, y) => ({ pointer: { zone: "plane", i: pair[0], k: points.nearest(x, y).k } }),
  });
  return k;
}

/** @type {(points: Points, k: number) => string} */
function coordinates({ values }, k) {
  const [x, y] = values.get(k) ?? [0, 0];
  const slope = x && y ? ` Its slope is ${written(y / x, 2)}.` : "";
  return `Column k = ${k} is the point (${written(x, 2)}, ${written(y, 2)}).${slope}`;
}

/** Of L, the column whose point lies farthest to the right. @type {(facts: Facts) => number} */
const farthestOfL = ({ attempt, matrix }) =>
  [...attempt.L].toSorted((a, b) => matrix.at(attempt.i1, b) - matrix.at(attempt.i1, a))[0];

/** @type {TourPicture} */
export function plainPoints(scene, facts) {
  const board = new Board(scene, facts, true);
  board.hideMixing();
  const points = drawRowsAsPoints(board, board.pair, "One point for each column");
  const { i1, i2, source } = facts.attempt;
  if (facts.run.recording.sampled) {
    const [across, up] = [i1, i2].map((i) => facts.run.weights[i].get(source ?? 0) ?? 1);
    points.drawSourceLine(source ?? 0, up / across);
    points.nameSourceLine(source ?? 0, up / across);
  }
  for (const k of points.places.keys()) points.drawPoint(k, "dot", 0.9, { tone: "K" }, board.sigma);
  const k = columnInHand(board, points, farthestOfL(facts));
  const { sigma, pair } = board;
  sigma.outlineColumns([k], { width: 1, alpha: 0.6 });
  sigma.ring(i1, i2, { key: "marked entry", tone: "i2", width: 3.5 });
  for (const [i, tone] of pairTones(pair)) {
    sigma.ring(i, k);
    // The line leaves from the end of its row, so that it crosses no number.
    /** @type {Point} */
    const rowEnd = [sigma.box.x + sigma.box.w, sigma.middle(i, k)[1]];
    const look = { tone, width: 1.5, dash: [3, 3], curved: true };
    if (!scene.wide) continue;
    scene.line(rowEnd, points.place(k), look);
    // It goes under all else, and so behind the halos of the plane's labels.
    scene.shapes.unshift(...scene.shapes.splice(-1));
  }
  scene.mark("ring", points.place(k), 2 * points.radius, { width: 2 });
  points.namePoint(k, { bold: true, tone: "ink" });
  scene.readout = coordinates(points, k);
}

/** @type {(scene: Scene, facts: Facts, otherwise: number) => void} */
function explainedPoints(scene, facts, otherwise) {
  const board = new Board(scene, facts, true);
  const mixing = board.drawSources();
  const points = drawRowsAsPoints(board, board.pair, "One point for each column");
  drawLines(points, board.sigma);
  const k = columnInHand(board, points, otherwise);
  for (const [i, tone] of pairTones(board.pair)) mixing.outlineRow(i, { tone });
  for (const { j } of pointSum(facts, facts.matrix, board.pair, k).arrows) mixing.ring(k, j);
  points.explain(k, board.sigma);
  scene.readout = pointText(facts, facts.matrix, board.pair, k);
}

/** @type {TourPicture} */
export function anyPair(scene, facts, { picked, pick }) {
  const board = new Board(scene, facts, true);
  const { pointer } = facts.state;
  const pair = pointer ? [pointer.i, pointer.k] : (picked ?? board.pair);
  const mixing = board.drawSources();
  const shared = pair[0] === pair[1] ? [] : sharedSources(facts, pair[0], pair[1]);
  const title = pair[0] === pair[1] ? "One row, twice" : counted(shared.length, "shared source");
  const points = drawRowsAsPoints(board, pair, title);
  drawLines(points, board.sigma);
  for (const { j, first, second } of shared) {
    points.nameSourceLine(j, second / first);
    for (const i of pair) mixing.ring(i, j);
  }
  board.outlineBlocks();
  board.sigma.ring(pair[0], pair[1], { width: 3.5 });
  board.sigma.listen("matrix", "The covariance matrix. Enter picks this entry", pair, {
    covariance: true,
    choose: (state) => {
      if (state.pointer) pick([state.pointer.i, state.pointer.k]);
      return null;
    },
  });
  scene.readout = entrySum(facts, facts.matrix, "Σ", pair[0], pair[1]);
}

/** @type {TourPicture} */
export function votes(scene, facts) {
  const board = new Board(scene, facts, true);
  const K = [...facts.choice.K];
  const L = [...facts.choice.L];
  board.hideMixing();
  const points = drawRowsAsPoints(board, board.pair, "One vote for each point in K");
  const lineOf = (/** @type {number} */ k) =>
    K.filter((other) => inCone(points.slopeOf(other), points.slopeOf(k), 0));
  const leaders = K.filter((k) => lineOf(k)[0] === k);
  const toneOf = (/** @type {number} */ k) => (L.includes(k) ? "L" : "K");
  for (const k of leaders)
    points.wedge([points.slopeOf(k), points.slopeOf(k)], 0, { tone: toneOf(k), width: 1.3 });
  for (const k of points.places.keys()) {
    const form = L.includes(k) ? "diamond" : K.includes(k) ? "dot" : "ring";
    points.drawPoint(k, form, form === "ring" ? 0.55 : 1, { tone: toneOf(k) }, board.sigma);
  }
  for (const k of leaders) {
    const text = `${counted(lineOf(k).length, "vote")}${L.includes(k) ? ": L" : ""}`;
    const places = points.besideLine(text, points.slopeOf(k), [0.75, -0.75, 0.6], 1.3);
    points.label(text, places, { tone: toneOf(k), bold: true, size: 1.1 });
  }
  board.sigma.outlineColumns(L, { tone: "L", width: 3 });
  const k = columnInHand(board, points, farthestOfL(facts));
  scene.mark("ring", points.place(k), 2 * points.radius, { width: 2 });
  for (const i of board.pair) board.sigma.ring(i, k);
  scene.readout = coordinates(points, k);
}

/** @type {TourPicture} */
export const onLine = (scene, facts) => explainedPoints(scene, facts, farthestOfL(facts));

/** @type {TourPicture} */
export function offLine(scene, facts) {
  const { K, L } = facts.attempt;
  explainedPoints(scene, facts, K.find((k) => !L.includes(k)) ?? K[0]);
}
