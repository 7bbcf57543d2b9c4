// The plane as step 1 sorts it: the bands that c leaves out, the cones, and the points of K and L.

import { counted } from "../recording/arithmetic.js";
import { binName, HANDLE, handlesOf, unitsOfPair } from "./cone_drag.js";
import { bandWidth, boxAround, nearestCone } from "./geometry.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Point } from "./geometry.js" */
/** @import { Held } from "./cone_drag.js" */
/** @import { Grid } from "./matrices.js" */
/** @import { Points } from "./plane.js" */
/** @import { Scene, Style } from "./scene.js" */

// A sector lies between the slopes e^{εm} and e^{ε(m+1)}. Those that look steeper than this crowd
// against an axis, and are not drawn.
const STEEPEST = 7;
// With more sectors than this to each side of the diagonal, the plane would just look grey.
const MOST_SECTORS = 14;
// Before a cone has won, only this many of the fullest are filled.
const MOST_FILLED = 24;
const SPOT = 3; // pixels within which points look like one
// Where a line's label is tried, as shares of the way from the origin to either of its ends.
const ALONG_LINE = [0.75, -0.75, 0.55, -0.55];

/** Draws as much of step 1 as the cursor has reached. It also shows why an attempt ends there. */
/** @type {(points: Points, held: Held | null, cells?: Grid) => void} */
export function drawPlaneOfCones(points, held, cells) {
  const { facts } = points;
  drawCones(points, held);
  const handles = handlesOf(points);
  for (const { place } of handles) points.taken.push(boxAround(place, 1.6 * HANDLE));
  points.drawAxes(titleOfPlane(facts));
  if (facts.knows("K")) nameBand(points);
  drawSortedPoints(points, held, cells);
  for (const handle of handles) drawHandle(points.scene, handle);
  nameCones(points, held);
}

/** @param {Facts} facts */
function titleOfPlane(facts) {
  const { K, L } = facts.choice;
  if (!facts.knows("K")) return "The two rows as points";
  if (facts.run.replaces("choose_set") && facts.knows("L"))
    return `Your L: ${counted(L.length, "point")}`;
  return `${counted(K.length, "point")} clear of both axes: K`;
}

/** All that lies behind the points. @type {(points: Points, held: Held | null) => void} */
function drawCones(points, held) {
  const { facts } = points;
  const { slope } = facts.choice;
  const hasCones = binName(facts) === "cone";
  if (hasCones && facts.knows("votes")) drawSectors(points);
  if (facts.knows("K")) drawBands(points);
  if (hasCones && facts.knows("votes") && slope === null) drawFilledCones(points);
  if (slope !== null) {
    // Beside a student's own L, the winner is only there to compare with.
    const tone = facts.run.replaces("choose_set") ? "K" : "L";
    const widened = { key: "widened", tone, fill: 0.08, width: 0.8, dash: [4, 3] };
    if (hasCones) drawBin(points, slope, 2, widened);
    drawBin(points, slope, 1, { key: "winner", tone, fill: 0.2, width: 1 });
  }
  if (held) drawBin(points, held.slope, 1, { key: "held", fill: 0.14, width: 1.5 });
}

/** Diamonds are in L, dots only in K, and small rings in neither. */
/** @type {(points: Points, held: Held | null, cells?: Grid) => void} */
function drawSortedPoints(points, held, cells) {
  const { scene, facts } = points;
  const inL = new Set(facts.choice.L);
  const marked = new Set([...facts.choice.K, ...inL]);
  // Sampling leaves hundreds of points in a heap at the origin, where one ring looks like them all.
  const spotOf = (/** @type {Point} */ place) => place.map((at) => Math.round(at / SPOT)).join();
  const others = [...points.places].filter(([k]) => !marked.has(k));
  const oneForEachSpot = new Map(others.map(([k, place]) => [spotOf(place), k]));
  const form = facts.knows("K") ? "ring" : "dot";
  const size = facts.knows("K") ? 0.55 : 0.8;
  for (const k of oneForEachSpot.values())
    points.drawPoint(k, form, size, { tone: "K", width: 1.2 }, cells);
  for (const k of marked) {
    if (inL.has(k)) points.drawPoint(k, "diamond", 1, { tone: "L" }, cells);
    else points.drawPoint(k, "dot", 1, { tone: "K" }, cells);
  }
  for (const k of held?.members ?? [])
    scene.mark("ring", points.place(k), 1.8 * points.radius, { width: 1.3 });
}

/** @type {(scene: Scene, handle: {name: string, place: Point}) => void} */
function drawHandle(scene, { name, place: [x, y] }) {
  const tone = name === "c" ? "K" : "L";
  scene.mark("dot", [x, y], 0.72 * scene.em, { key: `handle ${name}`, tone, top: true });
  const lettering = { tone: "page", bold: true, size: 1, top: true };
  scene.text(name, [x, y - 1], { key: `letter ${name}`, ...lettering });
}

/** The votes of the held cone and of the winner. @type {(points: Points, held: Held | null) => void} */
function nameCones(points, held) {
  const { facts } = points;
  const { L, winners, slope } = facts.choice;
  /** @type {(text: string, at: number, tone: string) => void} */
  const labelLine = (text, at, tone) => {
    const sides = ALONG_LINE.map((share) => points.besideLine(text, at, [share], 1.5));
    const nearestFirst = sides[0].flatMap((_, out) => sides.map((places) => places[out]));
    points.label(text, nearestFirst, { tone, bold: true, size: 1 });
  };
  if (held) labelLine(`yours: ${counted(held.members.length, "vote")}`, held.slope, "ink");
  if (slope === null) return;
  if (facts.run.replaces("choose_set"))
    return labelLine(`the paper's ${binName(facts)}`, slope, "K");
  const votes = counted(winners.length, facts.run.paper ? "vote" : "point");
  labelLine(winners.length === L.length ? `${votes}: L` : `${votes}, ${L.length} in L`, slope, "L");
}

/** Every other sector is shaded, as in the stacks of votes. A cone is two of them. @param {Points} points */
function drawSectors(points) {
  const { epsilon } = points.facts.choice;
  const count = Math.log(STEEPEST) / epsilon;
  if (count > MOST_SECTORS) return;
  const diagonal = -Math.log(points.plane.onScreen(1)) / epsilon;
  const { plane, scene } = points;
  const sectors = [];
  for (let m = 2 * Math.floor((diagonal - count) / 2); m < diagonal + count; m += 2) {
    const angles = [m, m + 1].map((edge) => Math.atan(plane.onScreen(Math.exp(epsilon * edge))));
    sectors.push(
      angles,
      angles.map((angle) => -angle),
    );
  }
  scene.shapes.push({
    kind: "wedge",
    key: "sectors",
    ...plane.box,
    sectors,
    near: 0,
    tone: "K",
    fill: 0.08,
  });
}

/** Until a cone wins, each is shaded by how many points it holds. Every point lies in two. */
/** @param {Points} points */
function drawFilledCones(points) {
  const { K, epsilon } = points.facts.choice;
  /** @type {Map<number, number>} by slope */
  const counts = new Map();
  for (const k of K) {
    for (const side of [-0.5, 0.5]) {
      const slope = nearestCone(points.slopeOf(k) * Math.exp(side * epsilon), epsilon);
      counts.set(slope, (counts.get(slope) ?? 0) + 1);
    }
  }
  const fullest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_FILLED);
  for (const [slope, count] of fullest)
    drawBin(points, slope, 1, { tone: "L", fill: 0.03 + (0.17 * count) / fullest[0][1] });
}

/**
 * Draws what collects the votes for one slope: a cone of half-width `widths` · ε, a line, or the
 * refined method's band.
 * @type {(points: Points, slope: number, widths: number, style: Style) => void}
 */
function drawBin(points, slope, widths, style) {
  const { facts, plane } = points;
  const { epsilon } = facts.choice;
  const spread = facts.run.paper ? widths * epsilon : 0;
  const band = facts.run.paper ? 0 : bandWidth(slope, epsilon, unitsOfPair(facts));
  // However thin, it is drawn wide enough to be seen.
  const near = Math.max(plane.bandOnScreen(slope, band), spread < 0.03 ? 2.5 : 0);
  points.wedge([slope * Math.exp(-spread), slope * Math.exp(spread)], near, style);
}

/** The band along the first axis is named inside itself, where it is wide enough. @param {Points} points */
function nameBand(points) {
  const { scene, facts, plane } = points;
  const half = facts.choice.c * unitsOfPair(facts)[1] * plane.scales[1];
  if (half < 1.1 * scene.em) return;
  const out = Math.min(half / 2, 1.2 * scene.em);
  const places = [-0.3, 0.3].flatMap((share) =>
    [-out, out].map(
      (down) => /** @type {Point} */ ([plane.x + share * plane.box.w, plane.y + down]),
    ),
  );
  const text = facts.run.replaces("choose_set") ? "below c" : "below c: left out";
  points.label(text, places, { tone: "ink", size: 0.8 });
}

/** What lies within c of an axis. @param {Points} points */
function drawBands({ scene, facts, plane }) {
  const { w, h } = plane.box;
  const [across, down] = unitsOfPair(facts).map(
    (unit, axis) => 2 * facts.choice.c * unit * plane.scales[axis],
  );
  const bands = [
    [Math.min(across, w), h],
    [w, Math.min(down, h)],
  ];
  // They blank out the sectors first, since grey on grey would be a moiré.
  for (const [tone, fill] of Object.entries({ page: 1, K: 0.17 })) {
    for (const [axis, [width, height]] of bands.entries()) {
      const key = `${tone} band ${axis}`;
      scene.box(boxAround([plane.x, plane.y], width, height), { key, tone, fill });
    }
  }
}
