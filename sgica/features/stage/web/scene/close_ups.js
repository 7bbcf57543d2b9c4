// Two close-ups of step 2: one row's median, and the scale.

import { evenAxis, middleOf, partOfAxis } from "../../../../drawing/web/axis.js";
import {
  entry,
  ratioTable,
  sharedSources,
  spoilersText,
  written,
} from "../recording/arithmetic.js";
import { clamp } from "./geometry.js";
import { sourceTone } from "./matrices.js";

/** @import { Scale } from "../../../../drawing/web/cells.js" */
/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Grid } from "./matrices.js" */
/** @import { Scene } from "./scene.js" */

/** In units of ã, and such that ã times its scale has the colours of A. @param {Facts} facts @returns {Scale} */
export function ratioScale({ run, attempt, matrix }) {
  const { mixing, covariance } = run.recording.scales;
  const typical = Math.sqrt(Math.abs(matrix.at(attempt.i1, attempt.i1)) || covariance.limit);
  return { ...mixing, limit: mixing.limit / (attempt.scale ?? typical) };
}

/** One row of the copies drops out and sorts itself. The middle is kept, and the rest swept aside. */
/** @type {(copies: Grid, box: Box, row: number, spoilt: number[], word: string) => void} */
export function drawMedianLens(copies, box, row, spoilt, word) {
  const { scene, facts } = copies;
  const { run, direction } = facts;
  const { em } = scene;
  const table = ratioTable(facts);
  const L = Array.from(copies.columns.indices);
  const ratios = new Float64Array(run.r);
  for (const k of L) ratios[k] = table.at(row, k);
  const sorted = L.toSorted((a, b) => ratios[a] - ratios[b]);
  const width = Math.min(box.w, 3.2 * em * L.length);
  const [left, top, height] = [
    box.x + (box.w - width) / 2,
    box.y + 1.7 * em,
    Math.min(1.9 * em, box.h - 3 * em),
  ];
  const [rows, columns] = [evenAxis([row], top, height), evenAxis(L, left, width, ratios)];

  const count = spoilt.length
    ? `: ${spoilt.length} of ${L.length} ${word}${box.w > 20 * em ? spoilersText(facts, row, spoilt) : ""}`
    : "";
  const title = `Row ${row}, sorted${count}`;
  scene.text(title, [box.x + box.w / 2, box.y + 0.85 * em], { size: 1, bold: true, room: box.w });
  const from = { rows: partOfAxis(copies.rows, [row]), columns: copies.columns };
  scene.grid(run.cells(table, [row], L, ratioScale(facts)), rows, columns, {
    key: `sorted ${row}`,
    from,
  });
  scene.box({ x: left, y: top, w: width, h: height }, { tone: "K", alpha: 0.45 });
  for (const k of L) {
    const x = middleOf(columns, k) - columns.size / 2;
    if (spoilt.includes(k)) {
      scene.box(
        { x: x + 1, y: top + 1, w: columns.size - 2, h: height - 2 },
        { tone: "bad", width: 1.5, dash: [3, 2] },
      );
      scene.line([x + 2, top + height - 2], [x + columns.size - 2, top + 2], {
        tone: "bad",
        alpha: 0.8,
      });
    }
    // An empty cell would hide that most of the ratios agree on 0.
    if (Math.abs(ratios[k]) < 0.005 && columns.size > 0.8 * em)
      scene.text("0", [x + columns.size / 2, top + height / 2 + 1], { size: 1 });
  }

  const y = top + height + 0.8 * em;
  const value = written(Math.abs(direction?.[row] ?? 0) < 1e-9 ? 0 : (direction?.[row] ?? 0));
  if (!run.paper) return scene.text(`consensus ${value}`, [left + width / 2, y], { bold: true });
  const middle = sorted.length % 2 ? 1 : 2;
  scene.box(
    {
      x: left + (width - middle * columns.size) / 2,
      y: top - 2,
      w: middle * columns.size,
      h: height + 4,
    },
    { width: 2.5 },
  );
  const mean = L.reduce((sum, k) => sum + ratios[k], 0) / L.length;
  const instead = spoilt.length ? `, where the mean is ${written(mean, 2)}` : "";
  scene.text(`median ${value}${instead}`, [left + width / 2, y], { bold: true, room: box.w });
}

/** ã is stretched by t until its two entries multiply to the entry that the attempt began from. */
/** @type {(scene: Scene, facts: Facts, box: Box, withParts?: boolean) => void} */
export function drawScaleLens(scene, facts, box, withParts = false) {
  const { attempt, direction, state, symbol } = facts;
  const { em } = scene;
  if (!direction) return;
  const { i1, i2 } = attempt;
  const [target, unscaled] = [entry(facts, facts.matrix, i1, i2), direction[i2]];
  // Without a root, the bar is shown stretched to the right length, and on the wrong side of 0.
  const scale =
    state.stretch ?? attempt.scale ?? (Math.sqrt(Math.abs(target / (unscaled || 1))) || 1);
  const fits =
    attempt.scale !== null &&
    Math.abs(scale * scale * unscaled - target) <= 1e-4 * Math.abs(target);
  const roomy = box.w > 26 * em;

  const ends = [0, target, unscaled, Math.sign(unscaled) * Math.abs(target)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)].map((end) => 1.12 * end);
  const [left, right] = [box.x + (roomy ? 0.44 : 0.02) * box.w, box.x + 0.97 * box.w];
  const perUnit = (right - left) / (high - low || 1);
  const across = (/** @type {number} */ value) =>
    clamp(left + (value - low) * perUnit, left, right);
  const pitch = Math.min(2.4 * em, (box.h - 3.1 * em) / 2);
  const top = box.y + 1.6 * em;

  const title =
    attempt.scale === null
      ? "No stretch t can reach the entry"
      : `Stretch by t until it fits: t = ${written(scale)}`;
  scene.text(title, [box.x + box.w / 2, box.y + 0.85 * em], {
    size: 1,
    bold: true,
    room: box.w,
    tone: attempt.scale === null ? "bad" : "ink",
  });
  const draggable = state.view === "l_sets" && unscaled !== 0;
  for (const [place, t] of [1, scale].entries()) {
    const [y, product] = [top + place * pitch, t * t * unscaled];
    const bar = { x: across(0), y: y + 2, w: across(product) - across(0), h: pitch - 4 };
    const from = { w: across(unscaled) - across(0) };
    scene.box(bar, {
      key: `product ${place}`,
      from,
      tone: place ? "i2" : "K",
      fill: roomy ? 0.7 : 0.3,
    });
    if (place && draggable) {
      const handle = { from: { x: across(unscaled) }, top: true };
      const middle = /** @type {Point} */ ([across(product), y + pitch / 2]);
      scene.mark("dot", middle, 0.6 * em, { key: "stretch", tone: "i2", ...handle });
      scene.text("t", middle, { key: "letter t", tone: "page", bold: true, ...handle });
    }
    const second = t * unscaled < 0 ? `(${written(t * unscaled)})` : written(t * unscaled);
    const name = place ? (fits ? "â" : "t ã") : "ã";
    const sum = `${written(t)} × ${second} = ${written(product)}`;
    if (roomy)
      scene.text(`${name}(${i1}) × ${name}(${i2}) = ${sum}`, [left - 0.7 * em, y + pitch / 2], {
        align: "right",
        room: 0.44 * box.w + 0.5 * em,
      });
    else
      scene.text(`${name}: ${sum}`, [across(0) + (unscaled < 0 ? -3 : 3), y + pitch / 2 + 0.5], {
        align: unscaled < 0 ? "right" : "left",
        size: 0.8,
        room: unscaled < 0 ? across(0) - left : right - across(0),
      });
  }
  const bottom = top + 2 * pitch;
  scene.line([across(0), top], [across(0), bottom], { tone: "K" });
  scene.line([across(target), top - 2], [across(target), bottom + 2], { tone: "i2", width: 2.5 });
  const label = `${symbol}(${i1}, ${i2}) = ${written(target)}`;
  const x = clamp(
    across(target),
    box.x + 0.25 * em * label.length,
    box.x + box.w - 0.25 * em * label.length,
  );
  scene.text(label, [x, bottom + 0.7 * em], { tone: "i2", bold: true });
  if (Math.abs(across(0) - x) > (0.3 * label.length + 0.6) * em)
    scene.text("0", [across(0), bottom + 0.7 * em], { tone: "K", size: 0.76 });

  if (withParts && roomy) drawEntryParts(scene, facts, across, [left, bottom], 0.44 * box.w);

  const pointer = { zone: "scale", i: i1, k: i2 };
  const stretchTo = (/** @type {number} */ wanted) => {
    const near = attempt.scale !== null && Math.abs(wanted / attempt.scale - 1) < 0.03;
    return { pointer, stretch: near ? null : Number(wanted.toPrecision(2)) };
  };
  if (!draggable) return;
  scene.regions.push({
    name: "scale",
    label: "The scale. Left and right stretch the column",
    box,
    point: () => ({ pointer }),
    move: (direction) => (direction ? stretchTo(scale * 1.1 ** direction) : { pointer }),
    grab: () => (toX) =>
      stretchTo(
        Math.sqrt(Math.max((clamp(toX, left, right) - across(0)) / perUnit / unscaled, 1e-4)),
      ),
  });
}

/** The entry as its sources add up to it, end to end, on the scale's axis. */
/** @type {(scene: Scene, facts: Facts, across: (value: number) => number, corner: Point, room: number) => void} */
function drawEntryParts(scene, facts, across, [left, top], room) {
  const [{ em }, { i1, i2 }] = [scene, facts.attempt];
  const parts = facts.truth ? sharedSources(facts, i1, i2) : [];
  if (parts.length < 2) return;
  let reached = 0;
  for (const [place, { j, first, second }] of parts.slice(0, 4).entries()) {
    const [y, tone, from] = [top + (4 + 1.7 * place) * em, sourceTone(j), across(reached)];
    reached += first * second;
    scene.line([from, y], [across(reached), y], { tone, width: 4, arrow: true });
    const product = `(${written(first)})(${written(second)}) = ${written(first * second)}`;
    scene.text(`source ${j} adds ${product}`, [left - 0.7 * em, y], { tone, align: "right", room });
    for (const x of [across(0), across(entry(facts, facts.matrix, i1, i2))])
      scene.line([x, y - 0.85 * em], [x, y + 0.85 * em], { tone: "K", dash: [3, 3] });
  }
}
