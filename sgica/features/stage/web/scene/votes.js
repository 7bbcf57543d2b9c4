// The points of K again, stacked by slope: each is one vote.

import { counted } from "../recording/arithmetic.js";
import { areLines, clamp, least } from "./geometry.js";
import {
  clearWindow,
  gatherVotes,
  levelsOf,
  logOfSize,
  SlopeAxis,
  stackedVotes,
} from "./vote_stacks.js";

/** @import { Held } from "./cone_drag.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Points } from "./plane.js" */
/** @import { Patch, Scene, Style } from "./scene.js" */
/** @import { Vote } from "./vote_stacks.js" */

/**
 * @typedef {object} VoteWindow  A cone, a line or a band, on the axis of slopes.
 * @property {number} slope
 * @property {number} spread  to each side, in log |slope|
 * @property {Set<number>} members
 * @property {Style} style
 * @property {string=} label
 */

// The axis of log |slope| reaches this far to each side of slope 1, and at least PAST_WINNER beyond
// the winner.
const USUAL_SPAN = Math.log(7);
const PAST_WINNER = 0.8;
const NEAR_EM = 4; // the labels of two windows need this much between them
const TICKS = new Map([
  [1 / 16, "1/16"],
  [1 / 4, "¼"],
  [1 / 2, "½"],
  [1, "1"],
  [2, "2"],
  [4, "4"],
  [16, "16"],
]);

/** @type {(points: Points, box: Box, pointed: number | null, held: Held | null, hold: (slope: number) => Patch) => void} */
export function drawVotes(points, box, pointed, held, hold) {
  const { scene, facts } = points;
  const { em } = scene;
  const { K, epsilon } = facts.choice;
  if (!facts.guide.knows("votes") && !facts.knows("votes")) return;
  // The axis follows the guide's winner, so that it holds still while a slider moves.
  const winner = logOfSize(facts.guide.attempt.slope ?? 1);
  const axis = new SlopeAxis(box, Math.max(USUAL_SPAN, Math.abs(winner) + PAST_WINNER), em);
  const sectorWidth = epsilon * axis.perUnit;
  const bySector = facts.run.paper && sectorWidth >= 1.3 * points.radius;
  const stacksInSector = Math.max(Math.floor(sectorWidth / (2 * points.radius)), 1);
  // The refined method's bands are not ranges of slopes, so its stacks are just one vote wide.
  const width = facts.run.paper ? epsilon / stacksInSector : (2 * points.radius) / axis.perUnit;
  const votes = stackedVotes(new Map([...K].map((k) => [k, points.slopeOf(k)])), axis, width);

  scene.title("Stacked by slope: one vote each", [box.x + box.w / 2, box.y], { room: box.w });
  // The strips are named on the side away from the winner's label.
  const isFlat = Math.abs(facts.choice.slope ?? facts.guide.attempt.slope ?? 1) < 1;
  for (const sign of [1, -1]) {
    if (bySector) shadeSectors(scene, axis, sign, epsilon);
    drawStrip(scene, axis, sign, votes, isFlat ? "right" : "left");
  }
  const sizes = { radius: points.radius, margin: bySector ? 1 : points.radius + 3 };
  for (const window of windowsOf(points, axis, held, bySector)) {
    const thin = facts.run.paper && !bySector && window.style.key !== "widened window";
    if (thin) gatherVotes(votes, axis, window.slope, window.members);
    drawWindow(scene, axis, window, clearWindow(votes, axis, window, sizes));
  }
  const places = drawStacks(points, axis, votes, pointed, held);
  listenToVotes(points, axis, places, hold);
}

/** Each vote flies in from its point. Returns where they land. */
/** @type {(points: Points, axis: SlopeAxis, votes: Vote[], pointed: number | null, held: Held | null) => Map<number, Point>} */
function drawStacks(points, axis, votes, pointed, held) {
  const { scene, facts } = points;
  const { em } = scene;
  const levels = levelsOf(votes);
  const pitch = Math.min(
    2.9 * points.radius,
    (axis.strip - 1.5 * em) / (Math.max(...levels, 0) + 1),
  );
  const radius = clamp(pitch / 2.4, 2, points.radius);
  /** @type {Map<number, Point>} */
  const places = new Map(
    votes.map(({ k, slope, x }, index) => [
      k,
      [x, axis.floorOf(slope) - (levels[index] + 0.5) * pitch - 2],
    ]),
  );
  const inL = new Set(facts.choice.L);
  for (const [k, place] of places) {
    const [x, y] = points.place(k);
    const style = { key: `vote ${k}`, from: { x, y }, tone: inL.has(k) ? "L" : "K" };
    scene.mark(inL.has(k) ? "diamond" : "dot", place, radius, style);
    if (held?.members.includes(k)) scene.mark("ring", place, 1.5 * radius, { width: 1 });
    if (k === pointed) scene.mark("ring", place, 1.9 * radius + 1, { width: 2 });
  }
  return places;
}

/** @type {(points: Points, axis: SlopeAxis, places: Map<number, Point>, hold: (slope: number) => Patch) => void} */
function listenToVotes(points, axis, places, hold) {
  const { scene } = points;
  scene.regions.push({
    name: "votes",
    label: "",
    box: axis.box,
    point(x, y) {
      const distance = (/** @type {[number, Point]} */ [, place]) =>
        Math.hypot(place[0] - x, place[1] - y);
      const nearest = least(places, distance);
      if (!nearest || distance(nearest) > 1.5 * scene.em) return { pointer: null };
      return { pointer: { zone: "votes", i: points.pair[0], k: nearest[0] } };
    },
    grab: () => (x, y) => hold(axis.slopeAt(x, y)),
  });
}

/** The solver's winner, its widened cone, and the cone that the visitor holds. */
/** @type {(points: Points, axis: SlopeAxis, held: Held | null, bySector: boolean) => VoteWindow[]} */
function windowsOf({ facts }, axis, held, bySector) {
  const { L, epsilon, slope, winners } = facts.choice;
  const spread = facts.run.paper && !areLines(epsilon) ? epsilon : 0;
  const near =
    held !== null &&
    slope !== null &&
    held.slope * slope > 0 &&
    Math.abs(logOfSize(held.slope / slope)) * axis.perUnit < NEAR_EM * axis.em;
  /** @type {VoteWindow[]} */
  const windows = [];
  // Two thin windows side by side would push each other's votes out, so only the held one is drawn.
  if (slope !== null && (bySector || !near)) {
    const isOwn = facts.run.replaces("choose_set");
    const tone = isOwn ? "K" : "L";
    const count = counted(winners.length, facts.run.paper ? "vote" : "point");
    const label = near ? "" : `${isOwn ? "paper: " : ""}${count}`;
    const style = { key: "window", tone, fill: 0.2, width: 1 };
    windows.push({ slope, spread, members: new Set(winners), style, label });
    const widened = { key: "widened window", tone, fill: 0.08, width: 0.8, dash: [4, 3] };
    const members = new Set(isOwn ? facts.attempt.papers?.L : L);
    if (spread) windows.push({ slope, spread: 2 * spread, members, style: widened });
  }
  if (held) {
    const style = { key: "held window", fill: 0.14, width: 1.5 };
    const label = counted(held.members.length, "vote");
    windows.push({ slope: held.slope, spread, members: new Set(held.members), style, label });
  }
  return windows;
}

/** @type {(scene: Scene, axis: SlopeAxis, window: VoteWindow, edges: Point) => void} */
function drawWindow(scene, axis, { slope, style, label = "" }, [left, right]) {
  const { box, strip, em } = axis;
  const top = axis.floorOf(slope) - strip + 1.2 * em;
  scene.box({ x: left, y: top, w: right - left, h: strip - 1.2 * em }, style);
  const x = clamp((left + right) / 2, box.x + 2 * em, box.x + box.w - 2 * em);
  scene.text(label, [x, top - 0.6 * em], { tone: style.tone, bold: true });
}

/** @type {(scene: Scene, axis: SlopeAxis, sign: number, epsilon: number) => void} */
function shadeSectors(scene, axis, sign, epsilon) {
  const { span, strip, perUnit } = axis;
  const y = axis.floorOf(sign) - strip;
  for (let m = -2 * Math.floor(span / epsilon / 2); (m + 1) * epsilon < span; m += 2) {
    const sector = { x: axis.across(m * epsilon), y, w: epsilon * perUnit, h: strip };
    scene.box(sector, { tone: "K", fill: 0.09 });
  }
}

/** The floor of one strip, its ticks, and its name in the corner given. */
/** @type {(scene: Scene, axis: SlopeAxis, sign: number, votes: Vote[], align: "left" | "right") => void} */
function drawStrip(scene, axis, sign, votes, align) {
  const { box, span, strip, perUnit, em } = axis;
  const floor = axis.floorOf(sign);
  const corner = align === "right" ? box.x + box.w : box.x;
  if (box.w > 17 * em) {
    const name = sign > 0 ? "rising lines" : "falling lines";
    scene.text(name, [corner, floor - strip + 0.6 * em], { tone: "K", align });
  }
  scene.line([box.x, floor], [box.x + box.w, floor], { tone: "K" });
  const y = floor + 0.7 * em;
  const tick = { size: 0.8, tone: "K" };
  for (const [value, text] of TICKS) {
    const crowded = perUnit < 2.6 * em && (value === 2 || value === 1 / 2);
    const atEnd = (span - Math.abs(logOfSize(value))) * perUnit < 0.6 * em;
    if (!crowded && !atEnd)
      scene.text(sign < 0 ? `−${text}` : text, [axis.across(logOfSize(value)), y], tick);
  }
  for (const [name, end] of Object.entries({ flat: -1, steep: 1 })) {
    if (votes.some(({ slope }) => slope * sign > 0 && end * logOfSize(slope) > span))
      scene.text(name, [axis.stackAt(end * Infinity), y], tick);
  }
}
