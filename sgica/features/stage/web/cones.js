// Cones: two rows of the residual become points, and the points vote for a slope.

import { startOf } from "../../../widgets/matrix/axis.js";
import { counted, pointSum, pointText, pushers, sharedSources, written } from "./arithmetic.js";
import {
  areLines,
  bandWidth,
  clamp,
  distanceFromLine,
  inCone,
  least,
  nearestCone,
} from "./geometry.js";
import { drawCovariance, drawOverview, Grid, gutterOf, pairTones } from "./matrices.js";
import { Points, reachOf } from "./plane.js";
import { drawVotes } from "./votes.js";

/** @import { Facts } from "./facts.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Patch, Scene } from "./scene.js" */

const STEEPEST = 9; // steeper cones crowd against an axis, and are not drawn
const MOST_SECTORS = 16; // to each side of slope 1. More would paint the plane grey
const MOST_NAMED = 14; // points
const HANDLE = 14; // pixels within which a handle, or a point, is hit

/** @type {(scene: Scene, facts: Facts, reach: number) => void} */
export function drawConesView(scene, facts, reach) {
  const { run, state, attempt, choice, matrix } = facts;
  const pair = [attempt.i1, attempt.i2];
  const places = conesLayout(scene, facts);
  const sigma = drawCovariance(
    Grid.square(scene, facts, places.corner, places.side),
    matrix,
    facts.title,
  );
  const points = new Points(scene, facts, matrix, pair, places.plane, reach);
  const k = state.pointer?.k ?? tellingPoint(facts);
  const held = state.held === null || !facts.knows("K") ? null : heldCone(points, state.held);

  veilOtherRows(sigma, pair);
  for (const [i, tone] of pairTones(pair)) sigma.outlineRow(i, { tone, key: `row ${tone}` });
  sigma
    .nameRows(pairTones(pair))
    .nameColumns(
      new Map([
        [k, "ink"],
        ...[...choice.L].map((index) => /** @type {[number, string]} */ ([index, "L"])),
      ]),
    );
  sigma.listen("matrix", "The matrix. Each column is a point", [state.pointer?.i ?? pair[0], k], {
    covariance: !facts.zoomed,
  });
  if (facts.zoomed)
    drawOverview(scene, facts, matrix, places.overview, places.overviewSide, [pair[0], k]);

  drawPlaneOfCones(points, held, sigma);
  if (!held || state.pointer) points.explain(k, sigma);
  if (facts.truth && facts.knows("L")) {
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
    run.paper && !facts.rules.decision
      ? "Drag the cone, ε or c."
      : "Drag round the middle to count.";
  scene.lead = `Each column k of the two rows is a point. ${facts.knows("K") ? drag : ""}`;
  scene.readout =
    held && !state.pointer
      ? heldText(facts, held)
      : `${pointText(facts, matrix, pair, k)} ${standingOf(facts, k)}`;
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
  const plane = Math.min(shared - side, width - 4 - (overviewSide && overviewSide + 1.2 * em));
  const [x, y] = [
    Math.max((width - plane) / 2, overviewSide && overviewSide + em),
    2 * top + foot + side,
  ];
  return {
    ...{ side, overviewSide },
    corner: /** @type {Point} */ ([gutter, top]),
    overview: /** @type {Point} */ ([7, y]),
    plane: { x, y, w: plane, h: plane },
    votes: { x: gutter + side + em, y: top, w: width - gutter - side - 1.4 * em, h: side },
  };
}

/** @type {(sigma: Grid, pair: number[]) => void} */
function veilOtherRows({ scene, box, rows }, pair) {
  const tops = pair.map((i) => startOf(rows, i)).sort((a, b) => a - b);
  const edges = [box.y, tops[0], tops[0] + rows.size, tops[1], tops[1] + rows.size, box.y + box.h];
  for (const gap of [0, 2, 4]) {
    scene.box(
      { x: box.x, w: box.w, y: edges[gap], h: edges[gap + 1] - edges[gap] },
      { key: `veil ${gap}`, tone: "page", fill: 0.4 },
    );
  }
}

/** Until something is pointed at: a point that a second source moves, or else one of L. @param {Facts} facts */
function tellingPoint(facts) {
  const { attempt, run } = facts;
  const pair = [attempt.i1, attempt.i2];
  return run.remember(`telling point ${facts.index} ${facts.truth}`, 1, () => {
    const dullness = (/** @type {number} */ k) => {
      const sum = pointSum(facts, run.residual(attempt.first), pair, k);
      const pushed = sum.arrows[0]?.shared && pushers(sum).length === 1 && !attempt.L.includes(k);
      return 10 * +pair.includes(k) - 5 * +Boolean(pushed) + 1 / (1 + Math.hypot(...sum.point));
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

/** @typedef {{slope: number, members: number[]}} Held */

/** @type {(facts: Facts) => Point} */
const unitsOfPair = ({ run, attempt }) => [
  run.recording.units[attempt.i1],
  run.recording.units[attempt.i2],
];

/** The points of K under the cone, line or band in the visitor's hand. @type {(points: Points, slope: number) => Held} */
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

/** The hand settles on one of the solver's cones, or on a point's own line. @type {(points: Points, slope: number) => Patch} */
function holding({ facts, values }, slope) {
  const { K, epsilon } = facts.choice;
  if (facts.run.paper && !areLines(epsilon))
    return { held: nearestCone(slope, epsilon), pointer: null };
  const slopes = [...K].map((k) => values.get(k) ?? [1, 1]).map(([x, y]) => y / x);
  const away = (/** @type {number} */ other) => Math.abs(Math.atan(other) - Math.atan(slope));
  const nearest = least(slopes, away) ?? slope;
  return { held: away(nearest) < 0.05 || facts.rules.decision ? nearest : slope, pointer: null };
}

/** @param {Facts} facts */
export const binName = ({ run, choice }) =>
  areLines(choice.epsilon) ? "line" : run.paper ? "cone" : "band";

/** @type {(facts: Facts, held: Held) => string} */
function heldText(facts, { slope, members }) {
  const { K, epsilon, winners } = facts.choice;
  const edges = [-1, 1].map((side) => written(slope * Math.exp(side * epsilon), 2));
  const where =
    binName(facts) === "cone"
      ? `from slope ${edges[0]} to ${edges[1]}`
      : `at slope ${written(slope)}`;
  const which = members.length && members.length <= 10 ? `: k = ${members.join(", ")}` : "";
  const best = facts.knows("L") ? ` The solver's holds ${winners.length}.` : "";
  return `Your ${binName(facts)}, ${where}, holds ${members.length} of the ${counted(K.length, "point")} in K${which}.${best}`;
}

/** @type {(points: Points, slope: number, widths: number, style: import("./scene.js").Style) => void} */
function drawBin({ scene, facts, plane }, slope, widths, style) {
  const { epsilon } = facts.choice;
  const spread = facts.run.paper ? widths * epsilon : 0;
  const band = facts.run.paper ? 0 : bandWidth(slope, epsilon, unitsOfPair(facts)) * plane.scale;
  // However thin, it is drawn wide enough to be seen.
  const near = Math.max(band, spread < 0.03 ? 2.5 : 0);
  scene.wedge(plane.box, [slope * Math.exp(-spread), slope * Math.exp(spread)], near, style);
}

/** Also the evidence for an attempt that ends in step 1. */
/** @type {(points: Points, held: Held | null, cells?: Grid) => void} */
export function drawPlaneOfCones(points, held, cells) {
  const { scene, facts, plane } = points;
  const { c, epsilon, K, L, winners, slope } = facts.choice;
  const cones = binName(facts) === "cone";
  const sectors = Math.floor(Math.log(STEEPEST) / epsilon);
  if (cones && facts.knows("votes") && sectors <= MOST_SECTORS) {
    for (let m = -sectors - (sectors % 2); m < sectors; m += 2) {
      for (const sign of [-1, 1]) {
        const [low, high] = [m, m + 1].map((edge) => sign * Math.exp(epsilon * edge));
        scene.wedge(plane.box, [low, high], 0, {
          key: `sector ${sign} ${m}`,
          tone: "K",
          fill: 0.09,
        });
      }
    }
  }
  if (slope !== null) {
    if (cones)
      drawBin(points, slope, 2, {
        key: "widened",
        tone: "L",
        fill: 0.08,
        width: 0.8,
        dash: [4, 3],
      });
    drawBin(points, slope, 1, { key: "winner", tone: "L", fill: 0.2, width: 1 });
  }
  if (held) drawBin(points, held.slope, 1, { key: "held", fill: 0.14, width: 1.5 });
  if (facts.knows("K")) {
    const [across, down] = unitsOfPair(facts).map((unit) =>
      Math.min(c * unit * plane.scale, plane.box.w / 2),
    );
    const { x, y, w, h } = plane.box;
    const bands = [
      { x: plane.x - across, y, w: 2 * across, h },
      { x, y: plane.y - down, w, h: 2 * down },
    ];
    for (const [axis, band] of bands.entries())
      scene.box(band, { key: `band ${axis}`, tone: "K", fill: 0.25 });
  }
  points.drawAxes(
    facts.knows("K")
      ? `${counted(K.length, "point")} clear of both axes: K`
      : "The two rows as points",
  );

  const [inK, inL] = [new Set(K), new Set(L)];
  for (const k of points.places.keys()) {
    if (!inK.has(k))
      points.drawPoint(
        k,
        facts.knows("K") ? "ring" : "dot",
        facts.knows("K") ? 0.55 : 0.8,
        { tone: "K", width: 1.2 },
        cells,
      );
  }
  for (const k of K)
    points.drawPoint(k, inL.has(k) ? "diamond" : "dot", 1, { tone: inL.has(k) ? "L" : "K" }, cells);
  for (const k of held?.members ?? [])
    scene.mark("ring", points.place(k), 1.8 * points.radius, { width: 1.3 });

  for (const { name, place } of handlesOf(points)) {
    scene.mark("dot", place, 0.72 * scene.em, {
      key: `handle ${name}`,
      tone: name === "c" ? "K" : "L",
    });
    scene.text(name, [place[0], place[1] - 1], {
      key: `letter ${name}`,
      tone: "page",
      bold: true,
      size: 1,
    });
    points.taken.push({ x: place[0] - HANDLE, y: place[1] - HANDLE, w: 2 * HANDLE, h: 2 * HANDLE });
  }
  /** @type {(text: string, at: number, tone: string) => void} */
  const tally = (text, at, tone) => {
    const spots = [0.78, -0.78, 0.6, -0.6].flatMap((share) =>
      points.sidesOf(text, plane.along(at, share), [1, -at], 1.5),
    );
    points.label(text, spots, { tone, bold: true, size: 1 });
  };
  if (held) tally(counted(held.members.length, "vote"), held.slope, "ink");
  if (slope === null) return;
  const votes = counted(winners.length, facts.run.paper ? "vote" : "point");
  tally(winners.length === L.length ? `${votes}: L` : `${votes}, ${L.length} in L`, slope, "L");
}

/** @param {Points} points @returns {{name: string, place: Point}[]} */
function handlesOf({ facts, plane }) {
  const { c, epsilon, slope } = facts.choice;
  if (!facts.run.paper || facts.rules.decision || facts.state.view !== "cones" || !facts.knows("K"))
    return [];
  /** @type {{name: string, place: Point}[]} */
  const handles = [
    { name: "c", place: plane.toScreen([Math.min(c, 0.95 * plane.reach), -0.92 * plane.reach]) },
  ];
  if (slope !== null)
    handles.push({ name: "ε", place: plane.along(slope * Math.exp(epsilon), 0.92) });
  return handles;
}

/** @type {(points: Points, k: number, held: Held | null) => void} */
function listenToCones(points, k, held) {
  const { scene, facts, plane, pair } = points;
  const { choice, run } = facts;
  const slopeOf = (/** @type {number} */ index) => {
    const [x, y] = points.values.get(index) ?? [1, 0];
    return y / x;
  };
  const order = [...points.places.keys()].sort(
    (a, b) => Math.atan(slopeOf(a)) - Math.atan(slopeOf(b)),
  );
  const at = (/** @type {number} */ index) => ({
    pointer: { zone: "plane", i: pair[0], k: index },
  });
  /** @type {(stops: number[], wanted: number) => number} */
  const stopNear = (stops, wanted) => least(stops, (stop) => Math.abs(stop - wanted)) ?? wanted;

  /** The next cone round that holds a point. @param {number} direction */
  const turned = (direction) => {
    const filled = [...choice.K].flatMap((index) => {
      const edges = binName(facts) === "cone" ? [-0.4999, 0.4999] : [0];
      return edges.map(
        (side) => holding(points, slopeOf(index) * Math.exp(side * choice.epsilon)).held ?? 1,
      );
    });
    const from = held?.slope ?? choice.slope ?? 0;
    const ahead = filled.filter((slope) => direction * (slope - from) > 1e-6 * Math.abs(from));
    return {
      held: least(ahead.length ? ahead : filled, (slope) => direction * slope) ?? null,
      pointer: null,
    };
  };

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
      down ? turned(-down) : at(order.at((order.indexOf(k) + across) % order.length) ?? k),
    grab(x, y) {
      const handle = handlesOf(points).find(
        ({ place }) => Math.hypot(place[0] - x, place[1] - y) < 1.3 * HANDLE,
      );
      const { stops, c, epsilon } = run.recording;
      if (handle?.name === "c") {
        return (toX) => ({
          try_c: stopNear([...stops.c, c], Math.abs(toX - plane.x) / plane.scale),
          pointer: null,
        });
      }
      if (!handle)
        return facts.knows("K") ? (toX, toY) => holding(points, plane.slopeAt(toX, toY)) : null;
      const spread = (/** @type {number} */ slope) =>
        Math.abs(Math.log(Math.abs(slope / (choice.slope ?? 1))));
      return (toX, toY) => ({
        try_eps: stopNear(
          [...stops.epsilon, epsilon],
          clamp(spread(plane.slopeAt(toX, toY)), 0, 1),
        ),
        pointer: null,
      });
    },
    choose({ pointer }) {
      if (!facts.rules.decision) return null;
      return pointer ? holding(points, slopeOf(pointer.k)) : null;
    },
  });
}
