// The tour's pictures of a column in the making.

import { entrySum, scaleText, written } from "../../stage/web/recording/arithmetic.js";
import { clamp } from "../../stage/web/scene/geometry.js";
import {
  cutAcross,
  cutDown,
  FOOT_EM,
  isRoomy,
  THE_REST,
  trimmed,
  underTitle,
  wholeOf,
} from "../../stage/web/scene/layout.js";
import { drawCovariance, Grid, pairTones, sourceTone } from "../../stage/web/scene/matrices.js";
import { drawDeflationView } from "../../stage/web/views/deflation.js";
import { drawSetsView } from "../../stage/web/views/l_sets.js";
import { sigmaIn, TALLEST_CELL } from "./board.js";

/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Box } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { TourPicture } from "./board.js" */

const LEAST_STRETCH = 0.5;
const MOST_STRETCH = 2.3;
const PAST_TARGET = 1.3; // The bar's track reaches this many times as far as the entry.
const ROW_NAMES_EM = 1.6;
const BAR_WIDTH_EM = 24.5;
const BAR_HEIGHT_EM = 7; // with its labels
const SHARE_OF_BAR = 0.9; // of a tall screen's width
const SHARE_BESIDE = 0.36; // the most that it takes of a wide screen's
const ROOM_BESIDE_BAR_EM = 60;

/** The stage's own picture, with a line of arithmetic that does not yet divide. @type {TourPicture} */
export function lifted(scene, facts) {
  drawSetsView(scene, facts);
  const { i, k } = facts.state.pointer ?? { i: facts.attempt.i1, k: facts.attempt.L[0] };
  scene.readout = entrySum(facts, facts.matrix, "Σ", i, k);
}

/** Deflation on the rows of â alone, which leaves each cell room for its decimals. @type {TourPicture} */
export function ownBlock(scene, facts) {
  facts.rows = [...facts.attempt.support];
  drawDeflationView(scene, facts);
}

/** Whether the columns can stand well apart. @param {Scene} scene */
const hasRoomForColumns = (scene) =>
  scene.wide ? scene.width > ROOM_BESIDE_BAR_EM * scene.em : isRoomy(scene);

/** Σ, three columns beside it, and the bar: to their right if the screen is wide, and else below. */
/** @type {(scene: Scene) => {matrix: Box, bar: Box, pitch: number}} */
function stretchLayout(scene) {
  const { em, wide } = scene;
  const roomy = hasRoomForColumns(scene);
  const pitch = (roomy ? 6 : 3.2) * em; // from one column to the next
  const area = trimmed(underTitle(scene, wholeOf(scene)), { left: ROW_NAMES_EM * em, right: 2 });
  const underColumns = (FOOT_EM + 1) * em;
  const [above, below] = cutDown(area, [THE_REST, wide ? 0 : BAR_HEIGHT_EM * em], wide ? 0 : em);
  const barWidth = Math.min(BAR_WIDTH_EM * em, SHARE_BESIDE * scene.width);
  const beside = wide ? [3 * pitch, 2.5 * em, barWidth] : [3 * pitch, roomy ? em : 0, 0];
  const spare = beside.reduce((left, width) => left - width, above.w);
  const side = Math.min(above.h, spare);
  const [band] = cutDown(above, [Math.min(above.h, TALLEST_CELL * side)]);
  const [matrix, , , right] = cutAcross(band, [side, ...beside]);
  if (wide) return { matrix, bar: cutDown(right, [BAR_HEIGHT_EM * em])[0], pitch };
  const [bar] = cutAcross(wholeOf(scene), [SHARE_OF_BAR * scene.width]);
  return { matrix, bar: { ...bar, y: band.y + band.h + underColumns, h: below.h }, pitch };
}

/** Of step 2, only what the scale needs: the entry, ã, and its stretched copy. @type {TourPicture} */
export function stretched(scene, facts) {
  const { em } = scene;
  const { attempt, state, direction, trueColumn, run } = facts;
  const { i1, i2 } = attempt;
  const roomy = hasRoomForColumns(scene);
  const { matrix, bar, pitch } = stretchLayout(scene);
  const sigma = drawCovariance(sigmaIn(scene, facts, matrix), facts.matrix, "Σ");
  sigma.nameRows(pairTones([i1, i2])).nameColumns(new Map([[i2, "i2"]]));
  sigma.ring(i1, i2, { key: "marked entry", tone: "ink", width: 4 });
  if (!direction) return;

  const t = state.stretch ?? attempt.scale ?? 1;
  const fits = t === attempt.scale && state.stretch === null;
  const { mixing } = run.recording.scales;
  const thick = roomy ? 2.8 * em : 2 * em;
  const [unscaled, scaled, truth] = [1, 2, 3].map((place) =>
    sigma.beside([0], matrix.x + matrix.w + place * pitch - thick, thick),
  );
  unscaled.fill("direction", { key: "unscaled", at: (i) => direction[i] }, mixing).title("ã");
  scaled.fill("column", { key: `stretched ${t}`, at: (i) => t * direction[i] }, mixing);
  scaled.title(fits ? "â" : "t ã");
  for (const column of [unscaled, scaled])
    for (const [i, tone] of pairTones([i1, i2])) column.ring(i, 0, { tone, width: 3 });
  /** @type {(text: string, before: Grid) => void} */
  const sign = (text, { box }) =>
    scene.text(text, [box.x - (pitch - thick) / 2, matrix.y + matrix.h / 2], {
      bold: true,
      size: roomy ? 1.1 : 0.87,
    });
  sign(roomy ? `× ${written(t)}` : "×t", scaled);
  if (fits && trueColumn) {
    const { j, values } = trueColumn;
    truth.fill("true column", { key: "true column", at: (i) => values[i] }, mixing);
    truth.title(roomy ? `source ${j}` : "true", { tone: sourceTone(j) });
    sign("=", truth);
  }
  drawProductBar(scene, facts, bar, t);
  const product = written(t * t * direction[i2]);
  if (fits) scene.readout = scaleText(facts);
  else if (attempt.scale === null) scene.readout = entrySum(facts, facts.matrix, "Σ", i1, i2);
  else
    scene.readout = `Stretched by t = ${written(t)}, rows ${i1} and ${i2} multiply to ${product}.`;
}

/** The product of the stretched column's two entries, as a bar to drag. */
/** @type {(scene: Scene, facts: Facts, box: Box, t: number) => void} */
function drawProductBar(scene, { attempt, direction, matrix }, box, t) {
  const { em } = scene;
  const { i1, i2 } = attempt;
  const ratio = direction?.[i2] ?? 1;
  const target = matrix.at(i1, i2);
  // With a negative ratio the bar grows to the left of 0, away from the entry.
  const lowest = Math.min(MOST_STRETCH ** 2 * ratio, 0);
  const highest = Math.max(MOST_STRETCH ** 2 * ratio, PAST_TARGET * target);
  const perUnit = box.w / (highest - lowest);
  const zero = box.x - lowest * perUnit;
  const length = t * t * ratio * perUnit;
  const bar = {
    x: zero + Math.min(length, 0),
    y: box.y + 2.4 * em,
    w: Math.abs(length),
    h: 2.2 * em,
  };
  const sum = `t = ${written(t)} gives ${written(t)} × ${written(t * ratio)} = ${written(t * t * ratio)}`;
  scene.text(sum, [box.x, box.y + em], { align: "left", bold: true, size: 1.25, room: box.w });
  scene.box({ ...bar, x: box.x, w: box.w }, { tone: "K", fill: 0.12 });
  scene.box(bar, { key: "product", tone: "i2", fill: 0.7 });
  const mark = zero + target * perUnit;
  scene.box({ x: mark - 1.5, y: bar.y - 6, w: 3, h: bar.h + 12 }, { fill: 1 });
  const below = bar.y + bar.h + 1.2 * em;
  const label = `Σ(${i1}, ${i2}) = ${written(target)}`;
  scene.text(label, [mark, below], { tone: "i2", bold: true, size: 1.1 });
  if (attempt.scale === null) {
    scene.text("0", [zero, below], { size: 1.1 });
    const room = zero - box.x - 0.6 * em;
    scene.text("✗ never above 0", [box.x, below], { align: "left", tone: "bad", bold: true, room });
  }

  const stretchTo = (/** @type {number} */ wanted) => {
    const stretch = Math.round(10 * clamp(wanted, LEAST_STRETCH, MOST_STRETCH)) / 10;
    return { stretch: Math.abs(stretch - (attempt.scale ?? 0)) < 0.05 ? null : stretch };
  };
  const follow = (/** @type {number} */ x) =>
    stretchTo(Math.sqrt(Math.max((x - zero) / perUnit / ratio, 0)));
  scene.regions.push({
    name: "scale",
    label: "The stretch. Left and right change it",
    box,
    point: () => ({}),
    move: (across) => stretchTo(t + across / 10),
    grab: () => follow,
  });
}
