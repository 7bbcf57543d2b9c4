// The parts of each view that can stand alone: embedded, saved, or twice beside a pin.

import { drawConesPanel, drawTwoRowsPanel, drawVotesPanel } from "./cones.js";
import { drawBlocksPanel, drawCovariancePanel, drawPairPanel } from "./covariance.js";
import { drawDeflationPanel, drawEstimatePanel } from "./deflation.js";
import { drawChartPanel, drawCopiesPanel } from "./l_sets.js";
import { drawDensityPanel, drawFactorsPanel } from "./rotation.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */
/** @typedef {{label: string, draw: (scene: Scene, facts: Facts, box: Box) => void}} Panel */

/** By view, and then by their names in a link. The main one comes first. */
/** @type {Record<string, Record<string, Panel>>} */
const PANELS = {
  covariance: {
    matrix: { label: "Only Σ", draw: drawCovariancePanel },
    blocks: { label: "Only the blocks", draw: drawBlocksPanel },
    plane: { label: "Only the points", draw: drawPairPanel },
  },
  cones: {
    plane: { label: "Only the plane", draw: drawConesPanel },
    votes: { label: "Only the votes", draw: drawVotesPanel },
    matrix: { label: "Only the matrix", draw: drawTwoRowsPanel },
  },
  l_sets: {
    copies: { label: "Only the copies", draw: drawCopiesPanel },
    chart: { label: "Only the chart of rows", draw: drawChartPanel },
  },
  deflation: {
    test: { label: "Only what is left", draw: drawDeflationPanel },
    estimate: { label: "Only Â", draw: drawEstimatePanel },
  },
  rotation: {
    factors: { label: "Only the factor", draw: drawFactorsPanel },
    density: { label: "Only the density", draw: drawDensityPanel },
  },
};

/** @param {Facts} facts */
export function panelsOf({ run, state, attempt }) {
  if (state.view === "covariance") return PANELS.covariance;
  if (run.recording.snapshots) return PANELS.rotation;
  return attempt ? PANELS[state.view] : {};
}

/** The one that the state names. A view that has none of that name shows its main one. */
/** @type {(facts: Facts) => Panel | undefined} */
export function panelOf(facts) {
  const panels = panelsOf(facts);
  return panels[facts.state.panel ?? ""] ?? Object.values(panels)[0];
}
