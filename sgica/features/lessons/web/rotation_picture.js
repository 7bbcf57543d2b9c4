// Lesson 1's picture: A, a rotation Q, their product and its covariance, as the hand turns Q.

import { evenAxis, upTo } from "../../../drawing/web/axis.js";
import { covarianceOf } from "../../../drawing/web/cells.js";
import { cutAcross, cutDown, THE_REST, underTitle, wholeOf } from "../../stage/web/scene/layout.js";
import { drawCovariance, Grid } from "../../stage/web/scene/matrices.js";
import { rowsOfMixing } from "./board.js";
import { listenForTurns } from "./cloud_pictures.js";
import { timesRotation } from "./turning.js";

/** @import { Box } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { TourPicture } from "./board.js" */

const SIGN_EM = 2.2; // the room for ×, = and → between the matrices
const BETWEEN_EM = 2.4; // the factors and the covariance below them
const SHARE_OF_PRODUCT = 0.48; // of a tall screen's height

/** The factors stand left of the covariance if the screen is wide, and else above it. */
/** @type {(scene: Scene) => {factors: Box[], covariance: Box}} */
function productLayout(scene) {
  const { em, wide } = scene;
  const area = underTitle(scene, wholeOf(scene));
  const sign = SIGN_EM * em;
  if (wide) {
    const side = Math.min(area.h, (area.w - 3 * sign) / 2);
    const [band] = cutDown(area, [side]);
    const boxes = cutAcross(band, [side / 3, side / 3, side / 3, side], sign);
    return { factors: boxes.slice(0, 3), covariance: boxes[3] };
  }
  const [above, below] = cutDown(area, [SHARE_OF_PRODUCT * area.h, THE_REST], BETWEEN_EM * em);
  const width = Math.min((above.w - 2 * sign) / 3 - 1, above.h / 2);
  const side = Math.min(below.h, below.w);
  const [covariance] = cutAcross({ ...below, h: side }, [side]);
  return { factors: cutAcross(above, [width, width, width], sign), covariance };
}

/** @type {TourPicture} */
export function product(scene, facts, extras) {
  const { angle, rotation } = extras;
  if (!rotation) return;
  const { factors, covariance } = productLayout(scene);
  const A = rowsOfMixing(facts);
  const sources = upTo(A[0].length);
  const identity = sources.map((i) => sources.map((j) => +(i === j)));
  const AQ = timesRotation(A, angle);
  const matrices = { A, Q: timesRotation(identity, angle), AQ };

  /** @type {(rows: number[][], box: Box) => Grid} */
  const gridOf = (rows, { x, y, w, h }) =>
    new Grid(scene, facts, evenAxis(upTo(rows.length), y, h), evenAxis(upTo(rows[0].length), x, w));
  /** @type {(name: string, rows: number[][]) => import("../../stage/web/recording/run.js").Table} */
  const tableOf = (name, rows) => ({ key: `${name} at ${angle}`, at: (i, j) => rows[i][j] });

  for (const [place, [name, rows]] of Object.entries(matrices).entries()) {
    const box = factors[place];
    const middle = box.y + box.h / 2;
    const own = name === "Q" ? { ...box, y: middle - box.w / 2, h: box.w } : box;
    const { mixing } = facts.run.recording.scales;
    gridOf(rows, own).fill(name, tableOf(name, rows), mixing).title(name);
    const sign = ["×", "=", scene.wide ? "→" : ""][place];
    scene.text(sign, [box.x + box.w + (SIGN_EM * scene.em) / 2, middle], { size: 1.5 });
  }
  facts.zoomed = false; // Every row is drawn, whatever the first attempt needs.
  const products = covarianceOf(AQ, rotation.noise);
  drawCovariance(gridOf(products, covariance), tableOf("products", products), "(AQ)(AQ)ᵀ + D");
  listenForTurns(scene, wholeOf(scene), "product", extras);
  scene.readout = rotation.readouts[angle];
}
