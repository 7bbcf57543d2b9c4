// Which picture shows a state.

import { wholeOf } from "../scene/layout.js";
import { drawAllAttempts } from "./all_attempts.js";
import { drawConesView } from "./cones.js";
import { drawCovarianceView } from "./covariance.js";
import { drawDeflationView } from "./deflation.js";
import { drawEarlyRejection } from "./early_rejection.js";
import { drawSetsView } from "./l_sets.js";
import { panelOf } from "./panels.js";
import { drawPinnedPair } from "./pinned.js";
import { drawRotationView } from "./rotation.js";

/** @import { Facts } from "../recording/facts.js" */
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
  empty_L: "your choose_set gave no index",
  step_failed: "one of your steps failed",
};

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawView(scene, facts) {
  const { state, attempt, run, company } = facts;
  const { snapshots } = run.recording;
  if (company.pinned) return drawPinnedPair(scene, facts);
  const panel = state.panel && panelOf(facts);
  if (panel) return panel.draw(scene, facts, wholeOf(scene));
  if (state.view === "covariance") return drawCovarianceView(scene, facts);
  if (snapshots) return drawRotationView(scene, facts, snapshots);
  if (attempt && state.view === "l_sets" && state.allAttempts) return drawAllAttempts(scene, facts);
  // Under a slider the layout stays, even where the attempt now ends before its subject.
  const stays = attempt && facts.guide !== facts && ownPicture(facts.guide);
  (ownPicture(facts) || stays || drawEarlyRejection)(scene, facts);

  const why = facts.step === attempt?.last && WHY_NO_COLUMN[`${attempt.rejection}`];
  if (why && !facts.choice.tried) {
    const reason = attempt.rejection === "no_scale" && run.paper ? whyNoRoot(run) : why;
    scene.lead = `Rejected, and nothing is subtracted: ${reason}.`;
  }
}

/** @param {Facts["run"]} run */
const whyNoRoot = (run) =>
  run.replaces("scale") ? "your scale gave None" : "t² is not positive, so there is no square root";

/** The view's picture, if the attempt got as far as its subject. @type {(facts: Facts) => typeof drawView | null} */
function ownPicture(facts) {
  const { state, attempt, choice } = facts;
  if (state.view === "deflation" && (facts.between || facts.knows("test")))
    return drawDeflationView;
  if (!attempt) return null;
  if (state.view === "cones") return drawConesView;
  const hasCopies =
    state.view === "l_sets" ? choice.L.length : attempt.rejection === "no_consensus";
  return hasCopies ? drawSetsView : null;
}
