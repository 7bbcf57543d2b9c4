// Where the parts of Deflation stand: three matrices as an equation, Â, and the test.

import {
  cutAcross,
  cutDown,
  FOOT_EM,
  isRoomy,
  squareAtCorner,
  THE_REST,
  TITLE_EM,
  trimmed,
  wholeOf,
} from "../scene/layout.js";
import { gutterOf, OVERVIEW_EM } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */

/**
 * @typedef {object} DeflationPlaces
 * @property {Box[]} terms  before, what is taken, and after
 * @property {Point[]} signs  − and =
 * @property {number} edge  the room for â, to the left of what is taken and above it
 * @property {Box} estimate
 * @property {Box} test
 * @property {Box} overview
 */

export const TEST_EM = 4.9; // the height of the test's bars and words
const SHARE_OF_ESTIMATE = 0.17; // of a wide screen, at most

/** The room for Â and A, as the guide needs it. @type {(scene: Scene, facts: Facts) => number} */
export function widthOfEstimate({ width, em }, { guides }) {
  const { places, sources, truth } = guides[0].run.recording;
  const columns = places + (truth ? sources.length : 0);
  return Math.min((1.7 * columns + 1) * em, Math.max(SHARE_OF_ESTIMATE * width, 7 * em));
}

/** @type {(scene: Scene, facts: Facts) => DeflationPlaces} */
export function deflationLayout(scene, facts) {
  const { em } = scene;
  const edge = (isRoomy(scene) ? 2.1 : 0.8) * em;
  const top = TITLE_EM * em + Math.min(edge, 1.5 * em);
  const area = trimmed(wholeOf(scene), { top, left: gutterOf(scene, facts) });
  return (scene.wide ? wideDeflationLayout : tallDeflationLayout)(scene, facts, area, edge);
}

/** @type {(scene: Scene, facts: Facts, area: Box, edge: number) => DeflationPlaces} */
function wideDeflationLayout(scene, facts, area, edge) {
  const { em } = scene;
  const sign = 2.2 * em;
  const gap = 1.6 * em;
  const beside = widthOfEstimate(scene, facts);
  const side = Math.min(
    (area.w - 2 * sign - edge - gap - beside) / 3,
    area.h - (FOOT_EM + TEST_EM) * em,
  );
  const [row, below] = cutDown(area, [side, TEST_EM * em], FOOT_EM * em);
  const widths = [side, sign, edge, side, sign, side, gap, beside];
  const [before, minus, , removed, equals, after, , estimate] = cutAcross(row, widths);
  const left = before.x + side / 2;
  return {
    terms: [before, removed, after],
    signs: [minus, equals].map(({ x, y }) => [x + sign / 2, y + side / 2]),
    edge,
    estimate,
    test: { ...below, x: left, w: after.x + side - left },
    overview: squareAtCorner({ ...below, x: before.x }, 0.9 * OVERVIEW_EM * em),
  };
}

/** @type {(scene: Scene, facts: Facts, area: Box, edge: number) => DeflationPlaces} */
function tallDeflationLayout(scene, facts, area, edge) {
  const { em } = scene;
  const sign = 1.3 * em;
  const title = TITLE_EM * em;
  const foot = FOOT_EM * em;
  const side = Math.min((area.w - sign - edge) / 2, (area.h - title - 2 * foot - TEST_EM * em) / 2);
  const [upper, , lower, , below] = cutDown(area, [side, foot + title, side, foot, TEST_EM * em]);
  const [before, removed] = cutAcross(upper, [side, side], sign + edge);
  const [after, estimate] = cutAcross(lower, [side, side], sign + edge);
  const inset = facts.zoomed ? 0.9 * OVERVIEW_EM * em : 0;
  const foundation = { ...below, x: 0, w: scene.width - 2 };
  const [corner, test] = cutAcross(foundation, [inset, THE_REST], inset && em);
  return {
    terms: [before, removed, after],
    signs: [
      [before.x + side + sign / 2, before.y + side / 2],
      [after.x - 0.7 * em, after.y + side / 2],
    ],
    edge,
    estimate,
    test,
    overview: squareAtCorner(corner),
  };
}
