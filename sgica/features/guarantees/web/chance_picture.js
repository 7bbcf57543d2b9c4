// Two rows of Σ as points: those of the source, and the strays that crowd into one cone.

import { counted, written } from "../../stage/web/recording/arithmetic.js";
import { least, Plane } from "../../stage/web/scene/geometry.js";
import { LARGE_LABEL } from "./evidence.js";

/** @import { ProofPicture } from "./evidence.js" */

const PLANE_MARGIN = 1.15; // the axes reach this far past the farthest point

/** @type {ProofPicture} */
export function chance(scene, facts, proof) {
  const { em, width, height } = scene;
  const { pair, points, own, outside, crowd, slopes } = proof.planes[proof.scene.plane ?? ""];
  const shown = [...own, ...outside];
  const h = Math.min(height - 0.5 * em, 1.25 * width);
  const w = Math.min(width - 2, 1.7 * h);
  const box = { x: (width - w) / 2, y: (height - h) / 2, w, h };
  const reach = (/** @type {number} */ axis) =>
    PLANE_MARGIN * Math.max(...shown.map((k) => Math.abs(points[k][axis])));
  const plane = new Plane(box, [reach(0), reach(1)]);

  scene.box(box, { key: "plane", tone: "K", alpha: 0.45 });
  scene.line([box.x, plane.y], [box.x + w, plane.y], { tone: "K" });
  scene.line([plane.x, box.y], [plane.x, box.y + h], { tone: "K" });
  scene.text(`row ${pair[0]}`, [box.x + w - 5, plane.y + 0.8 * em], { align: "right", tone: "i1" });
  scene.text(`row ${pair[1]}`, [plane.x - 5, box.y + 0.8 * em], { align: "right", tone: "i2" });

  /** Beside a line, on the side away from the other line. */
  /** @type {(text: string, slope: number, other: number, tone: string) => void} */
  const nameLine = (text, slope, other, tone) => {
    const [x, y] = plane.along(slope, 0.72);
    const away = (slope > other ? -1 : 1) * 2.2 * em;
    const angle = Math.atan(plane.onScreen(slope));
    const half = 0.26 * text.length * em;
    const across = x + (away + Math.sign(away) * half) * Math.sin(angle);
    const inside = Math.min(Math.max(across, box.x + half + 4), box.x + w - half - 4);
    scene.text(text, [inside, y + away * Math.cos(angle)], { ...LARGE_LABEL, tone, halo: true });
  };
  const slope = points[own[0]][1] / points[own[0]][0];
  const seen = plane.onScreen(slope);
  const edges = /** @type {[number, number]} */ (slopes.map((edge) => plane.onScreen(edge)));
  scene.wedge(box, [seen, seen], 0, { key: "own line", tone: "good", width: 1.5 });
  scene.wedge(box, edges, 0, { key: "cone", tone: "bad", fill: 0.13, width: 1.5 });

  const radius = Math.max(0.36 * em, 4.5);
  for (const k of shown) {
    const place = plane.toScreen(points[k]);
    if (own.includes(k)) scene.mark("dot", place, radius, { tone: "good" });
    else if (crowd.includes(k)) scene.mark("diamond", place, radius, { tone: "bad", top: true });
    else scene.mark("ring", place, 0.85 * radius, { tone: "K", width: 2 });
  }
  nameLine("the copies", slope, slopes[0], "good");
  nameLine(counted(crowd.length, "stray"), slopes[0], slope, "bad");

  const pointed = shown[facts.state.pointer?.k ?? -1] ?? crowd[0];
  /** @type {(x: number, y: number) => number} */
  const nearest = (x, y) =>
    least(shown, (each) => {
      const [across, down] = plane.toScreen(points[each]);
      return Math.hypot(across - x, down - y);
    }) ?? pointed;
  // The stage drops a pointer beyond its own run's rows, so a point goes by its place here.
  const pointAt = (/** @type {number} */ each) => ({
    pointer: { zone: "plane", i: 0, k: shown.indexOf(each) },
  });
  scene.regions.push({
    name: "plane",
    label: "The points. The arrow keys go from one to the next",
    box,
    point: (x, y) => pointAt(nearest(x, y)),
    move: (across, down) =>
      pointAt(shown.at((shown.indexOf(pointed) + across + down) % shown.length) ?? pointed),
  });
  const [x, y] = points[pointed];
  scene.mark("ring", plane.toScreen([x, y]), 2 * radius, { width: 2 });
  const what = own.includes(pointed) ? "a copy" : "a stray";
  const equal = shown.filter((k) => points[k][0] === x && points[k][1] === y).length;
  const crowding = equal > 1 ? ` Here ${equal} points coincide.` : "";
  scene.readout = `Column ${pointed} is ${what}: the point (${written(x, 2)}, ${written(y, 2)}), of slope ${written(y / x, 2)}.${crowding}`;
}
