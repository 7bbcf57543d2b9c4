// Every attempt's K and L, one row each.

import { evenAxis, upTo } from "../../../../drawing/web/axis.js";
import { namedIndices } from "../../../../drawing/web/painter.js";
import { counted } from "../recording/arithmetic.js";
import { cutAcross, trimmed } from "../scene/layout.js";
import { Grid } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

const ENDINGS = {
  accepted: { sign: "✓", tone: "good", length: 0.8, words: "accepted" },
  wrong: { sign: "!", tone: "bad", length: 1.3, words: "accepted, but wrong" },
  rejected: { sign: "✗", tone: "K", length: 0.3, words: "rejected" },
};

// The margins around the table, and the most room that one of its cells takes.
const ABOVE_EM = 1.9;
const BELOW_EM = 1.5;
const LEFT_EM = 3.25;
const RIGHT_EM = 2.25;
const TALLEST_ROW_EM = 7;
const WIDEST_COLUMN_OF_SETS_EM = 3;
const NAMED_ROW_EM = 0.9; // A row needs this height for its number and its sign.
const LEAST_PARTED = 6; // pixels. Smaller cells get no gaps between them.
const MOST_LISTED = 24; // members of L

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawAllAttempts(scene, facts) {
  const { run, state } = facts;
  const { attempts, fills } = run.recording;
  const grid = gridOfAttempts(scene, facts);
  const colours = [
    [...fills.K, 0],
    [...fills.K, 110],
    [...fills.L, 255],
  ];
  grid.fill("sets", tableOfSets(run), colours).nameColumns();
  nameSets(grid);
  drawEndings(grid);
  partCells(grid);

  const index = state.pointer?.zone === "attempts" ? state.pointer.i : facts.index;
  grid.outlineRow(index);
  grid.listen("attempts", "All attempts. Enter opens one", [index, 0], {
    choose: ({ pointer }) => ({
      step: attempts[pointer?.i ?? index].last,
      allAttempts: false,
      pointer: null,
    }),
  });
  const { number, i1, i2, K, L, outcome } = attempts[index];
  const members = L.length && L.length <= MOST_LISTED ? `: ${L.join(", ")}` : "";
  scene.lead = "Click an attempt to open it.";
  scene.readout =
    `Attempt ${number}, at (${run.nameOf(i1)}, ${run.nameOf(i2)}), was ${ENDINGS[outcome].words}. ` +
    `K has ${counted(K.length, "point")}, and L has ${L.length}${members}.`;
}

/** @type {(scene: Scene, facts: Facts) => Grid} */
function gridOfAttempts(scene, facts) {
  const { width, height, em } = scene;
  const { run, rank } = facts;
  const count = run.recording.attempts.length;
  const margins = {
    top: ABOVE_EM * em,
    right: RIGHT_EM * em,
    bottom: BELOW_EM * em,
    left: LEFT_EM * em,
  };
  const area = trimmed({ x: 0, y: 0, w: width, h: height }, margins);
  const [{ x, y, w, h }] = cutAcross(area, [
    Math.min(area.w, WIDEST_COLUMN_OF_SETS_EM * em * run.r),
  ]);
  const rows = evenAxis(upTo(count), y, Math.min(h, TALLEST_ROW_EM * em * count));
  return new Grid(scene, facts, rows, evenAxis(run.everyRow, x, w, rank));
}

/** For each attempt and each k: 2 if it is in L, 1 if only in K, and else 0. @type {(run: Facts["run"]) => Table} */
function tableOfSets(run) {
  const { attempts } = run.recording;
  const codes = run.remember("sets", attempts.length * run.r, () => {
    const made = new Uint8Array(attempts.length * run.r);
    for (const [index, { K, L }] of attempts.entries()) {
      for (const k of K) made[index * run.r + k] = 1;
      for (const k of L) made[index * run.r + k] = 2;
    }
    return made;
  });
  return { key: "sets", at: (index, k) => codes[index * run.r + k] };
}

/** @param {Grid} grid */
function nameSets({ scene, box }) {
  const y = scene.lineAbove(box.y);
  const right = box.x + box.w;
  scene.title("One row an attempt", [box.x, box.y], { align: "left" });
  scene.text("■ L", [right - 4.5 * scene.em, y], { align: "right", tone: "L", bold: true });
  scene.text("■ K only", [right, y], { align: "right", tone: "K" });
}

/** Each attempt's number, and how it ended: as a sign, or in a thin row as a bar. @param {Grid} grid */
function drawEndings({ scene, facts, box, rows }) {
  const { em } = scene;
  const { attempts } = facts.run.recording;
  const right = box.x + box.w;
  const hasRoomForSigns = rows.size >= NAMED_ROW_EM * em;
  for (const [index, middle] of namedIndices(rows, NAMED_ROW_EM * em)) {
    const { number, outcome } = attempts[index];
    const { sign, tone } = ENDINGS[outcome];
    scene.text(`${number}`, [box.x - 5, middle], { align: "right", size: 0.8, tone: "K" });
    if (hasRoomForSigns) scene.text(sign, [right + 0.8 * em, middle], { tone, bold: true });
  }
  if (hasRoomForSigns) return;
  for (const [index, { outcome }] of attempts.entries()) {
    const { tone, length } = ENDINGS[outcome];
    const bar = { x: right + 3, y: rows.starts[index], w: length * em, h: rows.size };
    scene.box(bar, { tone, fill: 1 });
  }
}

/** Cells that touch would read as one long bar. The frame is drawn again over the gaps. @param {Grid} grid */
function partCells({ scene, box, rows, columns }) {
  const gap = { tone: "page", fill: 1 };
  if (rows.size > LEAST_PARTED)
    for (const top of rows.starts) scene.box({ ...box, y: top - 1, h: 2 }, gap);
  if (columns.size > LEAST_PARTED)
    for (const left of columns.starts) scene.box({ ...box, x: left - 0.5, w: 1 }, gap);
  scene.box(box, { tone: "K", alpha: 0.45 });
}
