// What a visitor can drag on the plane: a cone of their own, which is called the held cone, and the
// handles of c and ε.

import { counted, written } from "../recording/arithmetic.js";
import { areLines, bandWidth, distanceFromLine, inCone, least, nearestCone } from "./geometry.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Points } from "./plane.js" */
/** @import { Patch } from "./scene.js" */

export const HANDLE = 14; // pixels within which a handle, or a point, is hit

/** @typedef {{slope: number, members: number[]}} Held */

/** @type {(facts: Facts) => Point} */
export const unitsOfPair = ({ run, attempt }) => [
  run.recording.units[attempt.i1],
  run.recording.units[attempt.i2],
];

/** The points of K in the cone, line or band that the visitor holds at this slope. */
/** @type {(points: Points, slope: number) => Held} */
export function heldCone({ facts, values }, slope) {
  const { K, epsilon } = facts.choice;
  const near = bandWidth(slope, epsilon, unitsOfPair(facts));
  const members = [...K].filter((k) => {
    const point = values.get(k) ?? [1, 0];
    if (facts.run.paper || areLines(epsilon))
      return inCone(point[1] / point[0], slope, facts.run.paper ? epsilon : 0);
    return distanceFromLine(point, slope) <= near;
  });
  return { slope, members };
}

/**
 * The state for a drag to this slope. It snaps to one of the solver's cones, or to a point's own
 * line.
 * @type {(points: Points, slope: number) => Patch}
 */
export function holding(points, slope) {
  const { facts, plane } = points;
  const { K, epsilon } = facts.choice;
  if (facts.run.paper && !areLines(epsilon))
    return { held: nearestCone(slope, epsilon), pointer: null };
  const slopes = [...K].map((k) => points.slopeOf(k));
  const away = (/** @type {number} */ other) =>
    Math.abs(Math.atan(plane.onScreen(other)) - Math.atan(plane.onScreen(slope)));
  const nearest = least(slopes, away) ?? slope;
  return { held: away(nearest) < 0.05 || facts.rules.decision ? nearest : slope, pointer: null };
}

/** @param {Facts} facts */
export const binName = ({ run, choice }) =>
  areLines(choice.epsilon) ? "line" : run.paper ? "cone" : "band";

/** @type {(facts: Facts, held: Held) => string} */
export function heldText(facts, { slope, members }) {
  const { K, epsilon, winners } = facts.choice;
  const edges = [-1, 1].map((side) => written(slope * Math.exp(side * epsilon), 2));
  const where =
    binName(facts) === "cone"
      ? `from slope ${edges[0]} to ${edges[1]}`
      : `at slope ${written(slope)}`;
  const which = members.length && members.length <= 10 ? `: k = ${members.join(", ")}` : "";
  const whose = facts.run.replaces("choose_set") ? "paper's" : "solver's";
  const best = facts.knows("L") ? ` The ${whose} holds ${winners.length}.` : "";
  return `Your ${binName(facts)}, ${where}, holds ${members.length} of the ${counted(K.length, "point")} in K${which}.${best}`;
}

/** The handles of c and ε. Each stands at the end of its line where it covers fewer points. */
/** @param {Points} points @returns {{name: string, place: Point}[]} */
export function handlesOf(points) {
  const { facts, plane } = points;
  const { c, epsilon, slope } = facts.choice;
  const adjustable =
    facts.run.hasPapersCones && !facts.rules.decision && facts.state.view === "cones";
  if (!adjustable || facts.isPinned || !facts.knows("K")) return [];
  // The end is chosen from the guide's points, so that a handle does not jump during a drag.
  const { attempt, matrix, run } = facts.guide;
  const own = run.recording;
  const marks = Array.from(attempt.K, (k) =>
    plane.inside([matrix.at(attempt.i1, k), matrix.at(attempt.i2, k)]),
  );
  const clearance = (/** @type {Point} */ [x, y]) =>
    Math.min(...marks.map((mark) => Math.hypot(mark[0] - x, mark[1] - y)), 1.5 * HANDLE);
  /** @type {(ends: number[], placeAt: (end: number) => Point) => number} */
  const freest = (ends, placeAt) => least(ends, (end) => -clearance(placeAt(end))) ?? 1;
  /** @type {(c: number, end: number) => Point} */
  const onBand = (c, end) =>
    plane.toScreen([Math.min(c, 0.95 * plane.reach[0]), end * plane.reach[1]]);
  const down = freest([-0.93, -0.75, -0.57, 0.75], (end) => onBand(own.c, end));
  const handles = [{ name: "c", place: onBand(c, down) }];
  if (slope === null) return handles;
  const edge = (attempt.slope ?? slope) * Math.exp(own.epsilon);
  const out = freest([0.92, -0.92], (end) => plane.along(edge, end));
  return [...handles, { name: "ε", place: plane.along(slope * Math.exp(epsilon), out) }];
}

/** The next cone in this direction that holds a point. After the last comes the first. */
/** @type {(points: Points, held: Held | null, direction: number) => Patch} */
function turnedCone(points, held, direction) {
  const { choice } = points.facts;
  // A point lies in two cones, whose middles are the nearest to just under ε/2 on either side.
  const sides = binName(points.facts) === "cone" ? [-0.4999, 0.4999] : [0];
  const conesAround = (/** @type {number} */ k) =>
    sides.map(
      (side) => holding(points, points.slopeOf(k) * Math.exp(side * choice.epsilon)).held ?? 1,
    );
  const filled = [...choice.K].flatMap(conesAround);
  const from = held?.slope ?? choice.slope ?? 0;
  const ahead = filled.filter((slope) => direction * (slope - from) > 1e-6 * Math.abs(from));
  const next = least(ahead.length ? ahead : filled, (slope) => direction * slope);
  return { held: next ?? null, pointer: null };
}

/** What a drag from this place does: it moves a handle if one is there, and else turns a cone. */
/** @type {(points: Points, x: number, y: number) => ((x: number, y: number) => Patch) | null} */
function dragFrom(points, x, y) {
  const { facts, plane } = points;
  const { stops, c, epsilon } = facts.run.recording;
  /** @type {(stops: number[], wanted: number) => number} */
  const stopNear = (stops, wanted) => least(stops, (stop) => Math.abs(stop - wanted)) ?? wanted;
  const handle = handlesOf(points).find(
    ({ place }) => Math.hypot(place[0] - x, place[1] - y) < 1.3 * HANDLE,
  );
  if (!handle)
    return facts.knows("K") ? (toX, toY) => holding(points, plane.slopeAt(toX, toY)) : null;
  if (handle.name === "c") {
    return (toX) => {
      const wanted = Math.abs(toX - plane.x) / plane.scales[0];
      return { try_c: stopNear([...stops.c, c], wanted), pointer: null };
    };
  }
  return (toX, toY) => {
    const ratio = plane.slopeAt(toX, toY) / (facts.choice.slope ?? 1);
    const wanted = Math.abs(Math.log(Math.abs(ratio)));
    return { try_eps: stopNear([...stops.epsilon, epsilon], wanted), pointer: null };
  };
}

/** @type {(points: Points, k: number, held: Held | null) => void} */
export function listenToCones(points, k, held) {
  const { scene, facts, plane, pair } = points;
  const { choice } = facts;
  const order = [...points.places.keys()].sort(
    (a, b) => Math.atan(points.slopeOf(a)) - Math.atan(points.slopeOf(b)),
  );
  const at = (/** @type {number} */ index) => ({
    pointer: { zone: "plane", i: pair[0], k: index },
  });
  scene.regions.push({
    name: "plane",
    label: `The two rows as points. Left and right go from point to point. Up and down turn a ${binName(facts)}`,
    box: plane.box,
    points: new Map([...choice.K].map((index) => [index, points.place(index)])),
    point(x, y) {
      const { k: index, distance } = points.nearest(x, y);
      return distance < (held ? HANDLE : 4 * HANDLE) ? at(index) : { pointer: null };
    },
    move: (across, down) =>
      down
        ? turnedCone(points, held, -down)
        : at(order.at((order.indexOf(k) + across) % order.length) ?? k),
    grab: (x, y) => dragFrom(points, x, y),
    choose({ pointer }) {
      if (!facts.rules.decision) return null;
      return pointer ? holding(points, points.slopeOf(pointer.k)) : null;
    },
  });
}
