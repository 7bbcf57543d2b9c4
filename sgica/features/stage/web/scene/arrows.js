// One point taken apart: the two cells that it comes from, and one arrow for each source.

import { pointSum, written } from "../recording/arithmetic.js";
import { boxAround } from "./geometry.js";
import { sourceTone } from "./matrices.js";

/** @import { Point } from "./geometry.js" */
/** @import { Grid } from "./matrices.js" */
/** @import { Points } from "./plane.js" */
/** @typedef {{step: Point, tone: string, names: string[]}} Term  Of its names, the first that fits is used. */

const MOST_ARROWS = 6;

/** Point k's two cells, with their numbers, and dashed lines (threads) from them to the point. */
/** @type {(points: Points, k: number, cells: Grid) => void} */
export function drawThreads(points, k, cells) {
  const { scene, plane, pair } = points;
  const { box } = cells;
  const beside = plane.box.x > box.x + box.w;
  const thread = { width: 1.2, dash: [3, 3] };
  cells.outlineColumns([k], { width: 1, alpha: 0.6 });
  for (const [axis, tone] of ["i1", "i2"].entries()) {
    const [x, y] = cells.middle(pair[axis], k);
    // A tag stands on the side away from the other row.
    cells.read(pair[axis], k, y < cells.middle(pair[1 - axis], k)[1] ? -1 : 1);
    cells.ring(pair[axis], k);
    // The thread begins where the cell's row or column ends, so that it crosses no number.
    if (beside) scene.line([box.x + box.w, y], points.place(k), { ...thread, tone, bent: true });
    else if (!axis) scene.line([x, box.y + box.h + 1.2 * scene.em], points.place(k), thread);
  }
}

/** @type {(points: Points, k: number) => void} */
export function drawArrows(points, k) {
  const { scene, plane, facts, radius } = points;
  const sum = pointSum(facts, points.table, points.pair, k);
  const place = points.place(k);
  scene.mark("ring", place, 1.9 * radius, { width: 2 });
  points.taken.push(boxAround(place, 3.8 * radius));
  /** @type {Point} */
  let tip = [0, 0];
  const drawn = termsOfPoint(points, k, sum).flatMap(({ step, tone, names }) => {
    const [x, y] = plane.toScreen(tip);
    tip = [tip[0] + step[0], tip[1] + step[1]];
    const to = plane.toScreen(tip);
    scene.line([x, y], to, { tone, width: 3, arrow: true, clip: plane.box });
    /** @type {(share: number) => Point} */
    const along = (share) => [x + share * (to[0] - x), y + share * (to[1] - y)];
    for (const share of [0.2, 0.4, 0.6, 0.8, 0.9]) points.taken.push(boxAround(along(share), 3));
    // An arrow that is short enough to hide under its point gets no name.
    if (Math.hypot(to[0] - x, to[1] - y) < 2 * radius) return [];
    // A name must stand close to its arrow, or it would seem to belong to another.
    const placesFor = (/** @type {string} */ name) =>
      [0.5, 0.75, 0.25, 1].flatMap((share) =>
        points.sidesOf(name, along(share), [to[0] - x, to[1] - y]).slice(0, 2),
      );
    return { names, tone, placesFor };
  });
  points.namePoint(k, { bold: true, tone: "ink" });
  // The first arrow can be recognised by its line, so the others get the first choice of places.
  for (const { names, placesFor, tone } of drawn.reverse())
    names.some((name) => points.label(name, placesFor(name), { tone, bold: true }));
  if (sum.arrows[0]?.shared && facts.truth) drawMultiples(points, k, sum.arrows[0]);
}

/** @type {(points: Points, k: number, sum: ReturnType<typeof pointSum>) => Term[]} */
function termsOfPoint(points, k, { arrows, noise, correlated, rest }) {
  const { facts, plane } = points;
  if (facts.rules.decision) return [];
  const terms = arrows.slice(0, MOST_ARROWS).map(({ j, weight, base }) => ({
    step: points.inUnits(k, [weight * base[0], weight * base[1]]),
    tone: sourceTone(j),
    names: [`${written(weight)} × ${facts.sourceName(j)}`, facts.sourceName(j)],
  }));
  if (noise.some(Boolean))
    terms.push({ step: points.inUnits(k, noise), tone: "K", names: ["noise"] });
  if (arrows.length > MOST_ARROWS) return terms;
  const last = { name: facts.truth ? "error" : "rest", step: rest };
  for (const term of [...correlated, last]) {
    const step = points.inUnits(k, term.step);
    const [x, y] = plane.toScreen(step);
    const seen = Math.hypot(x - plane.x, y - plane.y) > 2 * points.radius;
    if (seen) terms.push({ step, tone: "K", names: [term.name] });
  }
  return terms;
}

/** Shows why a source's points lie on a line: they are all multiples of its two weights. */
/** @type {(points: Points, k: number, arrow: {j: number, weight: number, base: Point}) => void} */
function drawMultiples(points, k, { j, weight, base }) {
  const { scene, plane, radius } = points;
  const { box } = plane;
  const tone = sourceTone(j);
  const place = (/** @type {number} */ times) =>
    plane.toScreen(points.inUnits(k, [times * base[0], times * base[1]]));
  const [x, y] = place(1);
  const length = Math.hypot(x - plane.x, y - plane.y);
  if (length < 3 * radius || box.w < 20 * scene.em) return;
  const [dx, dy] = [plane.y - y, x - plane.x].map((side) => (2 * radius * side) / length);
  // Ticks count the steps to a whole multiple. For any other they would mean nothing.
  const last = Number.isInteger(weight) ? Math.max(weight, 1) : -Infinity;
  for (let times = Math.min(weight, 1); times <= last; times++) {
    const [across, down] = place(times);
    const tick = { tone, width: 1.5, clip: box };
    if (times) scene.line([across - dx, down - dy], [across + dx, down + dy], tick);
  }
  const text = `multiples of (${written(base[0])}, ${written(base[1])})`;
  const slope = base[1] / base[0];
  const style = { tone, bold: true };
  const shares = [0.3, 0.45, -0.45, 0.6, -0.6, 0.75, -0.75, 0.85, -0.85];
  // The label must stand close to its line, or it could be taken for the name of another.
  const near = shares.flatMap((share) => points.besideLine(text, slope, [share]).slice(0, 2));
  if (points.label(text, near, style)) return;
  // If there is no room there, it goes in a corner that the line does not reach.
  for (const side of [1, -1]) {
    const left = plane.x + side * (box.w / 2 - 0.23 * scene.em * text.length - 6);
    const top = plane.y + side * Math.sign(slope) * (box.h / 2 - 2.2 * scene.em);
    if (!points.label(text, [[left, top]], style)) continue;
    points.label(
      `The line of ${points.facts.sourceName(j)}:`,
      [[left, top - 1.1 * scene.em]],
      style,
    );
    return;
  }
}
