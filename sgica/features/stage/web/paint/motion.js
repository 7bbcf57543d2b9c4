// From one scene to the next: shapes with the same key move, and the others fade.

import { axisBetween } from "../../../../drawing/web/axis.js";

/** @import { Shape } from "../scene/scene.js" */
/** The shapes on screen, a share of the way through. @typedef {(share: number) => Shape[]} Motion */

export const MOTION = 650; // milliseconds for a step
export const FOLLOWING = 140; // milliseconds for the picture to catch up with a slider
// With more shapes, the frames of one slide would hold up the hand's next move.
export const MOST_SLIDING = 220;
const MOVING = ["x", "y", "w", "h", "radius", "low", "high", "near", "count", "fill", "alpha"];
const GONE_BY = 0.5; // Shapes that leave have faded out after this share of a motion.
const APPEAR_FROM = 0.6; // New shapes begin to fade in after this share.
const MOST_MORPHED = 80 * 80; // cells. A larger matrix does not rearrange itself into a smaller

/** Gently away, and gently to rest. @param {number} share */
export const eased = (share) => share * share * (3 - 2 * share);

/** @type {(shape: Shape, share: number) => Shape} */
const faded = (shape, share) => ({ ...shape, alpha: (shape.alpha ?? 1) * share });

/** @type {(from: Shape, to: Shape, brisk: boolean) => Motion} */
function shapeMotion(from, to, brisk) {
  if (brisk && to.kind === "grid") return () => [to];
  const [start, end] = [from, to].map((shape) => /** @type {Shape} */ ({ alpha: 1, ...shape }));
  const changing = MOVING.filter((name) => Math.abs(start[name] - end[name]) > 0);
  const bending = to.path && from.path?.length === to.path.length;
  if (!changing.length && !bending && to.kind !== "grid") return () => [to];
  /** @type {(share: number) => Shape} */
  const moved = (share) => {
    const shape = { ...to };
    for (const name of changing) shape[name] = start[name] + share * (end[name] - start[name]);
    if (bending) {
      /** @type {number[]} */
      const path = from.path;
      shape.path = path.map((value, place) => value + share * (to.path[place] - value));
    }
    return shape;
  };
  return to.kind === "grid" ? gridMotion(from, to, moved) : (share) => [moved(share)];
}

/** @type {(from: Shape, to: Shape, moved: (share: number) => Shape) => Motion} */
function gridMotion(from, to, moved) {
  /** @type {(a: Shape, b: Shape, share: number) => object} */
  const axes = (a, b, share) => ({
    rows: axisBetween(a.rows, b.rows, share),
    columns: axisBetween(a.columns, b.columns, share),
    moving: true,
  });
  if (from.cells === to.cells) return (share) => [{ ...moved(share), ...axes(from, to, share) }];
  // The entries differ, so the old ones travel along and melt into the new.
  const sizes = [from, to].map(({ cells }) => cells.codes.length);
  const [oldMoves, newMoves] = sizes.map((size) => size <= MOST_MORPHED || sizes[0] === sizes[1]);
  return (share) => {
    const fresh = { ...moved(share), ...(newMoves && axes(from, to, share)) };
    const old = { ...from, ...(oldMoves && axes(to, from, 1 - share)), key: undefined };
    return [
      faded({ ...old, numbers: share < 0.5 && from.numbers }, 1 - share * share),
      faded({ ...fresh, numbers: share >= 0.5 && to.numbers }, share * (2 - share)),
    ];
  };
}

/**
 * A `brisk` motion follows a slider. Shapes slide in it too, but cells and labels change at once.
 * @type {(before: Shape[], after: Shape[], brisk?: boolean) => Motion}
 */
export function motionBetween(before, after, brisk = false) {
  const origins = new Map(before.map((shape) => [shape.key, shape]));
  origins.delete(undefined);
  const staying = new Set(after.map((shape) => shape.key));
  const leaving = [...origins.values()].filter((shape) => !staying.has(shape.key));
  // Labels and outlines have no keys. Those that are unchanged stay, and the rest wait their turn.
  /** @param {Shape} shape */
  const looks = ({ kind, text, x, y, w, path }) => `${kind} ${text} ${x} ${y} ${w} ${path}`;
  const unchanged = new Set(before.filter((shape) => !brisk && !shape.key).map(looks));
  const motions = after.map((shape) => {
    const forerunner = origins.get(shape.follows);
    const alike = forerunner && forerunner.cells.codes.length === shape.cells.codes.length;
    const origin = alike ? forerunner : origins.get(shape.key);
    if (origin?.kind === shape.kind) return shapeMotion(origin, shape, brisk);
    if (shape.from) return shapeMotion({ ...shape, ...shape.from }, shape, brisk);
    if (!shape.key && (brisk || unchanged.has(looks(shape)))) return () => [shape];
    return (/** @type {number} */ share) =>
      share < APPEAR_FROM ? [] : [faded(shape, (share - APPEAR_FROM) / (1 - APPEAR_FROM))];
  });
  return (share) => {
    const shapes = share < GONE_BY ? leaving.map((shape) => faded(shape, 1 - share / GONE_BY)) : [];
    for (const motion of motions) shapes.push(...motion(share));
    return shapes;
  };
}
