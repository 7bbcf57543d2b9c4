// From one scene to the next: shapes with the same key move, and the others fade.

import { axisBetween } from "../../../widgets/matrix/axis.js";

/** @import { Shape } from "./scene.js" */

export const MOTION = 650; // milliseconds for a step
const MOVING = ["x", "y", "w", "h", "radius", "low", "high", "near", "count", "fill"];

/** Gently away, and gently to rest. @param {number} share */
export const eased = (share) => share * share * (3 - 2 * share);

/** @type {(shape: Shape, share: number) => Shape} */
const faded = (shape, share) => ({ ...shape, alpha: (shape.alpha ?? 1) * share });

/** @type {(from: Shape, to: Shape, share: number) => Shape[]} */
function shapeBetween(from, to, share) {
  /** @type {(a: number, b: number) => number} */
  const mix = (a, b) => a + share * (b - a);
  /** @type {Shape} */
  const shape = { ...to, alpha: mix(from.alpha ?? 1, to.alpha ?? 1) };
  for (const name of MOVING) {
    if (from[name] !== undefined && to[name] !== undefined) shape[name] = mix(from[name], to[name]);
  }
  if (to.path && from.path?.length === to.path.length) {
    shape.path = from.path.map((/** @type {number} */ value, /** @type {number} */ place) =>
      mix(value, to.path[place]),
    );
  }
  if (to.kind !== "grid") return [shape];
  for (const name of ["rows", "columns"]) shape[name] = axisBetween(from[name], to[name], share);
  if (from.cells === to.cells) return [shape];
  // Other entries: the old ones travel along, and melt into the new.
  const [rows, columns] = ["rows", "columns"].map((name) =>
    axisBetween(to[name], from[name], 1 - share),
  );
  const old = { ...from, key: undefined, rows, columns, numbers: share < 0.5 };
  return [
    faded(old, 1 - share * share),
    faded({ ...shape, numbers: share >= 0.5 }, share * (2 - share)),
  ];
}

/** The shapes on screen, a share of the way from one list to the other. */
/** @type {(before: Shape[], after: Shape[], share: number) => Shape[]} */
export function shapesBetween(before, after, share) {
  if (share >= 1) return after;
  const origins = new Map(before.map((shape) => [shape.key, shape]));
  origins.delete(undefined);
  const staying = new Set(after.map((shape) => shape.key));
  const leaving = [...origins.values()].filter((shape) => !staying.has(shape.key));
  // Labels and outlines have no keys. Those that are unchanged stay, and the rest wait their turn.
  const looks = (/** @type {Shape} */ { kind, text, x, y, w, path }) =>
    `${kind} ${text} ${x} ${y} ${w} ${path}`;
  const unchanged = new Set(before.filter((shape) => !shape.key).map(looks));
  const moved = after.flatMap((shape) => {
    const forerunner = origins.get(shape.follows);
    const origin =
      forerunner && forerunner.cells.codes.length === shape.cells.codes.length
        ? forerunner
        : origins.get(shape.key);
    if (origin?.kind === shape.kind) return shapeBetween(origin, shape, share);
    if (shape.from) return shapeBetween({ ...shape, ...shape.from }, shape, share);
    if (!shape.key && unchanged.has(looks(shape))) return [shape];
    return [faded(shape, share * share)];
  });
  return [...leaving.map((shape) => faded(shape, Math.max(1 - 2 * share, 0))), ...moved];
}
