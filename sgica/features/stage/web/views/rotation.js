// The rotation method: its factor turning into A, the curve of its density, and the residual.

import { evenAxis, upTo } from "../../../../drawing/web/axis.js";
import { counted, entry, written } from "../recording/arithmetic.js";
import {
  cutAcross,
  cutDown,
  FOOT_EM,
  squareAtCorner,
  THE_REST,
  trimmed,
  underTitle,
  wholeOf,
} from "../scene/layout.js";
import { drawColourKey, drawCovariance, Grid, gutterOf } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "../scene/geometry.js" */
/** @import { Snapshots, Picture } from "../recording/recording.js" */
/** @import { Scene } from "../scene/scene.js" */

const WIDEST_COLUMN_EM = 3; // of a factor
const SPARE_EM = 6; // a factor of few columns is wider than that by this much, for its title
const COLOUR_KEY_EM = 9;
const PERCENTS_EM = 2.8; // the room beside the curve for its scale
// Shares of a wide screen. The curve has the rest.
const SHARE_OF_FACTORS = 0.42;
const SHARE_OF_RESIDUAL = 0.26;
// On a tall screen the factors stand above the other two.
const SHARE_ABOVE_CURVE = 0.55;
const SHARE_BESIDE_CURVE = 0.45;

/** @type {(scene: Scene, facts: Facts) => Record<"factors" | "curve" | "residual", Box>} */
function rotationLayout(scene, facts) {
  const { width, height, em, wide } = scene;
  const whole = wholeOf(scene);
  const halves = wide
    ? cutAcross(whole, [SHARE_OF_FACTORS * width, THE_REST])
    : cutDown(whole, [SHARE_ABOVE_CURVE * height + FOOT_EM * em, THE_REST]);
  const [factors, others] = halves.map((half) => underTitle(scene, half));
  const gutter = gutterOf(scene, facts);
  const side = Math.min(others.h, (wide ? SHARE_OF_RESIDUAL : SHARE_BESIDE_CURVE) * width - gutter);
  const area = trimmed(others, { left: PERCENTS_EM * em });
  const [curve, residual] = cutAcross(area, [THE_REST, side], gutter + 1.5 * em);
  return {
    factors,
    curve: wide ? curve : { ...curve, h: side },
    residual: squareAtCorner(residual),
  };
}

/** Z as it stands, and A if that is known. @type {(scene: Scene, facts: Facts, snapshots: Snapshots, box: Box) => void} */
function drawFactorAndTruth(scene, facts, snapshots, box) {
  const { em } = scene;
  const pictures = [snapshots.pictures[facts.state.step], snapshots.truth].filter(
    (picture) => picture !== null,
  );
  const widest = (WIDEST_COLUMN_EM * pictures[0].columns + SPARE_EM) * em;
  const slots = cutAcross(box, Array(pictures.length).fill(THE_REST));
  for (const [place, slot] of slots.entries()) {
    const [middle] = cutAcross(slot, [Math.min(slot.w - 1.5 * em, widest)]);
    drawFactor(scene, facts, pictures[place], middle, `factor ${place}`);
  }
  const foot = box.y + box.h + 0.8 * em;
  const room = box.w - COLOUR_KEY_EM * em;
  scene.text(snapshots.note, [box.x + 0.8 * em, foot], { align: "left", tone: "K", room });
  const { mixing } = facts.run.recording.scales;
  drawColourKey(scene, facts, [box.x + box.w - em, foot], mixing, "weights");
}

/** @type {(scene: Scene, facts: Facts, snapshots: Snapshots) => void} */
export function drawRotationView(scene, facts, snapshots) {
  const { run, state } = facts;
  const places = rotationLayout(scene, facts);
  drawFactorAndTruth(scene, facts, snapshots, places.factors);

  const residual = run.residual(state.step);
  const title = residual === run.input ? run.recording.symbol : "Residual R";
  const sigma = Grid.within(scene, facts, places.residual);
  drawCovariance(sigma, residual, title).nameRows();
  const { i, k } = state.pointer ?? { i: 0, k: Math.min(1, run.r - 1) };
  if (state.pointer) sigma.ring(i, k);
  sigma.listen("matrix", "The residual", [i, k], { covariance: true });
  drawDensity(scene, snapshots, state.step, places.curve);

  scene.lead = "Every rotation of a factor Z fits Σ equally well, so turn Z until it is sparse.";
  const pointed = `Row ${run.nameOf(i)}, column ${run.nameOf(k)}: ${written(entry(facts, residual, i, k))}.`;
  scene.readout = (!state.pointer && densityText(snapshots, state.step)) || pointed;
}

/** Empty before the first turn. @type {(snapshots: Snapshots, step: number) => string} */
function densityText({ reached, turns, densities }, step) {
  const turned = reached[step] - 1;
  if (turned < 0) return "";
  return `After ${counted(turns[turned], "turn")} the density is ${written(100 * densities[turned], 2)}%.`;
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawFactorsPanel(scene, facts, box) {
  const snapshots = /** @type {Snapshots} */ (facts.run.recording.snapshots);
  drawFactorAndTruth(scene, facts, snapshots, underTitle(scene, box));
  scene.readout = densityText(snapshots, facts.state.step);
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawDensityPanel(scene, { run, state }, box) {
  const snapshots = /** @type {Snapshots} */ (run.recording.snapshots);
  const margins = { left: PERCENTS_EM * scene.em, right: scene.em };
  drawDensity(scene, snapshots, state.step, trimmed(underTitle(scene, box), margins));
  scene.readout = densityText(snapshots, state.step);
}

/** @type {(scene: Scene, facts: Facts, picture: Picture, box: Box, key: string) => void} */
function drawFactor(scene, facts, { title, codes, columns }, box, key) {
  const { run, rank } = facts;
  const rows = evenAxis(upTo(codes.length / columns), box.y, box.h, rank);
  const grid = new Grid(scene, facts, rows, evenAxis(upTo(columns), box.x, box.w));
  const { colours } = run.recording.scales.mixing;
  scene.grid(
    run.remember(`codes ${codes.byteOffset}`, 0, () => ({ codes, colours })),
    grid.rows,
    grid.columns,
    { key },
  );
  scene.box(box, { tone: "K", alpha: 0.45 });
  grid.title(title, { room: box.w + scene.em });
}

/** @type {(scene: Scene, snapshots: Snapshots, step: number, box: Box) => void} */
function drawDensity(scene, { turns, densities, reached, goal }, step, { x, y, w, h }) {
  const { em } = scene;
  const last = Math.max(...turns, 1);
  /** @type {(count: number, share: number) => Point} */
  const place = (count, share) => [x + (count / last) * w, y + (1 - share) * h];
  scene.title("Density: entries clear of 0", [x + w / 2 - em, y], { room: w + 3 * em });
  const tick = { align: /** @type {const} */ ("right"), size: 0.8, tone: "K" };
  for (const share of [0, 0.5, 1]) {
    scene.line(place(0, share), place(last, share), { tone: "K", alpha: share ? 0.3 : 1 });
    scene.text(`${100 * share}%`, [x - 5, place(0, share)[1]], tick);
  }
  scene.text(counted(last, "turn"), [x + w, y + h + 0.8 * em], tick);
  if (goal !== null) {
    scene.line(place(0, goal), place(last, goal), { width: 1.3, dash: [6, 5] });
    scene.text("A", [x + 0.5 * em, place(0, goal)[1] + 0.7 * em], { bold: true });
  }
  const points = turns.map((count, index) => place(count, densities[index]));
  for (const point of points) scene.mark("dot", point, 2, { tone: "K" });
  const known = points.slice(0, reached[step]);
  if (known.length > 1) scene.polyline(known, { key: "density", tone: "ink", width: 2.5 });
  if (known.length)
    scene.mark("dot", known[known.length - 1], 0.4 * em, { key: "density now", tone: "ink" });
}
