// The tour's picture of data: a square cloud and a round one, rotated alike.

import { written } from "../../stage/web/recording/arithmetic.js";
import { clamp } from "../../stage/web/scene/geometry.js";
import { timesRotation } from "./turning.js";

/** @import { Box } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { Extras, TourPicture } from "./board.js" */

const CLOUD_REACH = 3.3; // From a box's middle to its edge, in standard deviations.
const FULL_DRAG = 90; // degrees across a box. After so many, a square looks as it did.
const DEGREES_A_KEY = 5;

/** Two squares, side by side or one above the other, each with room for a title and a foot. */
/** @type {(scene: Scene) => Box[]} */
function cloudBoxes({ width, height, em }) {
  const title = 1.9 * em;
  const foot = 1.9 * em;
  const [across, down] = width > height ? [2, 1] : [1, 2];
  const side = Math.min(width / across - 2 * em, height / down - title - foot);
  const pitchAcross = Math.min(width / across, side + 6 * em);
  const pitchDown = title + side + foot;
  return [0, 1].map((place) => {
    const fromMiddle = place - 0.5;
    const x = width / 2 + (across - 1) * fromMiddle * pitchAcross - side / 2;
    const y = height / 2 + (down - 1) * fromMiddle * pitchDown - side / 2;
    return { x, y, w: side, h: side };
  });
}

/** @type {(points: number[][], reach: number) => string} */
function shareOutside(points, reach) {
  const outside = points.filter((point) => point.some((value) => Math.abs(value) > reach));
  return `${Math.round((100 * outside.length) / points.length)}%`;
}

/** The dashed square stands still, so the share outside it shows whether the cloud has changed. */
/** @type {(scene: Scene, box: Box, title: string, samples: number[][], extras: Extras) => void} */
function drawCloud(scene, box, title, samples, { angle, clouds: { reach } }) {
  const { em } = scene;
  const x = box.x + box.w / 2;
  const y = box.y + box.h / 2;
  const perUnit = box.w / 2 / CLOUD_REACH;
  const radius = Math.max(box.w / 210, 1.2);
  const points = timesRotation(samples, angle);

  scene.box(box, { tone: "K", alpha: 0.45 });
  scene.title(title, [x, box.y], { size: 1.15 });
  for (const [across, up] of points) {
    // The rare point beyond the frame is counted, but not drawn.
    if (Math.max(Math.abs(across), Math.abs(up)) > CLOUD_REACH) continue;
    scene.mark("dot", [x + across * perUnit, y - up * perUnit], radius, { tone: "K", alpha: 0.8 });
  }
  const half = reach * perUnit;
  scene.box({ x: x - half, y: y - half, w: 2 * half, h: 2 * half }, { width: 2, dash: [7, 5] });
  const name = { halo: true, size: 1 };
  scene.text("sensor 1 ↑", [box.x + 0.4 * em, box.y + 0.9 * em], { ...name, align: "left" });
  scene.text("sensor 0 →", [box.x + box.w - 0.4 * em, box.y + box.h - 0.9 * em], {
    ...name,
    align: "right",
  });
  const now = angle ? `, ${shareOutside(points, reach)} at ${angle}°` : "";
  const count = `Outside the dashes: ${shareOutside(samples, reach)} at 0°${now}`;
  scene.text(count, [x, box.y + box.h + 0.9 * em], { size: 1.05, room: box.w + 5 * em });
}

/** Dragging across a box turns the picture. @type {(scene: Scene, box: Box, name: string, extras: Extras) => void} */
export function listenForTurns(scene, box, name, { angle, turn }) {
  const turnTo = (/** @type {number} */ wanted) => {
    turn(Math.round(clamp(wanted, 0, FULL_DRAG)));
    return {};
  };
  scene.regions.push({
    name,
    label: `The ${name}. Left and right rotate it`,
    box,
    point: () => ({}),
    move: (across) => turnTo(angle + across * DEGREES_A_KEY),
    grab: (from) => (x) => turnTo(angle + (FULL_DRAG * (x - from)) / box.w),
  });
}

/** @type {TourPicture} */
export function clouds(scene, _facts, extras) {
  const { square, round } = extras.clouds;
  const [first, second] = cloudBoxes(scene);
  drawCloud(scene, first, "Two uniform sources", square, extras);
  drawCloud(scene, second, "Two Gaussian sources", round, extras);
  listenForTurns(scene, first, "square cloud", extras);
  listenForTurns(scene, second, "round cloud", extras);
  const readings = square.length.toLocaleString("en");
  scene.readout = `Each cloud is ${readings} readings of two sensors, with A rotated ${written(extras.angle)}°. Drag to turn it.`;
}
