// Where the parts of L sets stand. It depends on the screen and the part, and never on the size of L.

import { DIVIDE, LIFT, MEDIAN } from "../recording/facts.js";
import {
  cutAcross,
  cutDown,
  FOOT_EM,
  isRoomy,
  squareAtCorner,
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
 * @typedef {object} SetsPlaces
 * @property {Box} sigma
 * @property {Box | null} overview
 * @property {Box} tables  for the cells of the part's own tables
 * @property {Box} aside  for the chart, or the scale
 * @property {Box} lens  for one row, sorted
 */

export const STRIP_EM = 0.85; // for each of the sets above Σ
export const STRIPS_EM = 3 * STRIP_EM + 0.3;
const NAMES_OF_SETS_EM = 3.8;
const LENS_EM = 5;
// Shares of a wide screen. The tables have the rest.
const SHARE_OF_SOURCE_MATRIX = 0.35; // while the columns are lifted out of it
const SHARE_OF_SMALL_MATRIX = 0.2;
const SHARE_OF_CHART = 0.31;
const SHARE_OF_SCALE = 0.44;
// On a tall screen Σ stands above the tables, in this share of the height.
const SHARE_ABOVE_TABLES = 0.36;
const SHARE_ABOVE_LIFTED = 0.48;

/** @type {(scene: Scene, facts: Facts, part: number) => SetsPlaces} */
export function setsLayout(scene, facts, part) {
  if (!scene.wide) return tallSetsLayout(scene, facts, part);
  return part === LIFT ? wideLiftLayout(scene, facts) : wideSetsLayout(scene, facts, part);
}

/** The lifted columns stay level with their rows in Σ. @type {(scene: Scene, facts: Facts) => SetsPlaces} */
function wideLiftLayout(scene, facts) {
  const { width, em } = scene;
  const area = trimmed(underTitle(scene, wholeOf(scene)), { top: STRIPS_EM * em });
  const side = Math.min(SHARE_OF_SOURCE_MATRIX * width, area.h);
  const names = Math.max(gutterOf(scene, facts), NAMES_OF_SETS_EM * em);
  const [row] = cutDown(area, [side]);
  const [corner, , sigma, , tables] = cutAcross(row, [
    OVERVIEW_EM * em,
    names,
    side,
    4 * em,
    THE_REST,
  ]);
  return { sigma, overview: squareAtCorner(corner), tables, aside: tables, lens: tables };
}

/** @type {(scene: Scene, facts: Facts, part: number) => SetsPlaces} */
function wideSetsLayout(scene, facts, part) {
  const { width, em } = scene;
  const gutter = gutterOf(scene, facts);
  const whole = trimmed(wholeOf(scene), { left: gutter });
  const underMatrix = (FOOT_EM + OVERVIEW_EM) * em;
  const side = Math.min(SHARE_OF_SMALL_MATRIX * width, underTitle(scene, whole).h - underMatrix);
  const share = part === DIVIDE ? 0 : part === MEDIAN ? SHARE_OF_CHART : SHARE_OF_SCALE;
  const widths = [side, 1.5 * em + gutter, THE_REST, 2 * em, share * width];
  const [left, , middle, , right] = cutAcross(whole, widths);
  const [sigma, , below] = cutDown(underTitle(scene, left), [side, FOOT_EM * em, THE_REST]);
  const [lens, chart] = cutDown(right, [LENS_EM * em, THE_REST], 0.8 * em);
  return {
    sigma,
    overview: squareAtCorner(below, OVERVIEW_EM * em),
    tables: underTitle(scene, middle),
    aside: part === MEDIAN ? chart : right,
    lens,
  };
}

/** @type {(scene: Scene, facts: Facts, part: number) => SetsPlaces} */
function tallSetsLayout(scene, facts, part) {
  const { width, height, em } = scene;
  const roomy = isRoomy(scene);
  const gutter = gutterOf(scene, facts);
  const share = part === LIFT ? SHARE_ABOVE_LIFTED : SHARE_ABOVE_TABLES;
  const heights = [share * height, THE_REST, part === MEDIAN ? 4.4 * em : 0];
  const [above, middle, lens] = cutDown(wholeOf(scene), heights);
  const strips = part === LIFT ? STRIPS_EM * em : 0;
  const names = part === LIFT ? Math.max(gutter, NAMES_OF_SETS_EM * em) : gutter;
  const band = trimmed(above, { top: TITLE_EM * em + strips, left: names, bottom: 0.3 * em });
  const alone = part < MEDIAN;
  const side = Math.min(band.h, (alone ? 0.6 : 0.27) * width);
  const overview = facts.zoomed && (roomy || alone) ? OVERVIEW_EM * em : 0;
  const widths = [side, overview, alone ? 0 : THE_REST];
  const [matrix, corner, right] = cutAcross(band, widths, overview ? em : 0.3 * em);
  const factors = part === LIFT ? 1.6 * em : 0;
  return {
    sigma: squareAtCorner(matrix),
    overview: overview ? squareAtCorner(corner) : null,
    tables: trimmed(underTitle(scene, middle), { left: gutter, top: factors }),
    aside: { ...above, x: right.x, w: right.w },
    lens,
  };
}
