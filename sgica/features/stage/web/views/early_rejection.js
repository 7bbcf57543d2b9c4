// An attempt that ended before a view's subject: the picture on which it failed.

import { counted, scaleText } from "../recording/arithmetic.js";
import { drawPlaneOfCones } from "../scene/bins.js";
import { drawScaleLens } from "../scene/close_ups.js";
import { noteSharedSources } from "../scene/column_test.js";
import {
  cutAcross,
  cutDown,
  FOOT_EM,
  squareAtCorner,
  squareWithin,
  THE_REST,
  TITLE_EM,
  trimmed,
  underTitle,
  wholeOf,
} from "../scene/layout.js";
import {
  drawCovariance,
  drawOverview,
  Grid,
  gutterOf,
  OVERVIEW_EM,
  pairTones,
} from "../scene/matrices.js";
import { Points } from "../scene/plane.js";
import { reachOfCones } from "./cones.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawEarlyRejection(scene, facts) {
  const { em } = scene;
  const { attempt, matrix, run, choice, state } = facts;
  const places = rejectionLayout(scene, facts);
  const sigma = drawCovariance(Grid.within(scene, facts, places.sigma), matrix, facts.title);
  const box = places.evidence;
  const pair = attempt ? [attempt.i1, attempt.i2] : [0, 0];
  const { i, k } = state.pointer ?? { i: pair[0], k: pair[1] };
  sigma.nameRows(attempt && pairTones(pair)).nameColumns();
  sigma.listen("matrix", "The matrix", [i, k], { covariance: !facts.zoomed });
  if (facts.zoomed) drawOverview(scene, facts, matrix, places.overview, [i, k]);
  if (state.pointer) sigma.read(i, k).ring(i, k);
  if (!attempt) {
    scene.lead = "This run made no attempt.";
    scene.readout = run.recording.steps.caption[0];
    return;
  }

  for (const [row, tone] of pairTones(pair)) sigma.outlineRow(row, { tone, key: `row ${tone}` });
  if (facts.direction) {
    sigma.read(pair[0], pair[1]).ring(pair[0], pair[1], { tone: "i2" });
    const roomy = box.h > 19 * em;
    const y = box.y + box.h / 2 - (roomy ? 8 : 4) * em;
    drawScaleLens(scene, facts, { ...box, y, h: 8 * em }, roomy);
    if (roomy) noteSharedSources(scene, facts, [box.x + box.w / 2, y + 8.8 * em], "center");
    scene.readout = scaleText(facts);
  } else {
    const points = new Points(scene, facts, matrix, pair, squareWithin(box), reachOfCones(facts));
    drawPlaneOfCones(points, null, sigma);
    scene.readout = `K has ${counted(choice.K.length, "point")}, and L has ${choice.L.length}.`;
  }
}

/** @type {(scene: Scene, facts: Facts) => Record<"sigma" | "overview" | "evidence", Box>} */
function rejectionLayout(scene, facts) {
  const { width, em } = scene;
  const area = underTitle(scene, wholeOf(scene));
  const [first, evidence] = scene.wide
    ? cutAcross(area, [0.48 * width, THE_REST], 2 * em)
    : cutDown(area, [THE_REST, THE_REST], (TITLE_EM + FOOT_EM) * em);
  const inset = facts.zoomed ? OVERVIEW_EM * em : 0;
  const gutter = gutterOf(scene, facts) + 0.5 * em;
  const side = Math.min(first.h, first.w - inset - gutter);
  const [corner, matrix] = cutAcross(first, [inset, side], gutter);
  const [sigma] = cutDown(matrix, [side]);
  return {
    sigma,
    overview: squareAtCorner({ ...corner, y: sigma.y }),
    evidence: trimmed(evidence, { left: 2 }),
  };
}
