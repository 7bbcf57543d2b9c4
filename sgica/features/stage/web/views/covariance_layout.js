// Where the parts of Covariance stand: A, its blocks, their sum, and two rows as points.

import {
  cutAcross,
  cutDown,
  FOOT_EM,
  isRoomy,
  squareAtCorner,
  squareWithin,
  THE_REST,
  TITLE_EM,
  trimmed,
  underTitle,
  wholeOf,
} from "../scene/layout.js";
import { gutterOf, OVERVIEW_EM } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */

/**
 * @typedef {object} CovariancePlaces
 * @property {Box} mixing
 * @property {Box | null} blocks  with their titles
 * @property {Box} sigma
 * @property {Box | null} plane
 * @property {Box | null} overview
 */

// Shares of a wide screen. The plane has the rest.
const SHARE_OF_MIXING = 0.1;
const SHARE_OF_BLOCKS = 0.27;
const SHARE_OF_SUM = 0.35;
// On a tall screen the blocks stand in a row below Σ, in this share of the height.
const SHARE_BELOW_SUM = 0.3;
const LEAST_SHARE_OF_PLANE = 0.33;

/** @type {(scene: Scene, facts: Facts) => CovariancePlaces} */
export function covarianceLayout(scene, facts) {
  const { sources, places } = facts.guides[0].run.recording;
  const count = Math.max(facts.rules.decision ? places : sources.length, 3);
  const column = (isRoomy(scene) ? 2.1 : 1) * scene.em;
  const mixing = Math.min(count * column, (scene.wide ? 1 : 1.5) * SHARE_OF_MIXING * scene.width);
  return (scene.wide ? wideCovarianceLayout : tallCovarianceLayout)(scene, facts, mixing);
}

/** @type {(scene: Scene, facts: Facts, widthOfMixing: number) => CovariancePlaces} */
function wideCovarianceLayout(scene, facts, widthOfMixing) {
  const { width, em } = scene;
  const gutter = gutterOf(scene, facts);
  const area = trimmed(underTitle(scene, wholeOf(scene)), { left: gutter });
  if (facts.rules.decision) {
    const gap = gutter + 1.5 * em;
    const side = Math.min(area.h, (area.w - widthOfMixing - 2 * gap) / 2);
    const [mixing, sigma, plane] = cutAcross(
      cutDown(area, [side])[0],
      [widthOfMixing, side, side],
      gap,
    );
    return { mixing, blocks: null, sigma, plane, overview: null };
  }
  const side = Math.min(area.h, SHARE_OF_SUM * width);
  const equals = gutter + 1.8 * em;
  const widths = [
    widthOfMixing,
    1.5 * em,
    SHARE_OF_BLOCKS * width,
    equals,
    side,
    1.5 * em,
    THE_REST,
  ];
  const [mixing, , blocks, , sigma, , right] = cutAcross(cutDown(area, [side])[0], widths);
  const below = facts.zoomed ? (FOOT_EM + OVERVIEW_EM) * em : 0;
  const plane = squareWithin(trimmed(right, { bottom: below }));
  const overview = squareAtCorner(trimmed(right, { top: right.h - OVERVIEW_EM * em }));
  return { mixing, blocks: trimmed(blocks, { top: -TITLE_EM * em }), sigma, plane, overview };
}

/** @type {(scene: Scene, facts: Facts, widthOfMixing: number) => CovariancePlaces} */
function tallCovarianceLayout(scene, facts, widthOfMixing) {
  const { width, height, em } = scene;
  const gutter = gutterOf(scene, facts);
  // In a game, Σ takes all the height that its width allows, since a finger has to hit its cells.
  const tallest = width - widthOfMixing - gutter + (TITLE_EM + FOOT_EM) * em;
  const spare = Math.max(height - tallest, LEAST_SHARE_OF_PLANE * height);
  const heightBelow = facts.rules.decision ? spare : SHARE_BELOW_SUM * height;
  const [above, below] = cutDown(wholeOf(scene), [THE_REST, heightBelow]);
  const area = trimmed(underTitle(scene, above), { left: facts.everyNumber ? 0 : 2 });
  const beside = isRoomy(scene) && !facts.rules.decision;
  const room = (beside ? 0.7 : 1) * area.w - widthOfMixing - gutter - 0.3 * em;
  const side = Math.min(area.h, room);
  const widths = [widthOfMixing, gutter + 0.3 * em, side, ...(beside ? [em, THE_REST] : [])];
  const [mixing, , sigma, , right] = cutAcross(cutDown(area, [side])[0], widths);
  if (beside) {
    const overview = squareAtCorner(trimmed(right, { top: right.h - OVERVIEW_EM * em }));
    return { mixing, blocks: below, sigma, plane: squareAtCorner(right), overview };
  }
  // A phone has room for the blocks or the plane. The plane comes when an entry is pointed at.
  const zone = facts.state.pointer?.zone;
  const onPair = facts.rules.decision || zone === "matrix" || zone === "plane";
  const [corner, rest] = cutAcross(below, [facts.zoomed ? OVERVIEW_EM * em : 0, THE_REST], 4);
  const lower = underTitle(scene, rest);
  const [plane] = cutAcross(lower, [Math.min(lower.w, 2.5 * lower.h)]);
  const overview = squareAtCorner(underTitle(scene, corner));
  return { mixing, blocks: onPair ? null : rest, sigma, plane: onPair ? plane : null, overview };
}
