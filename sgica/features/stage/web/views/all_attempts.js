// Every attempt's K and L, one row each.

import { evenAxis, upTo } from "../../../../drawing/web/axis.js";
import { namedIndices } from "../../../../drawing/web/painter.js";
import { counted } from "../recording/arithmetic.js";
import { Grid } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Scene } from "../scene/scene.js" */

const ENDINGS = {
  accepted: { sign: "✓", tone: "good", length: 0.8, words: "accepted" },
  wrong: { sign: "!", tone: "bad", length: 1.3, words: "accepted, but wrong" },
  rejected: { sign: "✗", tone: "K", length: 0.3, words: "rejected" },
};

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawAllAttempts(scene, facts) {
  const { width, height, em } = scene;
  const { run, state, rank } = facts;
  const { attempts } = run.recording;
  const tall = Math.min(height - 3.4 * em, 7 * em * attempts.length);
  const wide = Math.min(width - 5.5 * em, 3 * em * run.r);
  const rows = evenAxis(upTo(attempts.length), 1.9 * em, tall);
  const grid = new Grid(
    scene,
    facts,
    rows,
    evenAxis(run.everyRow, (width - wide + em) / 2, wide, rank),
  );
  const { x, y, w } = grid.box;
  const table = run.remember("sets", attempts.length * run.r, () => {
    const codes = new Uint8Array(attempts.length * run.r);
    for (const [index, { K, L }] of attempts.entries()) {
      for (const k of K) codes[index * run.r + k] = 1;
      for (const k of L) codes[index * run.r + k] = 2;
    }
    return {
      key: "sets",
      at: (/** @type {number} */ index, /** @type {number} */ k) => codes[index * run.r + k],
    };
  });
  const { fills } = run.recording;
  const colours = [
    [...fills.K, 0],
    [...fills.K, 110],
    [...fills.L, 255],
  ];
  grid.fill("sets", table, colours).nameColumns();
  scene.text("One row an attempt", [x, y - 0.85 * em], { size: 1, bold: true, align: "left" });
  scene.text("■ L", [x + w - 4.5 * em, y - 0.85 * em], { align: "right", tone: "L", bold: true });
  scene.text("■ K only", [x + w, y - 0.85 * em], { align: "right", tone: "K" });
  for (const [index, middle] of namedIndices(rows, 0.9 * em)) {
    const { sign, tone } = ENDINGS[attempts[index].outcome];
    scene.text(`${attempts[index].number}`, [x - 5, middle], {
      align: "right",
      size: 0.8,
      tone: "K",
    });
    if (rows.size >= 0.9 * em) scene.text(sign, [x + w + 0.8 * em, middle], { tone, bold: true });
  }
  for (const [index, { outcome }] of rows.size < 0.9 * em ? attempts.entries() : []) {
    const { tone, length } = ENDINGS[outcome];
    scene.box(
      { x: x + w + 3, y: rows.starts[index], w: length * em, h: rows.size },
      { tone, fill: 1 },
    );
  }
  // Cells that touch would read as one long bar. The frame is drawn again over the gaps.
  for (const top of rows.size > 6 ? rows.starts : [])
    scene.box({ x, y: top - 1, w, h: 2 }, { tone: "page", fill: 1 });
  for (const left of grid.columns.size > 6 ? grid.columns.starts : [])
    scene.box({ x: left - 0.5, y, w: 1, h: tall }, { tone: "page", fill: 1 });
  scene.box(grid.box, { tone: "K", alpha: 0.45 });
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
  const members = L.length && L.length <= 24 ? `: ${L.join(", ")}` : "";
  scene.lead = "Click an attempt to open it.";
  scene.readout =
    `Attempt ${number}, at (${run.nameOf(i1)}, ${run.nameOf(i2)}), was ${ENDINGS[outcome].words}. ` +
    `K has ${counted(K.length, "point")}, and L has ${L.length}${members}.`;
}
