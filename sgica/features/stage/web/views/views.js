// Which picture shows a state.

import { drawAllAttempts } from "./all_attempts.js";
import { drawConesView, reachOfCones } from "./cones.js";
import { drawCovarianceView } from "./covariance.js";
import { drawDeflationView } from "./deflation.js";
import { drawEarlyRejection } from "./early_rejection.js";
import { drawSetsView } from "./l_sets.js";
import { drawRotationView } from "./rotation.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Point } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */

export const VIEW_NAMES = {
  covariance: "Covariance",
  cones: "Cones",
  l_sets: "L sets",
  deflation: "Deflation",
};

/** @type {Record<string, string>} */
const WHY_NO_COLUMN = {
  empty_K: "no point is clear of both axes",
  no_line: "the best line holds just one point",
  no_scale: "no second entry confirms a scale",
  no_consensus: "the copies agree on no column",
};

/** `steady` turns the reach that the plane needs into the one that it gets. */
/** @type {(scene: Scene, facts: Facts, steady?: (reach: Point) => Point) => void} */
export function drawView(scene, facts, steady = (/** @type {Point} */ reach) => reach) {
  const { state, attempt, run } = facts;
  const { snapshots } = run.recording;
  if (state.view === "covariance") drawCovarianceView(scene, facts);
  else if (snapshots) drawRotationView(scene, facts, snapshots);
  else if (state.view === "deflation" && (facts.between || facts.knows("test")))
    drawDeflationView(scene, facts);
  else if (!attempt) drawEarlyRejection(scene, facts);
  else if (state.view === "cones") drawConesView(scene, facts, steady(reachOfCones(facts)));
  else if (state.view === "l_sets" && state.allAttempts) drawAllAttempts(scene, facts);
  else if (state.view === "l_sets" ? facts.choice.L.length : attempt.rejection === "no_consensus")
    drawSetsView(scene, facts);
  else drawEarlyRejection(scene, facts);

  const ended = state.view !== "covariance" && facts.step === attempt?.last && !state.allAttempts;
  const why = ended && WHY_NO_COLUMN[`${attempt.rejection}`];
  if (why && !facts.choice.tried) {
    const byRoot = attempt.rejection === "no_scale" && run.paper;
    scene.lead = `Rejected, and nothing is subtracted: ${byRoot ? "t² is not positive, so there is no square root" : why}.`;
  }
}
