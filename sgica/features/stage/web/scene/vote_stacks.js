// Where each vote stands along the axis of slopes. A cone appears on that axis as a window.
// Votes are moved a little if need be, so that a window covers just those that it counts.

import { areLines, clamp, inCone } from "./geometry.js";

/** @import { Box, Point } from "./geometry.js" */

/**
 * @typedef {object} Vote
 * @property {number} k
 * @property {number} slope
 * @property {number} x
 * @property {string} stack  votes with the same name stand on each other
 */

// The stacks that are moved out of a window spread over at most this many em.
const LONGEST_FAN = 2.5;

/** @param {number} slope */
export const logOfSize = (slope) => Math.log(Math.abs(slope));

/** log |slope| runs across two strips: rising lines above, and falling lines below. */
export class SlopeAxis {
  /** @param {Box} box @param {number} span  to each side of slope 1 @param {number} em */
  constructor(box, span, em) {
    this.box = box;
    this.span = span;
    this.em = em;
    this.perUnit = (box.w - 4.2 * em) / (2 * span);
    this.strip = (box.h - 1.4 * em) / 2;
  }

  /** @param {number} position */
  across(position) {
    const { box, span, perUnit } = this;
    return box.x + box.w / 2 + clamp(position, -span, span) * perUnit;
  }

  /** @param {number} position */
  isBeyond(position) {
    return Math.abs(position) > this.span;
  }

  /** The x of a stack. Slopes beyond the axis share one stack, a little past each end. */
  /** @param {number} position */
  stackAt(position) {
    return this.across(position) + (this.isBeyond(position) ? Math.sign(position) * this.em : 0);
  }

  /** @param {number} slope */
  floorOf(slope) {
    return this.box.y + (slope > 0 ? this.strip : this.box.h);
  }

  /** @type {(x: number, y: number) => number} */
  slopeAt(x, y) {
    const { box, span, perUnit, strip, em } = this;
    const size = Math.exp(clamp((x - box.x - box.w / 2) / perUnit, -span, span));
    return y < box.y + strip + em ? size : -size;
  }
}

/** Stacks are `width` wide in log |slope|. With a width of 0, only equal slopes share one. */
/** @type {(slopes: Map<number, number>, axis: SlopeAxis, width: number) => Vote[]} */
export function stackedVotes(slopes, axis, width) {
  let line = Number.NaN;
  const ascending = [...slopes].sort((a, b) => a[1] - b[1]);
  const votes = ascending.map(([k, slope]) => {
    if (!inCone(slope, line, 0)) line = slope;
    const position = areLines(width)
      ? logOfSize(line)
      : (Math.floor(logOfSize(slope) / width) + 0.5) * width;
    const beyond = axis.isBeyond(logOfSize(slope));
    const x = beyond ? axis.stackAt(logOfSize(slope)) : axis.across(position);
    return { k, slope, x, stack: `${Math.sign(slope)} ${x}` };
  });
  return votes.sort((a, b) => a.k - b.k);
}

/** Puts all of a window's members on one stack, in place. It is for a window too thin for two. */
/** @type {(votes: Vote[], axis: SlopeAxis, slope: number, members: Set<number>) => void} */
export function gatherVotes(votes, axis, slope, members) {
  for (const vote of votes.filter(({ k }) => members.has(k))) {
    vote.x = axis.stackAt(logOfSize(slope));
    vote.stack = `window ${slope}`;
  }
}

/**
 * The left and right of a window around its members. Other votes that it would cover are moved
 * aside, in place.
 * @param {Vote[]} votes @param {SlopeAxis} axis
 * @param {{slope: number, spread: number, members: Set<number>}} window  `spread` is to each side, in log |slope|
 * @param {{radius: number, margin: number}} sizes  of a vote, and the least room around a member's middle
 * @returns {Point}
 */
export function clearWindow(votes, axis, { slope, spread, members }, { radius, margin }) {
  const ends = [logOfSize(slope) - spread, logOfSize(slope) + spread];
  const apart = ends.every((end) => axis.isBeyond(end));
  let [left, right] = ends.map((end) => (apart ? axis.stackAt(end) : axis.across(end)));
  for (const { x } of votes.filter(({ k }) => members.has(k))) {
    left = Math.min(left, x - margin);
    right = Math.max(right, x + margin);
  }
  const clearance = Math.min(margin, radius);
  const covered = votes.filter(
    (vote) =>
      !members.has(vote.k) &&
      vote.slope * slope > 0 &&
      vote.x > left - clearance &&
      vote.x < right + clearance,
  );
  const away = (/** @type {Vote} */ vote) => logOfSize(vote.slope / slope);
  for (const side of [-1, 1]) {
    const moved = covered
      .filter((vote) => (away(vote) < 0 ? -1 : 1) === side)
      .sort((a, b) => side * (away(a) - away(b)));
    const stacks = [...new Set(moved.map(({ stack }) => stack))];
    const pitch = Math.min(1.5 * radius, (LONGEST_FAN * axis.em) / stacks.length);
    for (const vote of moved) {
      vote.x = (side < 0 ? left : right) + side * (radius + 1 + stacks.indexOf(vote.stack) * pitch);
      vote.stack += ` moved ${side}`;
    }
  }
  return [left, right];
}

/** Each vote's height in its stack, from 0. @type {(votes: Vote[]) => number[]} */
export function levelsOf(votes) {
  const heights = new Map();
  return votes.map(({ stack }) => {
    const level = heights.get(stack) ?? 0;
    heights.set(stack, level + 1);
    return level;
  });
}
