// Two runs side by side: each view's main panel twice, on shared scales and under one pointer.

import { contrastText } from "../recording/contrast.js";
import { centreOf, cutAcross, cutDown, THE_REST, wholeOf } from "../scene/layout.js";
import { Scene } from "../scene/scene.js";
import { drawOutcomePanel } from "./deflation.js";
import { drawSetsPanel } from "./l_sets.js";
import { panelOf } from "./panels.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Patch, Region } from "../scene/scene.js" */

const NAME_EM = 1.7; // the room for a run's name

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawPinnedPair(scene, facts) {
  const { em } = scene;
  const pinned = facts.pinnedHalf();
  const halves = [THE_REST, THE_REST];
  const [first, second] = scene.wide
    ? cutAcross(wholeOf(scene), halves, 2.5 * em)
    : cutDown(wholeOf(scene), halves, 0.3 * em);
  const before = drawHalf(scene, pinned, first);
  const after = drawHalf(scene, facts, second);
  for (const shape of before.shapes) {
    const key = shape.key && `pinned ${shape.key}`;
    scene.shapes.push({ ...shape, key, follows: undefined });
  }
  scene.shapes.push(...after.shapes);
  scene.regions.push(...before.regions.map(asPinned), ...after.regions);

  const { pointer } = facts.state;
  const half = pointer?.pinned ? before : after;
  const { name } = (pointer?.pinned ? pinned : facts).company;
  scene.lead = contrastText(pinned, facts);
  scene.readout =
    pointer || facts.state.held !== null
      ? `${name ? `With ${name}: ` : ""}${half.readout.trim()}`
      : "Point at either picture, and both answer.";
}

/** @type {(scene: Scene, facts: Facts, box: Box) => Scene} */
function drawHalf({ width, height, em }, facts, box) {
  const half = new Scene(width, height, em);
  const [heading, panel] = cutDown(box, [NAME_EM * em, THE_REST]);
  const [x, y] = centreOf(heading);
  const role = facts.isPinned ? "pinned" : "now";
  half.box(heading, { key: "heading", tone: "K", fill: 0.14 });
  half.text(role, [heading.x + 0.5 * em, y + 1], { align: "left", tone: "ink" });
  half.text(facts.company.name ?? "", [x, y + 1], { size: 1.15, bold: true, room: box.w - 7 * em });
  drawingOfHalf(facts)(half, facts, panel);
  return half;
}

/** @param {Facts} facts */
function drawingOfHalf(facts) {
  const { state, attempt } = facts;
  // A run without attempts, such as the rotation method's, has only its outcome to show.
  if (state.view !== "covariance" && !attempt) return drawOutcomePanel;
  if (state.view === "l_sets" && !state.panel) return drawSetsPanel;
  return panelOf(facts)?.draw ?? drawOutcomePanel;
}

/** The pinned run can be read, and not changed. The public marks belong to the other. */
/** @type {(region: Region) => Region} */
function asPinned({ name, label, box, point, move }) {
  /** @type {(patch: Patch) => Patch} */
  const marked = (patch) =>
    patch.pointer ? { ...patch, pointer: { ...patch.pointer, pinned: true } } : patch;
  return {
    name: `pinned ${name}`,
    label: label && `The pinned run. ${label}`,
    box,
    point: (x, y) => marked(point(x, y)),
    move: move && ((across, down) => marked(move(across, down))),
  };
}
