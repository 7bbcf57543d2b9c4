// Cones: two rows of the residual become points, and the points vote for a slope.

import { startOf } from "../../../../drawing/web/axis.js";
import { entry, pointSum, pointText, pushers, sharedSources } from "../recording/arithmetic.js";
import { drawPlaneOfCones } from "../scene/bins.js";
import { heldCone, heldText, holding, listenToCones } from "../scene/cone_drag.js";
import { areLines, inCone, least } from "../scene/geometry.js";
import { drawCovariance, drawOverview, Grid, gutterOf, pairTones } from "../scene/matrices.js";
import { Points, reachOf } from "../scene/plane.js";
import { drawVotes } from "../scene/votes.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Point } from "../scene/geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

const MOST_NAMED = 14; // points
const SHORTEST_SEEN = 0.08; // of an axis: the length of an arrow

/** @type {(scene: Scene, facts: Facts, reach: Point) => void} */
export function drawConesView(scene, facts, reach) {
  const { run, state, attempt, choice, matrix } = facts;
  const pair = [attempt.i1, attempt.i2];
  const places = conesLayout(scene, facts);
  const sigma = drawCovariance(
    Grid.square(scene, facts, places.corner, places.side),
    matrix,
    choice.rows ? "At this n" : facts.title,
  );
  const points = new Points(scene, facts, matrix, pair, places.plane, reach);
  const k = state.pointer?.k ?? tellingPoint(facts);
  const held = state.held === null || !facts.knows("K") ? null : heldCone(points, state.held);

  veilOtherRows(sigma, pair);
  for (const [i, tone] of pairTones(pair)) sigma.outlineRow(i, { tone, key: `row ${tone}` });
  const marked = new Map([[k, "ink"]]);
  for (const index of choice.L) marked.set(index, "L");
  sigma.nameRows(pairTones(pair)).nameColumns(marked);
  sigma.listen("matrix", "The matrix. Each column is a point", [state.pointer?.i ?? pair[0], k], {
    covariance: !facts.zoomed,
  });
  const recorded = run.residual(attempt.first);
  const whole = facts.zoomed
    ? drawOverview(scene, facts, recorded, places.overview, places.overviewSide, [pair[0], k])
    : sigma;

  drawPlaneOfCones(points, held, sigma);
  if (!held || state.pointer) points.explain(k, facts.rows.includes(k) ? sigma : whole);
  if (choice.rows || (facts.truth && run.recording.sampled)) drawDrift(points, recorded);
  if (facts.truth) {
    for (const { j, first, second } of sharedSources(facts, pair[0], pair[1]).slice(0, 3)) {
      if (!areLines(choice.epsilon) || !choice.slope || !inCone(second / first, choice.slope, 0))
        points.drawSourceLine(j, second / first);
    }
  }
  if (choice.K.length <= MOST_NAMED)
    for (const other of choice.K) if (other !== k || held) points.namePoint(other);
  listenToCones(points, k, held);
  drawVotes(points, places.votes, k, held, (slope) => holding(points, slope));

  const drag =
    run.paper && !facts.rules.decision && choice.slope !== null
      ? `Drag the cone, ε or c.${facts.followsN ? " Both grow as n falls." : ""}`
      : "Drag round the middle to count.";
  scene.lead = `Each column k of the two rows is a point. ${choice.K.length ? drag : ""}`;
  scene.readout =
    held && !state.pointer
      ? heldText(facts, held)
      : `${pointText(facts, matrix, pair, k)} ${standingOf(facts, k)}`;
}

/** A tail from where each point belongs: by the truth, or else in the run's own sample. */
/** @type {(points: Points, recorded: Table) => void} */
function drawDrift(points, recorded) {
  const { scene, facts, table, pair, plane } = points;
  const tails = facts.rowsThatMatter().flatMap((k) => {
    const { point, rest } = pointSum(facts, table, pair, k);
    const [x, y] = pair.map((i, axis) =>
      facts.truth ? point[axis] - rest[axis] : entry(facts, recorded, i, k),
    );
    const [from, to] = [plane.inside(points.inUnits(k, [x, y])), points.place(k)];
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    return length > 1.2 * points.radius ? { k, from, to, length } : [];
  });
  for (const { k, from, to } of tails)
    scene.line(from, to, { key: `drift ${k}`, tone: "ink", width: 1.5 });
  const text = facts.truth && facts.untouched ? "sampling error" : "error";
  const longest = tails.sort((a, b) => b.length - a.length).slice(0, facts.truth ? 5 : 0);
  longest.some(({ to }) => points.label(text, points.sidesOf(text, to, [1, 0]).slice(0, 2), {}));
}

/** What the axes reach. @param {Facts} facts */
export function reachOfCones(facts) {
  const { attempt, run } = facts;
  const recorded = run.residual(attempt.first);
  return reachOf(
    facts,
    recorded,
    [attempt.i1, attempt.i2],
    attempt.K.length ? attempt.K : run.everyRow,
  );
}

/** @param {Scene} scene @param {Facts} facts */
function conesLayout(scene, facts) {
  const { width, height, em, wide } = scene;
  const [top, foot, gutter] = [1.8 * em, 1.4 * em, gutterOf(scene, facts)];
  const tall = height - top - foot;
  if (wide) {
    const room = width - gutter - 4.5 * em;
    const plane = Math.min(tall, 0.4 * room);
    const overviewSide = 0.2 * plane;
    const side = Math.min(
      facts.zoomed ? plane - overviewSide - foot - 0.2 * em : plane,
      0.35 * room,
    );
    const votes = Math.min(room - plane - side, 0.8 * plane);
    const [x, y] = [gutter + (room - plane - side - votes) / 2, top + (tall - plane) / 2];
    return {
      ...{ side, overviewSide },
      corner: /** @type {Point} */ ([x, facts.zoomed ? y : y + (plane - side) / 2]),
      overview: /** @type {Point} */ ([x + 6, y + plane - overviewSide]),
      plane: { x: x + side + 2 * em, y, w: plane, h: plane },
      votes: { x: x + side + plane + 4 * em, y, w: votes, h: plane },
    };
  }
  const shared = tall - top - foot;
  const side = Math.min(0.42 * shared, 0.5 * width - gutter);
  const overviewSide = facts.zoomed ? Math.min(0.14 * width, 5 * em) : 0;
  const room = width - 4 - (overviewSide && overviewSide + 1.2 * em);
  const h = Math.min(shared - side, room);
  const w = Math.min(room, 1.5 * h);
  const [x, y] = [width - 2 - (room + w) / 2, 2 * top + foot + side];
  return {
    ...{ side, overviewSide },
    corner: /** @type {Point} */ ([gutter, top]),
    overview: /** @type {Point} */ ([7, y]),
    plane: { x, y, w, h },
    votes: { x: gutter + side + em, y: top, w: width - gutter - side - 1.4 * em, h: side },
  };
}

/** @type {(sigma: Grid, pair: number[]) => void} */
function veilOtherRows({ scene, facts, box, rows }, pair) {
  const tops = pair.map((i) => startOf(rows, i)).sort((a, b) => a - b);
  const edges = [box.y, tops[0], tops[0] + rows.size, tops[1], tops[1] + rows.size, box.y + box.h];
  for (const gap of [0, 2, 4]) {
    scene.box(
      { x: box.x, w: box.w, y: edges[gap], h: edges[gap + 1] - edges[gap] },
      // While n moves, only the pair's rows are of the new sample.
      { key: `veil ${gap}`, tone: "page", fill: facts.choice.rows ? 0.85 : 0.4 },
    );
  }
}

/** Until something is pointed at: a point that a second source moves, or else one of L. @param {Facts} facts */
function tellingPoint(facts) {
  const { attempt, run } = facts;
  const pair = [attempt.i1, attempt.i2];
  return run.remember(`telling point ${facts.index} ${facts.truth}`, 1, () => {
    const reach = reachOfCones(facts);
    const lengthOf = (/** @type {Point} */ [x, y]) => Math.hypot(x / reach[0], y / reach[1]);
    const dullness = (/** @type {number} */ k) => {
      const sum = pointSum(facts, run.residual(attempt.first), pair, k);
      const [along, ...pushes] = [...sum.arrows.slice(0, 1), ...pushers(sum)].map(
        ({ weight, base }) => Math.abs(weight) * lengthOf(base),
      );
      const seen = pushes.filter((length) => length > SHORTEST_SEEN);
      const pushed = sum.arrows[0]?.shared && seen.length === 1 && !attempt.L.includes(k);
      const shorter = pushed ? Math.min(along, seen[0]) : 0;
      const interest = shorter > SHORTEST_SEEN ? 2 + shorter : lengthOf(sum.point);
      return 10 * +pair.includes(k) - interest;
    };
    return least(attempt.K, dullness) ?? attempt.i2;
  });
}

/** @type {(facts: Facts, k: number) => string} */
function standingOf(facts, k) {
  const { K, L } = facts.choice;
  if (!facts.knows("K")) return "";
  if (![...K].includes(k)) return "It is not in K.";
  if (!facts.knows("L")) return "It is in K.";
  return [...L].includes(k) ? "It is in L." : "It is in K, not in L.";
}
