// An attempt that ended before a view's subject: the picture on which it failed.

import { counted, scaleText } from "../recording/arithmetic.js";
import { drawPlaneOfCones } from "../scene/bins.js";
import { drawScaleLens } from "../scene/close_ups.js";
import { noteSharedSources } from "../scene/column_test.js";
import { drawCovariance, drawOverview, Grid, gutterOf, pairTones } from "../scene/matrices.js";
import { Points } from "../scene/plane.js";
import { reachOfCones } from "./cones.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Scene } from "../scene/scene.js" */

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawEarlyRejection(scene, facts) {
  const { width, height, em, wide } = scene;
  const { attempt, matrix, run, choice, state } = facts;
  const gutter = gutterOf(scene, facts);
  const side = wide
    ? Math.min(height - 3.2 * em, 0.38 * width)
    : Math.min((height - 6.4 * em) / 2, width - gutter - 6 * em);
  const x = wide ? (width - 2 * side - 3 * em) / 2 : (width - side) / 2;
  const sigma = drawCovariance(Grid.square(scene, facts, [x, 1.8 * em], side), matrix, facts.title);
  const box = wide ? { ...sigma.box, x: x + side + 3 * em } : { ...sigma.box, y: side + 5 * em };
  const pair = attempt ? [attempt.i1, attempt.i2] : [0, 0];
  const { i, k } = state.pointer ?? { i: pair[0], k: pair[1] };
  sigma.nameRows(attempt && pairTones(pair)).nameColumns();
  sigma.listen("matrix", "The matrix", [i, k], { covariance: !facts.zoomed });
  if (facts.zoomed)
    drawOverview(
      scene,
      facts,
      matrix,
      [x - gutter - 4.4 * em > 8 ? x - gutter - 4.4 * em : x + side + em, 1.8 * em],
      3.8 * em,
      [i, k],
    );
  if (!attempt) {
    scene.lead = "This run made no attempt.";
    scene.readout = run.recording.steps.caption[0];
    return;
  }

  for (const [row, tone] of pairTones(pair)) sigma.outlineRow(row, { tone, key: `row ${tone}` });
  if (facts.direction) {
    sigma.ring(pair[0], pair[1], { tone: "i2" });
    const lens = wide ? { x: box.x, w: width - box.x - em } : { x: em, w: width - 2 * em };
    const roomy = box.h > 19 * em;
    const y = box.y + box.h / 2 - (roomy ? 8 : 4) * em;
    drawScaleLens(scene, facts, { ...lens, y, h: 8 * em }, roomy);
    if (roomy) noteSharedSources(scene, facts, [lens.x + lens.w / 2, y + 8.8 * em], "center");
    scene.readout = scaleText(facts);
  } else {
    drawPlaneOfCones(new Points(scene, facts, matrix, pair, box, reachOfCones(facts)), null, sigma);
    scene.readout = `K has ${counted(choice.K.length, "point")}, and L has ${choice.L.length}.`;
  }
}
