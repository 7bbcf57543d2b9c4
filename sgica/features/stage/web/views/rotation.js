// The rotation method: its factor turning into A, the curve of its density, and the residual.

import { evenAxis, upTo } from "../../../../drawing/web/axis.js";
import { counted, entry, written } from "../recording/arithmetic.js";
import { drawColourKey, drawCovariance, Grid, gutterOf } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "../scene/geometry.js" */
/** @import { Snapshots, Picture } from "../recording/recording.js" */
/** @import { Scene } from "../scene/scene.js" */

/** @type {(scene: Scene, facts: Facts, snapshots: Snapshots) => void} */
export function drawRotationView(scene, facts, snapshots) {
  const { width, height, em, wide } = scene;
  const { run, state } = facts;
  const top = 1.8 * em;
  const tall = wide ? height - top - 1.6 * em : 0.55 * height - top;
  const room = wide ? 0.42 * width : width;
  const pictures = [snapshots.pictures[state.step], snapshots.truth].filter(
    (picture) => picture !== null,
  );
  const each = Math.min(room / pictures.length - 1.5 * em, 3 * em * pictures[0].columns + 6 * em);
  for (const [place, picture] of pictures.entries()) {
    const x = (room * (place + 0.5)) / pictures.length - each / 2;
    drawFactor(scene, facts, picture, { x, y: top, w: each, h: tall }, `factor ${place}`);
  }
  scene.text(snapshots.note, [0.8 * em, top + tall + 0.8 * em], {
    align: "left",
    tone: "K",
    room: room - 9 * em,
  });
  drawColourKey(
    scene,
    facts,
    [room - em, top + tall + 0.8 * em],
    run.recording.scales.mixing,
    "weights",
  );

  const gutter = gutterOf(scene, facts);
  const y = wide ? top : 2 * top + tall + 1.4 * em;
  const side = Math.min(wide ? tall : height - y - 1.4 * em, (wide ? 0.26 : 0.45) * width - gutter);
  const residual = run.residual(state.step);
  const sigma = Grid.square(scene, facts, [width - side - 2, y], side);
  drawCovariance(
    sigma,
    residual,
    residual === run.input ? run.recording.symbol : "Residual R",
  ).nameRows();
  const { i, k } = state.pointer ?? { i: 0, k: Math.min(1, run.r - 1) };
  if (state.pointer) sigma.ring(i, k);
  sigma.listen("matrix", "The residual", [i, k], { covariance: true });
  const left = (wide ? room : 0) + 2.8 * em;
  drawDensity(scene, snapshots, state.step, {
    x: left,
    y,
    w: sigma.box.x - gutter - 1.5 * em - left,
    h: wide ? tall : side,
  });

  scene.lead = "Every rotation of a factor Z fits Σ equally well, so turn Z until it is sparse.";
  const turned = snapshots.reached[state.step] - 1;
  if (state.pointer || turned < 0)
    scene.readout = `Row ${run.nameOf(i)}, column ${run.nameOf(k)}: ${written(entry(facts, residual, i, k))}.`;
  else
    scene.readout = `After ${counted(snapshots.turns[turned], "turn")} the density is ${written(100 * snapshots.densities[turned], 2)}%.`;
}

/** @type {(scene: Scene, facts: Facts, picture: Picture, box: Box, key: string) => void} */
function drawFactor(scene, facts, { title, codes, columns }, box, key) {
  const { run, rank } = facts;
  const rows = evenAxis(upTo(codes.length / columns), box.y, box.h, rank);
  const grid = new Grid(scene, facts, rows, evenAxis(upTo(columns), box.x, box.w));
  const { colours } = run.recording.scales.mixing;
  scene.grid(
    run.remember(`codes ${codes.byteOffset}`, 0, () => ({ codes, colours })),
    grid.rows,
    grid.columns,
    { key },
  );
  scene.box(box, { tone: "K", alpha: 0.45 });
  grid.title(title, { room: box.w + scene.em });
}

/** @type {(scene: Scene, snapshots: Snapshots, step: number, box: Box) => void} */
function drawDensity(scene, { turns, densities, reached, goal }, step, { x, y, w, h }) {
  const { em } = scene;
  const last = Math.max(...turns, 1);
  /** @type {(count: number, share: number) => Point} */
  const place = (count, share) => [x + (count / last) * w, y + (1 - share) * h];
  scene.text("Density: entries clear of 0", [x + w / 2 - em, y - 0.85 * em], {
    size: 1,
    bold: true,
    room: w + 3 * em,
  });
  for (const share of [0, 0.5, 1]) {
    scene.line(place(0, share), place(last, share), { tone: "K", alpha: share ? 0.3 : 1 });
    scene.text(`${100 * share}%`, [x - 5, place(0, share)[1]], {
      align: "right",
      size: 0.8,
      tone: "K",
    });
  }
  scene.text(counted(last, "turn"), [x + w, y + h + 0.8 * em], {
    align: "right",
    size: 0.8,
    tone: "K",
  });
  if (goal !== null) {
    scene.line(place(0, goal), place(last, goal), { width: 1.3, dash: [6, 5] });
    scene.text("A", [x + 0.5 * em, place(0, goal)[1] + 0.7 * em], { bold: true });
  }
  const points = turns.map((count, index) => place(count, densities[index]));
  for (const point of points) scene.mark("dot", point, 2, { tone: "K" });
  const known = points.slice(0, reached[step]);
  if (known.length > 1) scene.polyline(known, { key: "density", tone: "L", width: 2.5 });
  if (known.length)
    scene.mark("dot", known[known.length - 1], 0.4 * em, { key: "density now", tone: "L" });
}
