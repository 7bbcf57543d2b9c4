// Cones: two rows of the residual become points, and the points vote for a slope.

import { startOf } from "../../../../drawing/web/axis.js";
import { pointSum, pointText, sharedSources } from "../recording/arithmetic.js";
import { rowsThatMatter } from "../recording/rows.js";
import { drawArrows, drawThreads } from "../scene/arrows.js";
import { drawPlaneOfCones } from "../scene/bins.js";
import { heldCone, heldText, holding, listenToCones } from "../scene/cone_drag.js";
import { areLines, inCone } from "../scene/geometry.js";
import {
  centreOf,
  cutAcross,
  cutDown,
  FOOT_EM,
  squareAtCorner,
  THE_REST,
  TITLE_EM,
  trimmed,
  underTitle,
  wholeOf,
} from "../scene/layout.js";
import {
  drawCovariance,
  drawOverview,
  Grid,
  gutterOf,
  OVERVIEW_EM,
  pairTones,
} from "../scene/matrices.js";
import { Points, reachOf, widestReach } from "../scene/plane.js";
import { drawVotes } from "../scene/votes.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Held } from "../scene/cone_drag.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */

const MOST_NAMED_POINTS = 14;
const MOST_SOURCE_LINES = 3;
const WIDEST_CONES = 1.5; // times its height
const WIDEST_MATRIX = 1.2; // its cells may be a little wide, so that the two rows' numbers fit
// Shares of a wide screen. The plane has the rest.
const SHARE_OF_MATRIX = 0.3;
const SHARE_OF_VOTES = 0.2;
// On a tall screen these two stand above the plane, in this share of the height.
const SHARE_ABOVE_PLANE = 0.4;

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawConesView(scene, facts) {
  const { run, state, attempt, choice, matrix } = facts;
  const pair = [attempt.i1, attempt.i2];
  const places = conesLayout(scene, facts);
  const k = state.pointer?.k ?? null;
  const start = [state.pointer?.i ?? pair[0], k ?? firstPoint(facts)];

  const sigma = drawTwoRows(scene, facts, places.sigma, start);
  const whole = facts.zoomed ? drawOverview(scene, facts, matrix, places.overview, start) : sigma;

  const { points, held } = drawConesPlane(scene, facts, places.plane, sigma);
  if (k !== null) drawThreads(points, k, facts.rows.includes(k) ? sigma : whole);
  drawVotes(points, places.votes, k, held, (slope) => holding(points, slope));

  const adjustable = run.hasPapersCones && !facts.rules.decision && choice.slope !== null;
  const drag = adjustable ? "Drag the cone, ε or c." : "Drag round the middle to count.";
  const shared = facts.truth ? sharedSources(facts, pair[0], pair[1]).length : 0;
  scene.lead =
    shared > 1
      ? `Each column k is a point. These two rows share ${shared} sources, and each has its own line.`
      : `Each column k of the two rows is a point. ${choice.K.length ? drag : ""}`;
  if (run.replaces("choose_set") && facts.knows("L"))
    scene.lead = "Each column k of the two rows is a point. The diamonds are your L.";
}

/** The matrix, with all but the pair's rows veiled. */
/** @type {(scene: Scene, facts: Facts, box: Box, start: number[]) => Grid} */
function drawTwoRows(scene, facts, box, start) {
  const { state, attempt, choice, matrix } = facts;
  const pair = [attempt.i1, attempt.i2];
  const sigma = drawCovariance(Grid.within(scene, facts, box), matrix, facts.title);
  veilOtherRows(sigma, pair);
  for (const [i, tone] of pairTones(pair)) sigma.outlineRow(i, { tone, key: `row ${tone}` });
  const marked = new Map(state.pointer ? [[state.pointer.k, "ink"]] : []);
  for (const index of choice.L) marked.set(index, "L");
  sigma.write(pair).nameRows(pairTones(pair)).nameColumns(marked);
  sigma.listen("matrix", "The matrix. Each column is a point", start, {
    covariance: !facts.zoomed,
  });
  return sigma;
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawTwoRowsPanel(scene, facts, box) {
  const { state, attempt } = facts;
  const area = trimmed(underTitle(scene, box), { left: gutterOf(scene, facts) });
  const [place] = cutAcross(area, [Math.min(area.w, WIDEST_CONES * area.h)]);
  const start = [state.pointer?.i ?? attempt.i1, state.pointer?.k ?? firstPoint(facts)];
  drawTwoRows(scene, facts, place, start);
  scene.readout = conesReadout(facts, null);
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawVotesPanel(scene, facts, box) {
  const { state, attempt, matrix } = facts;
  const area = underTitle(scene, box);
  const points = new Points(scene, facts, matrix, [attempt.i1, attempt.i2], area);
  const held = coneInHand(points);
  drawVotes(points, area, state.pointer?.k ?? null, held, (slope) => holding(points, slope));
  if (!scene.shapes.length) scene.text("No votes yet", centreOf(area), { tone: "K" });
  scene.readout = conesReadout(facts, held);
}

/** The plane alone. @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawConesPanel(scene, facts, box) {
  const area = underTitle(scene, box);
  const [plane] = cutAcross(area, [Math.min(area.w - 2, 2 * WIDEST_CONES * area.h)]);
  drawConesPlane(scene, facts, plane);
}

/** The plane, with all that answers the hand. New points come out of their `cells`. */
/** @type {(scene: Scene, facts: Facts, box: Box, cells?: Grid) => {points: Points, held: Held | null}} */
function drawConesPlane(scene, facts, box, cells) {
  const { run, state, attempt, choice, matrix } = facts;
  const pair = [attempt.i1, attempt.i2];
  const points = new Points(scene, facts, matrix, pair, box, reachOfCones(facts));
  const k = state.pointer?.k ?? null;
  const held = coneInHand(points);

  drawPlaneOfCones(points, held, cells);
  if (k !== null) drawArrows(points, k);
  if (facts.truth) drawTrueLines(points);
  if (facts.truth && run.recording.sampled) drawDrift(points);
  if (facts.everyNumber && choice.K.length <= MOST_NAMED_POINTS)
    for (const other of choice.K) if (other !== k) points.namePoint(other);
  listenToCones(points, k ?? firstPoint(facts), held);
  scene.readout = conesReadout(facts, held);
  return { points, held };
}

/** @param {Points} points */
function coneInHand(points) {
  const { held } = points.facts.state;
  return held === null || !points.facts.knows("K") ? null : heldCone(points, held);
}

/** @type {(facts: Facts, held: Held | null) => string} */
function conesReadout(facts, held) {
  const { state, attempt, matrix } = facts;
  const k = state.pointer?.k ?? null;
  if (k !== null)
    return `${pointText(facts, matrix, [attempt.i1, attempt.i2], k)} ${standingOf(facts, k)}`;
  return held ? heldText(facts, held) : "Point at any mark to see what puts it there.";
}

/** Where the arrow keys begin. @param {Facts} facts */
const firstPoint = ({ choice, attempt }) => choice.L[0] ?? choice.K[0] ?? attempt.i2;

/** The line of each source that the two rows share, unless the winner is that very line. @param {Points} points */
function drawTrueLines(points) {
  const { facts, pair } = points;
  const { epsilon, slope } = facts.choice;
  const shared = sharedSources(facts, pair[0], pair[1]).slice(0, MOST_SOURCE_LINES);
  for (const { j, first, second } of shared) {
    if (areLines(epsilon) && slope && inCone(second / first, slope, 0)) continue;
    points.drawSourceLine(j, second / first);
    if (!facts.state.pointer) points.nameSourceLine(j, second / first);
  }
}

/** A tail from where each point belongs, by the truth. @param {Points} points */
function drawDrift(points) {
  const { scene, facts, table, pair, plane } = points;
  const tails = rowsThatMatter(facts).flatMap((k) => {
    const { point, rest } = pointSum(facts, table, pair, k);
    const from = plane.inside(points.inUnits(k, [point[0] - rest[0], point[1] - rest[1]]));
    const to = points.place(k);
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    return length > 1.2 * points.radius ? { k, from, to, length } : [];
  });
  for (const { k, from, to } of tails)
    scene.line(from, to, { key: `drift ${k}`, tone: "ink", width: 1.5 });
  const text = facts.untouched ? "sampling error" : "error";
  const longest = tails.sort((a, b) => b.length - a.length).slice(0, 5);
  longest.some(({ to }) => points.label(text, points.sidesOf(text, to, [1, 0]).slice(0, 2), {}));
}

/** What the axes reach: all of K and L, in each run that guides the picture. @param {Facts} facts */
export function reachOfCones(facts) {
  const guides = facts.guides.filter(({ attempt }) => attempt);
  return widestReach(
    (guides.length ? guides : [facts]).map((guide) => {
      const { attempt, run } = guide;
      const indices = attempt.K.length ? [...attempt.K, ...attempt.L] : run.everyRow;
      return reachOf(guide, run.residual(attempt.first), [attempt.i1, attempt.i2], indices);
    }),
  );
}

/** @type {(scene: Scene, facts: Facts) => Record<"sigma" | "overview" | "plane" | "votes", Box>} */
function conesLayout(scene, facts) {
  const { width, em } = scene;
  const gutter = gutterOf(scene, facts);
  const area = underTitle(scene, wholeOf(scene));
  if (scene.wide) {
    const underMatrix = facts.zoomed ? (FOOT_EM + 0.8 * OVERVIEW_EM) * em : 0;
    const tall = Math.min(SHARE_OF_MATRIX * width, area.h - underMatrix);
    const broad = Math.min(SHARE_OF_MATRIX * width, WIDEST_MATRIX * tall);
    const widths = [broad, THE_REST, SHARE_OF_VOTES * width];
    const [left, plane, votes] = cutAcross(trimmed(area, { left: gutter }), widths, 2 * em);
    const [sigma, below] = cutDown(left, [tall, facts.zoomed ? THE_REST : 0]);
    const overview = squareAtCorner(trimmed(below, { top: FOOT_EM * em }), OVERVIEW_EM * em);
    return { sigma, overview, plane, votes };
  }
  const between = (TITLE_EM + FOOT_EM) * em;
  const side = Math.min(SHARE_ABOVE_PLANE * (area.h - between), width / 2 - gutter);
  const [above, below] = cutDown(area, [side, THE_REST], between);
  const [sigma, votes] = cutAcross(trimmed(above, { left: gutter }), [side, THE_REST], em);
  const overview = squareAtCorner(below, OVERVIEW_EM * em);
  const room = trimmed(below, { left: facts.zoomed ? overview.w + 0.6 * em : 2 });
  const [plane] = cutAcross(room, [Math.min(room.w, WIDEST_CONES * room.h)]);
  return { sigma, overview, plane, votes };
}

/** @type {(sigma: Grid, pair: number[]) => void} */
function veilOtherRows({ scene, box, rows }, pair) {
  const [upper, lower] = pair.map((i) => startOf(rows, i)).sort((a, b) => a - b);
  const gaps = [
    [box.y, upper],
    [upper + rows.size, lower],
    [lower + rows.size, box.y + box.h],
  ];
  for (const [place, [top, bottom]] of gaps.entries())
    scene.box(
      { ...box, y: top, h: bottom - top },
      { key: `veil ${place}`, tone: "page", fill: 0.55 },
    );
}

/** @type {(facts: Facts, k: number) => string} */
function standingOf(facts, k) {
  const { K, L } = facts.choice;
  if (!facts.knows("K")) return "";
  if (![...K].includes(k)) return [...L].includes(k) ? "It is in L, not in K." : "It is not in K.";
  if (!facts.knows("L")) return "It is in K.";
  return [...L].includes(k) ? "It is in L." : "It is in K, not in L.";
}
