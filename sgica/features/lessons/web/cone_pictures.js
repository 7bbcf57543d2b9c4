// The tour's picture of why the winning cone is doubled.

import { counted, written } from "../../stage/web/recording/arithmetic.js";
import { Points, reachOf } from "../../stage/web/scene/plane.js";

/** @import { Box, Point } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { TourPicture } from "./board.js" */

const WIDEST_PLANE = 1.9; // times its height
const TALLEST_PLANE = 1.1; // times its width

/** @type {(scene: Scene) => Box} */
function loneBox({ width, height, em }) {
  const top = 1.9 * em;
  const room = height - top - 1.5 * em;
  const w = Math.min(width - 4, WIDEST_PLANE * room);
  const h = Math.min(room, TALLEST_PLANE * w);
  return { x: (width - w) / 2, y: top + (room - h) / 2, w, h };
}

/** A name, with an arrow from above or below it. */
/** @type {(scene: Scene, text: string, place: Point, tip: Point, tone: string) => void} */
function nameWithArrow(scene, text, [x, y], tip, tone) {
  const start = y + Math.sign(tip[1] - y) * 0.8 * scene.em;
  scene.line([x, start], tip, { tone, width: 2, arrow: true });
  scene.text(text, [x, y], { tone, bold: true, size: 1.15, halo: true, top: true });
}

/** @type {TourPicture} */
export function doubled(scene, facts) {
  const { attempt, choice, matrix, run } = facts;
  const { slope, epsilon } = choice;
  const { i1, i2, source } = attempt;
  if (slope === null || source === null) return;
  const pair = [i1, i2];
  const winners = [...choice.winners];
  const L = [...choice.L];
  const caught = L.filter((k) => !winners.includes(k));

  const box = loneBox(scene);
  const points = new Points(scene, facts, matrix, pair, box, reachOf(facts, matrix, pair, L));
  const { plane, radius } = points;
  points.drawAxes("L, in a sample picked to show this");

  /** @type {(widths: number) => Point} */
  const edges = (widths) => [
    slope / Math.exp(widths * epsilon),
    slope * Math.exp(widths * epsilon),
  ];
  points.wedge(edges(2), 0, {
    key: "doubled cone",
    tone: "L",
    fill: 0.08,
    width: 1.5,
    dash: [6, 5],
  });
  points.wedge(edges(1), 0, { key: "winning cone", tone: "L", fill: 0.2 });
  const trueSlope = (run.weights[i2].get(source) ?? 0) / (run.weights[i1].get(source) ?? 1);
  points.drawSourceLine(source, trueSlope);
  for (const k of L) points.drawPoint(k, "diamond", 1.1, { tone: "L" });
  points.nameSourceLine(source, trueSlope);

  // The line rises, so the upper left and the lower right are free for the names.
  /** @type {(across: number, up: number) => Point} */
  const inBox = (across, up) => [plane.x + (across * box.w) / 2, plane.y - (up * box.h) / 2];
  const insideCone = plane.along(slope / Math.exp(epsilon / 2), -0.8);
  const onlyInDoubled = plane.along(slope / Math.exp(1.5 * epsilon), 0.62);
  nameWithArrow(
    scene,
    `cone: ${counted(winners.length, "point")}`,
    inBox(-0.55, 0.18),
    insideCone,
    "L",
  );
  nameWithArrow(
    scene,
    `doubled: ${counted(L.length, "point")}`,
    inBox(0.52, -0.3),
    onlyInDoubled,
    "L",
  );
  for (const k of caught) {
    const [x, y] = points.place(k);
    scene.mark("ring", [x, y], 2.4 * radius, { width: 2 });
    const outwards = Math.sign(y - plane.y);
    const tip = y + outwards * 2.6 * radius;
    nameWithArrow(scene, "missed", [x, y + outwards * 4.5 * scene.em], [x, tip], "ink");
  }

  const range = (/** @type {number} */ widths) =>
    edges(widths)
      .map((edge) => written(edge, 2))
      .join(" to ");
  const missed = [...new Set(caught.map((k) => written(points.slopeOf(k), 2)))].join(" and ");
  scene.readout = `The cone holds slopes ${range(1)}, and misses ${counted(caught.length, "point")} at ${missed}. Doubled, it holds ${range(2)}.`;
}
