// Â, as columns join it, beside A.

import { partOfAxis, upTo } from "../../../../drawing/web/axis.js";
import { counted } from "../recording/arithmetic.js";
import { dense } from "../recording/recording.js";
import { Grid } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "./geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "./scene.js" */
/** @typedef {ReturnType<Facts["run"]["estimateAt"]>} Columns  Those of Â, by their places. */

export const WIDEST_COLUMN = 2.6; // em

/** Â so far, and A with each column's sign turned to match. A new column comes from `origin`. */
/** @type {(scene: Scene, facts: Facts, box: Box, origin: Grid | null, step?: number) => void} */
export function drawEstimate(scene, facts, box, origin, step = facts.step) {
  const { run, truth, scales } = facts;
  const { places, sources, changes } = run.recording;
  const { em } = scene;
  const held = run.estimateAt(step);
  const trueCount = truth ? sources.length : 0;
  const gap = truth ? em : 0;
  const each = Math.min((box.w - gap) / (places + trueCount), WIDEST_COLUMN * em);
  const level = Grid.square(scene, facts, [0, box.y], box.h);
  const estimate = level.beside(upTo(places), box.x, each * places);

  // A column that joins Â at this step is drawn apart from the others, so that it can move in.
  const joining = origin ? changes.find((change) => change.step === step)?.place : undefined;
  const lastChange = changes.findLastIndex((change) => change.step <= step);
  /** @type {Table} */
  const settled = {
    key: `estimate ${lastChange} without ${joining}`,
    at: (i, place) => (place === joining ? 0 : (held.get(place)?.[i] ?? 0)),
  };
  estimate.fill("estimate", settled, scales.mixing).title("Â");
  countColumns(estimate, held, trueCount);
  if (origin && joining !== undefined)
    drawJoining(estimate, joining, held, origin, `joining ${step}`);
  if (!trueCount) return;
  const mixing = level.beside(upTo(trueCount), box.x + estimate.box.w + gap, each * trueCount);
  drawSignedTruth(mixing, held, settled.key);
}

/** Each column stands in the place of its source. Those that have none stand past a line. */
/** @type {(estimate: Grid, held: Columns, trueCount: number) => void} */
function countColumns({ scene, box, columns }, held, trueCount) {
  const extra = trueCount ? [...held.keys()].filter((place) => place >= trueCount).length : 0;
  const text = extra ? `${extra} not in A` : counted(held.size, "column");
  const style = { tone: "K", size: 0.8, room: box.w + 1.5 * scene.em };
  scene.text(text, [box.x + box.w / 2, scene.lineBelow(box)], style);
  if (!extra) return;
  const x = box.x + columns.size * trueCount;
  scene.line([x, box.y], [x, box.y + box.h], { dash: [4, 3], tone: "bad", width: 1.5 });
}

/** @type {(estimate: Grid, place: number, held: Columns, origin: Grid, key: string) => void} */
function drawJoining({ scene, facts, rows, columns }, place, held, origin, key) {
  const column = new Grid(scene, facts, rows, partOfAxis(columns, [place]));
  const cells = column.cellsOf({ key, at: (i) => held.get(place)?.[i] ?? 0 }, facts.scales.mixing);
  const from = {
    rows: origin.rows,
    columns: { ...origin.columns, indices: column.columns.indices },
  };
  scene.grid(cells, column.rows, column.columns, { key, from, numbers: facts.everyNumber });
  scene.box(column.box, { width: 1.5 });
}

/** A column's sign cannot be recovered, so each of A's takes the sign of its estimate. */
/** @type {(mixing: Grid, held: Columns, keyOfEstimate: string) => void} */
function drawSignedTruth(mixing, held, keyOfEstimate) {
  const { run, scales } = mixing.facts;
  const { sources } = run.recording;
  /** @type {(source: (typeof sources)[0], j: number) => number} */
  const signOf = ({ rows, values }, j) => {
    const found = held.get(j);
    const product = rows.reduce((sum, i, place) => sum + values[place] * (found?.[i] ?? 0), 0);
    return product < 0 ? -1 : 1;
  };
  const signs = run.remember(`signs in ${keyOfEstimate}`, sources.length, () =>
    sources.map(signOf),
  );
  /** @type {Table} */
  const table = {
    key: `A signed as ${keyOfEstimate}`,
    at: (i, j) => signs[j] * dense(sources[j], run.r)[i],
  };
  mixing.fill("truth", table, scales.mixing).title(signs.includes(-1) ? "±A" : "A");
}
