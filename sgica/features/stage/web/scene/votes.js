// The points of K again, stacked by slope: each is one vote.

import { counted } from "../recording/arithmetic.js";
import { areLines, clamp, least, stacked } from "./geometry.js";

/** @import { Held } from "./cone_drag.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Points } from "./plane.js" */
/** @import { Patch, Style } from "./scene.js" */

const USUAL_SPAN = Math.log(7); // of log |slope|, to each side of 1
const TICKS = new Map([
  [1 / 16, "1/16"],
  [1 / 4, "¼"],
  [1 / 2, "½"],
  [1, "1"],
  [2, "2"],
  [4, "4"],
  [16, "16"],
]);

/** One strip for the rising lines, and one below it for the falling ones. */
/** @type {(points: Points, box: Box, pointed: number, held: Held | null, hold: (slope: number) => Patch) => void} */
export function drawVotes(points, box, pointed, held, hold) {
  const { scene, facts } = points;
  const { em } = scene;
  const { K, L, epsilon, slope, winners } = facts.choice;
  if (!facts.knows("votes")) return;
  const cones = facts.run.paper && !areLines(epsilon);
  const logOf = (/** @type {number} */ value) => Math.log(Math.abs(value));
  // By the run's own winner, so that the axis holds still while a slider moves.
  const span = Math.max(USUAL_SPAN, Math.abs(logOf(facts.attempt.slope ?? 1)) + 0.8);
  const perUnit = (box.w - 3 * em) / (2 * span);
  const across = (/** @type {number} */ position) =>
    box.x + box.w / 2 + clamp(position, -span, span) * perUnit;
  const isBeyond = (/** @type {number} */ position) => Math.abs(position) > span;
  /** Slopes beyond the axis have a stack apart, at each end. @param {number} position */
  const stackAt = (position) =>
    across(position) + (isBeyond(position) ? Math.sign(position) * em : 0);
  const strip = (box.h - 1.4 * em) / 2;
  const floorOf = (/** @type {number} */ sign) => (sign > 0 ? box.y + strip : box.y + box.h);

  const slopes = new Map([...K].map((k) => [k, points.slopeOf(k)]));
  const bySector = cones && epsilon * perUnit >= 1.3 * points.radius;
  const width = bySector
    ? epsilon / Math.max(Math.floor((epsilon * perUnit) / (2 * points.radius)), 1)
    : Math.max((2 * points.radius) / perUnit, cones ? 2 * epsilon : 0);
  const votes = stacked(slopes, width, bySector ? null : logOf(slope ?? 1), span);
  const middles = new Map(
    votes.map(({ k, position }) => [k, (Number.isFinite(position) ? across : stackAt)(position)]),
  );
  const tallest = Math.max(...votes.map(({ level }) => level + 1), 1);
  const pitch = Math.min(2.9 * points.radius, (strip - 1.5 * em) / tallest);
  const radius = clamp(pitch / 2.4, 2, Math.min(points.radius, 0.55 * width * perUnit));

  scene.text(`Stacked by slope: one vote each`, [box.x + box.w / 2, box.y - 0.85 * em], {
    size: 1,
    bold: true,
    room: box.w,
  });
  for (const sign of [1, -1]) {
    const floor = floorOf(sign);
    // In the upper corner that is further from the winner.
    const right = logOf(facts.attempt.slope ?? 1) < 0;
    const corner = /** @type {Point} */ ([right ? box.x + box.w : box.x, floor - strip + 0.6 * em]);
    if (box.w > 17 * em)
      scene.text(sign > 0 ? "rising lines" : "falling lines", corner, {
        tone: "K",
        align: right ? "right" : "left",
      });
    for (
      let m = -2 * Math.floor(span / epsilon / 2);
      bySector && (m + 1) * epsilon < span;
      m += 2
    ) {
      const sector = { x: across(m * epsilon), y: floor - strip, w: epsilon * perUnit, h: strip };
      scene.box(sector, { tone: "K", fill: 0.09 });
    }
    scene.line([box.x, floor], [box.x + box.w, floor], { tone: "K" });
    const tick = { size: 0.8, tone: "K" };
    for (const [value, text] of TICKS) {
      const crowded = perUnit < 2.6 * em && (value === 2 || value === 1 / 2);
      if ((span - Math.abs(logOf(value))) * perUnit < 0.6 * em || crowded) continue;
      scene.text(sign < 0 ? `−${text}` : text, [across(logOf(value)), floor + 0.7 * em], tick);
    }
    for (const [end, name] of Object.entries({ [-Infinity]: "flat", [Infinity]: "steep" })) {
      if (votes.some((vote) => vote.sign === sign && vote.position === +end))
        scene.text(name, [stackAt(+end), floor + 0.7 * em], tick);
    }
  }

  /** @type {(slope: number, widths: number, members: Iterable<number>, style: Style) => Point} */
  const drawWindow = (slope, widths, members, style) => {
    const half = Math.max(cones ? widths * epsilon : 0, bySector ? 0 : width / 2 + 2 / perUnit);
    const ends = [logOf(slope) - half, logOf(slope) + half];
    let [left, right] = ends.every(isBeyond)
      ? [-0.6, 0.6].map((side) => stackAt(ends[0]) + side * em)
      : ends.map(across);
    // A stack stands for a range of slopes, so a vote can lie a little outside its own cone.
    for (const k of members) {
      const x = middles.get(k) ?? left;
      [left, right] = [Math.min(left, x - radius), Math.max(right, x + radius)];
    }
    const top = floorOf(slope) - strip + 1.2 * em;
    scene.box({ x: left, y: top, w: right - left, h: strip - 1.2 * em }, style);
    return [clamp((left + right) / 2, box.x + 2 * em, box.x + box.w - 2 * em), top - 0.6 * em];
  };
  if (slope !== null) {
    if (cones)
      drawWindow(slope, 2, L, {
        key: "widened window",
        tone: "L",
        fill: 0.08,
        width: 0.8,
        dash: [4, 3],
      });
    const place = drawWindow(slope, 1, winners, { key: "window", tone: "L", fill: 0.2, width: 1 });
    const covered =
      held && held.slope * slope > 0 && Math.abs(logOf(held.slope / slope)) * perUnit < 4 * em;
    if (!covered)
      scene.text(counted(winners.length, facts.run.paper ? "vote" : "point"), place, {
        tone: "L",
        bold: true,
      });
  }
  if (held) {
    const place = drawWindow(held.slope, 1, held.members, {
      key: "held window",
      fill: 0.14,
      width: 1.5,
    });
    scene.text(counted(held.members.length, "vote"), place, { bold: true });
  }

  const inL = new Set(L);
  /** @type {Map<number, Point>} */
  const places = new Map();
  for (const { k, sign, level } of votes) {
    const [x, y] = points.place(k);
    /** @type {Point} */
    const place = [middles.get(k) ?? NaN, floorOf(sign) - (level + 0.5) * pitch - 2];
    places.set(k, place);
    scene.mark(inL.has(k) ? "diamond" : "dot", place, radius, {
      key: `vote ${k}`,
      from: { x, y },
      tone: inL.has(k) ? "L" : "K",
    });
  }
  for (const k of held?.members ?? [])
    scene.mark("ring", places.get(k) ?? [NaN, NaN], 1.5 * radius, { width: 1 });
  const ringed = places.get(pointed);
  if (ringed && (!held || facts.state.pointer))
    scene.mark("ring", ringed, 1.9 * radius + 1, { width: 2 });

  scene.regions.push({
    name: "votes",
    label: "",
    box,
    point(x, y) {
      const distance = (/** @type {[number, Point]} */ [, place]) =>
        Math.hypot(place[0] - x, place[1] - y);
      const nearest = least(places, distance);
      return {
        pointer:
          nearest && distance(nearest) < 1.5 * em
            ? { zone: "votes", i: points.pair[0], k: nearest[0] }
            : null,
      };
    },
    grab: () => (x, y) =>
      hold(
        (y < box.y + strip + em ? 1 : -1) *
          Math.exp(clamp((x - box.x - box.w / 2) / perUnit, -span, span)),
      ),
  });
}
