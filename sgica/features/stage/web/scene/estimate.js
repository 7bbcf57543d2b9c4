// Â, as columns join it, beside A.

import { partOfAxis, upTo } from "../../../../drawing/web/axis.js";
import { counted } from "../recording/arithmetic.js";
import { dense } from "../recording/recording.js";
import { Grid } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "./geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "./scene.js" */

export const WIDEST_COLUMN = 2.6; // em

/** Â so far, and A with each column's sign turned to match. A new column comes from `origin`. */
/** @type {(scene: Scene, facts: Facts, box: Box, origin: Grid | null, step?: number) => void} */
export function drawEstimate(scene, facts, box, origin, step = facts.step) {
  const { run, truth } = facts;
  const { places, sources, changes } = run.recording;
  const { scales } = facts;
  const { em } = scene;
  const held = run.estimateAt(step);
  const count = truth ? sources.length : 0;
  const each = Math.min((box.w - (truth ? em : 0)) / (places + count), WIDEST_COLUMN * em);
  const level = Grid.square(scene, facts, [0, box.y], box.h);
  const estimate = level.beside(upTo(places), box.x, each * places);
  // A column that joins Â at this step is drawn apart from the others, so that it can move in.
  const joining = origin ? changes.find((change) => change.step === step)?.place : undefined;
  const key = `estimate ${changes.findLastIndex((change) => change.step <= step)} without ${joining}`;
  estimate
    .fill(
      "estimate",
      { key, at: (i, place) => (place === joining ? 0 : (held.get(place)?.[i] ?? 0)) },
      scales.mixing,
    )
    .title("Â");
  const extra = count ? [...held.keys()].filter((place) => place >= count).length : 0;
  scene.text(
    extra ? `${extra} not in A` : counted(held.size, "column"),
    [box.x + estimate.box.w / 2, box.y + box.h + 0.7 * em],
    {
      tone: "K",
      size: 0.8,
      room: estimate.box.w + 1.5 * em,
    },
  );
  if (extra) {
    // Each column stands in the place of its source. Those that have none stand past this line.
    const x = box.x + each * count;
    scene.line([x, box.y], [x, box.y + box.h], { dash: [4, 3], tone: "bad", width: 1.5 });
  }
  if (origin && joining !== undefined) {
    const column = new Grid(scene, facts, estimate.rows, partOfAxis(estimate.columns, [joining]));
    const cells = column.cellsOf(
      { key: `joining ${step}`, at: (i) => held.get(joining)?.[i] ?? 0 },
      scales.mixing,
    );
    const from = {
      rows: origin.rows,
      columns: { ...origin.columns, indices: column.columns.indices },
    };
    scene.grid(cells, column.rows, column.columns, {
      key: `joining ${step}`,
      from,
      numbers: facts.everyNumber,
    });
    scene.box(column.box, { width: 1.5 });
  }
  if (!count) return;
  /** @type {(source: (typeof sources)[0], j: number) => number} */
  const signOf = ({ rows, values }, j) => {
    const found = held.get(j);
    const product = rows.reduce((sum, i, place) => sum + values[place] * (found?.[i] ?? 0), 0);
    return product < 0 ? -1 : 1;
  };
  const signs = run.remember(`signs in ${key}`, count, () => sources.map(signOf));
  /** @type {Table} */
  const table = { key: `A signed as ${key}`, at: (i, j) => signs[j] * dense(sources[j], run.r)[i] };
  const mixing = level.beside(upTo(count), box.x + estimate.box.w + em, each * count);
  mixing.fill("truth", table, scales.mixing).title(signs.includes(-1) ? "±A" : "A");
}
