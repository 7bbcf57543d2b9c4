// The plane of two rows: slopes, cones and stacks of votes. Nothing here decides anything.

/** @typedef {{x: number, y: number, w: number, h: number}} Box */
/** @typedef {[number, number]} Point */

// The two axes get the same scale, unless their own scales differ by more than this factor.
const MOST_SQUEEZED = 1.6;
// Slopes this close, relative to their size, count as one line.
const TIE = 1e-6;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The first item of least cost. A list of costs is compared by its first entry, then its second. */
/** @template T @param {Iterable<T>} items @param {(item: T) => number | number[]} cost @returns {T | undefined} */
export function least(items, cost) {
  let best;
  let lowest = [Infinity];
  for (const item of items) {
    const costs = [cost(item)].flat();
    const deciding = costs.findIndex((each, place) => each !== lowest[place]);
    if (!(costs[deciding] < lowest[deciding])) continue;
    best = item;
    lowest = costs;
  }
  return best;
}

/** As in the solver, ε this small makes cones into lines. @param {number} epsilon */
export const areLines = (epsilon) => epsilon < 1e-7;

/** The slope ±e^{εm} that is nearest to this one. @type {(slope: number, epsilon: number) => number} */
export const nearestCone = (slope, epsilon) =>
  Math.sign(slope) * Math.exp(epsilon * Math.round(Math.log(Math.abs(slope)) / epsilon));

/** Whether a ratio lies in the cone from φe^{−ε} up to φe^{ε}, or on the line φ. */
/** @type {(ratio: number, slope: number, epsilon: number) => boolean} */
export function inCone(ratio, slope, epsilon) {
  if (areLines(epsilon)) return Math.abs(ratio - slope) <= TIE * Math.abs(slope);
  const sector = Math.floor(Math.log(Math.abs(ratio)) / epsilon);
  const offset = sector - Math.round(Math.log(Math.abs(slope)) / epsilon);
  return Math.sign(ratio) === Math.sign(slope) && (offset === -1 || offset === 0);
}

/** The half-width of the refined method's band, which is ε in units of the two rows. */
/** @type {(slope: number, epsilon: number, units: Point) => number} */
export const bandWidth = (slope, epsilon, [first, second]) =>
  (epsilon * Math.hypot(second, slope * first)) / Math.hypot(1, slope);

/** @type {(point: Point, slope: number) => number} */
export const distanceFromLine = ([x, y], slope) => Math.abs(y - slope * x) / Math.hypot(1, slope);

/** A box of the screen with 0 in its middle, where each axis reaches at least this far. */
export class Plane {
  /** @param {Box} box @param {Point} reach */
  constructor(box, reach) {
    this.box = box;
    this.x = box.x + box.w / 2;
    this.y = box.y + box.h / 2;
    const scales = [box.w / 2 / reach[0], box.h / 2 / reach[1]];
    // Equal scales show slopes truly. But if one row is much weaker, its points would then lie flat.
    const alike = Math.max(...scales) < MOST_SQUEEZED * Math.min(...scales);
    /** Pixels for one unit, across and up. */
    this.scales = alike ? scales.map(() => Math.min(...scales)) : scales;
    this.reach = [box.w / 2 / this.scales[0], box.h / 2 / this.scales[1]];
  }

  /** @type {(point: Point) => Point} */
  toScreen([x, y]) {
    return [this.x + x * this.scales[0], this.y - y * this.scales[1]];
  }

  /** How steep a slope looks. @param {number} slope */
  onScreen(slope) {
    return (slope * this.scales[1]) / this.scales[0];
  }

  /** A point beyond the edge is drawn on it, at its own slope. @type {(point: Point) => Point} */
  inside([x, y]) {
    const out = Math.max(Math.abs(x) / this.reach[0], Math.abs(y) / this.reach[1]);
    const shrink = Math.min(0.98 / out, 1);
    return this.toScreen([shrink * x, shrink * y]);
  }

  /** The slope of the line through this pixel. It is never 0 or infinite. */
  /** @type {(x: number, y: number) => number} */
  slopeAt(x, y) {
    const seen = (this.y - y || 0.01) / (x - this.x || 0.01);
    return (Math.sign(seen) * clamp(Math.abs(seen), 1e-3, 1e3)) / this.onScreen(1);
  }

  /**
   * The pixel on the line of this slope, at this share of the way to the edge. Negative shares go
   * left.
   * @type {(slope: number, share: number) => Point}
   */
  along(slope, share) {
    const x = share * Math.min(this.reach[0], this.reach[1] / Math.abs(slope));
    return this.toScreen([x, slope * x]);
  }

  /** The half-width in pixels of a band that is this wide in the plane. */
  /** @type {(slope: number, width: number) => number} */
  bandOnScreen(slope, width) {
    return (width * Math.hypot(1, slope) * this.scales[1]) / Math.hypot(1, this.onScreen(slope));
  }
}

/** @type {(a: Box, b: Box) => boolean} */
export const overlap = (a, b) =>
  a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;

/** @type {(centre: Point, w: number, h?: number) => Box} */
export const boxAround = ([x, y], w, h = w) => ({ x: x - w / 2, y: y - h / 2, w, h });

/** Points that coincide are set side by side along their ray, so that each keeps its slope. */
/** @type {(places: Map<number, Point>, origin: Point, gap: number) => Map<number, Point>} */
export function fannedOut(places, origin, gap) {
  /** @type {Map<string, number[]>} */
  const groups = new Map();
  for (const [k, [x, y]] of places) {
    const key = `${Math.round(10 * x)},${Math.round(10 * y)}`;
    groups.set(key, [...(groups.get(key) ?? []), k]);
  }
  const fanned = new Map(places);
  for (const group of groups.values()) {
    const [x, y] = /** @type {Point} */ (places.get(group[0]));
    const distance = Math.hypot(x - origin[0], y - origin[1]);
    if (group.length < 2 || !distance) continue;
    const pitch = Math.min(gap, distance / group.length);
    for (const [place, k] of group.entries()) {
      const out = ((place - (group.length - 1) / 2) * pitch) / distance;
      fanned.set(k, [x + out * (x - origin[0]), y + out * (y - origin[1])]);
    }
  }
  return fanned;
}
