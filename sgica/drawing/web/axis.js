// Where the rows, or the columns, of a matrix stand on the screen.

/**
 * @typedef {object} Axis
 * @property {ArrayLike<number>} indices  those shown. Sorting rows changes only their `starts`
 * @property {Float64Array} starts  for each of them, in pixels
 * @property {number} size  of one cell
 */

/** @type {(count: number) => number[]} */
export const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** The indices side by side: in their own order, or in that of `rank`. */
/** @type {(indices: ArrayLike<number>, from: number, length: number, rank?: ArrayLike<number> | null) => Axis} */
export function evenAxis(indices, from, length, rank = null) {
  const size = length / Math.max(indices.length, 1);
  const places = upTo(indices.length);
  if (rank) places.sort((a, b) => rank[indices[a]] - rank[indices[b]]);
  const starts = new Float64Array(indices.length);
  places.forEach((place, slot) => {
    starts[place] = from + slot * size;
  });
  return { indices, starts, size };
}

/** @type {WeakMap<object, Map<number, number>>} */
const placesOfIndices = new WeakMap();

/** NaN for an index that the axis does not show. */
/** @type {(axis: Axis, index: number) => number} */
export function startOf({ indices, starts }, index) {
  let places = placesOfIndices.get(indices);
  if (!places) {
    places = new Map(Array.from(indices, (each, place) => [each, place]));
    placesOfIndices.set(indices, places);
  }
  return starts[places.get(index) ?? -1] ?? Number.NaN;
}

/** @type {(axis: Axis, index: number) => number} */
export const middleOf = (axis, index) => startOf(axis, index) + axis.size / 2;

/** Some indices, each where it stands on this axis. */
/** @type {(axis: Axis, indices: ArrayLike<number>) => Axis} */
export function partOfAxis(axis, indices) {
  const starts = Float64Array.from(indices, (index) => startOf(axis, index));
  return { indices, starts, size: axis.size };
}

/** The first pixel, and the length. @type {(axis: Axis) => [number, number]} */
export function extentOf({ starts, size }) {
  let low = Infinity;
  let high = -Infinity;
  for (const start of starts) {
    if (start < low) low = start;
    if (start > high) high = start;
  }
  return low <= high ? [low, high + size - low] : [0, 0];
}

/** The index whose cell is nearest to this pixel. */
/** @type {(axis: Axis, pixel: number) => number} */
export function indexAt({ indices, starts, size }, pixel) {
  const distance = (/** @type {number} */ place) => Math.abs(starts[place] + size / 2 - pixel);
  let best = 0;
  for (let place = 1; place < starts.length; place++) {
    if (distance(place) < distance(best)) best = place;
  }
  return indices[best];
}

/** The index so many cells further on. */
/** @type {(axis: Axis, index: number, cells: number) => number} */
export const indexBeside = (axis, index, cells) =>
  indexAt(axis, middleOf(axis, index) + cells * axis.size);

/** The stretches, as first pixel and length, that these indices cover without a gap. */
/** @type {(axis: Axis, indices: ArrayLike<number>) => [number, number][]} */
export function runsOf(axis, indices) {
  /** @type {[number, number][]} */
  const runs = [];
  for (const start of partOfAxis(axis, indices).starts.filter(Number.isFinite).sort()) {
    const last = runs.at(-1);
    if (last && start - last[0] - last[1] < axis.size / 2) last[1] = start + axis.size - last[0];
    else runs.push([start, axis.size]);
  }
  return runs;
}

/** `to`'s indices, a share of the way from where `from` has them. */
/** @type {(from: Axis, to: Axis, share: number) => Axis} */
export function axisBetween(from, to, share) {
  const starts = to.starts.map((end, place) => {
    const start =
      from.indices === to.indices ? from.starts[place] : startOf(from, to.indices[place]);
    return Number.isNaN(start) ? end : start + share * (end - start);
  });
  return { indices: to.indices, starts, size: from.size + share * (to.size - from.size) };
}
