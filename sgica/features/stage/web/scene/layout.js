// Named boxes, cut from the screen.

/** @import { Box, Point } from "./geometry.js" */
/** @import { Scene } from "./scene.js" */

/** In a list of lengths, this stands for an equal part of the room that the others leave. */
export const THE_REST = -1;
export const TITLE_EM = 1.8; // the room for a title, above a panel
export const FOOT_EM = 1.4; // the room for a line of names, below it
const ROOMY_EM = 40; // a narrower scene is a phone's

/** @param {Scene} scene @returns {Box} */
export const wholeOf = ({ width, height }) => ({ x: 0, y: 0, w: width - 2, h: height });

/** @param {Scene} scene */
export const isRoomy = ({ width, em }) => width > ROOMY_EM * em;

/** @type {(box: Box, margins: {top?: number, right?: number, bottom?: number, left?: number}) => Box} */
export function trimmed({ x, y, w, h }, { top = 0, right = 0, bottom = 0, left = 0 }) {
  return {
    x: x + left,
    y: y + top,
    w: Math.max(w - left - right, 1),
    h: Math.max(h - top - bottom, 1),
  };
}

/** What is left of a box between its title and its foot. @type {(scene: Scene, box: Box) => Box} */
export const underTitle = ({ em }, box) =>
  trimmed(box, { top: TITLE_EM * em, bottom: FOOT_EM * em });

/**
 * Cuts a stretch into pieces, and gives each one's start and length. If room is left over, they are
 * centred.
 * @type {(start: number, room: number, lengths: number[], gap: number) => Point[]}
 */
function piecesOf(start, room, lengths, gap) {
  const fixed = lengths.filter((length) => length !== THE_REST);
  const spare = fixed.reduce((left, length) => left - length, room - gap * (lengths.length - 1));
  const flexible = lengths.length - fixed.length;
  let next = flexible ? start : start + spare / 2;
  return lengths.map((length) => {
    const size = length === THE_REST ? Math.max(spare / flexible, 1) : length;
    next += size + gap;
    return [next - size - gap, size];
  });
}

/** @type {(box: Box, widths: number[], gap?: number) => Box[]} */
export const cutAcross = (box, widths, gap = 0) =>
  piecesOf(box.x, box.w, widths, gap).map(([x, w]) => ({ ...box, x, w }));

/** @type {(box: Box, heights: number[], gap?: number) => Box[]} */
export const cutDown = (box, heights, gap = 0) =>
  piecesOf(box.y, box.h, heights, gap).map(([y, h]) => ({ ...box, y, h }));

/** The largest square in the middle of a box. @type {(box: Box) => Box} */
export function squareWithin({ x, y, w, h }) {
  const side = Math.min(w, h);
  return { x: x + (w - side) / 2, y: y + (h - side) / 2, w: side, h: side };
}

/** The largest square at the top left of a box. @type {(box: Box, most?: number) => Box} */
export function squareAtCorner({ x, y, w, h }, most = Infinity) {
  const side = Math.min(w, h, most);
  return { x, y, w: side, h: side };
}

/** @type {(box: Box) => Point} */
export const centreOf = ({ x, y, w, h }) => [x + w / 2, y + h / 2];
