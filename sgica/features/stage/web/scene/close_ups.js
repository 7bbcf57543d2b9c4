// Two close-ups of step 2: one row's median, and the scale.

import { evenAxis, partOfAxis } from "../../../../drawing/web/axis.js";
import {
  bracketed,
  combineText,
  entry,
  ownScaleText,
  ratioTable,
  ratioWritten,
  sharedSources,
  spoilersText,
  written,
} from "../recording/arithmetic.js";
import { flawsOf } from "../recording/flaws.js";
import { drawFlaw, ratioScale } from "./copies.js";
import { clamp } from "./geometry.js";
import { centreOf, cutAcross, trimmed } from "./layout.js";
import { Grid, sourceTone } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Scene } from "./scene.js" */

const WIDEST_RATIO = 3.3; // em
// In the close-up of the scale, the arithmetic takes this share of the width, left of the bars.
const SHARE_OF_SUMS = 0.44;

/** Shows one row of the copies in sorted order, with a frame around its median. */
/** @type {(copies: Grid, box: Box, row: number) => void} */
export function drawMedianLens(copies, box, row) {
  const { scene, facts } = copies;
  const { run, direction } = facts;
  const { em } = scene;
  const table = ratioTable(facts);
  const L = Array.from(copies.columns.indices);
  const ratios = new Float64Array(run.r);
  for (const k of L) ratios[k] = table.at(row, k);
  const flaws = flawsOf(facts);
  const off = L.filter((k) => flaws?.has(row, k));
  const band = trimmed(box, { top: 1.6 * em, bottom: 1.4 * em });
  const [strip] = cutAcross(band, [Math.min(box.w, WIDEST_RATIO * em * L.length)]);
  const [middle] = centreOf(strip);

  const named = flaws?.word === "spoilt" && box.w > 22 * em;
  const cause = named ? spoilersText(facts, row, off) : "";
  const count = off.length ? `: ${off.length} of ${L.length} ${flaws?.word}${cause}` : "";
  const centred = { bold: true, room: box.w };
  scene.text(`Row ${row}, sorted${count}`, [middle, box.y + 0.85 * em], { ...centred, size: 1 });
  const rows = evenAxis([row], strip.y, strip.h);
  const sorted = new Grid(scene, facts, rows, evenAxis(L, strip.x, strip.w, ratios));
  const from = { rows: partOfAxis(copies.rows, [row]), columns: copies.columns };
  // `write` shows zeros too, which a full table leaves blank. Here most ratios may be 0.
  sorted.fill(`sorted ${row}`, table, ratioScale(facts), { from, numbers: false }).write([row]);
  const numbered = Boolean(sorted.filled?.shape.numbers);
  for (const k of off) drawFlaw(scene, sorted.cell(row, k), `sorted flaw ${k}`, !numbered);

  const y = strip.y + strip.h + 0.85 * em;
  const value = ratioWritten(direction?.[row] ?? 0);
  if (!run.paper) return scene.text(`consensus ${value}`, [middle, y], centred);
  if (run.replaces("combine")) {
    const text = combineText(facts, row);
    // It is wider than a short strip, and must not leave the box to the left.
    const x = Math.max(middle, box.x + Math.min(box.w, scene.tagWidth(text)) / 2);
    return scene.text(text, [x, y], centred);
  }
  const w = (L.length % 2 ? 1 : 2) * sorted.columns.size;
  scene.box({ x: middle - w / 2, y: strip.y - 3, w, h: strip.h + 6 }, { width: 2.5 });
  const mean = L.reduce((sum, k) => sum + ratios[k], 0) / L.length;
  const instead =
    off.length && written(mean) !== value ? `, where the mean is ${written(mean)}` : "";
  scene.text(`median ${value}${instead}`, [middle, y], centred);
}

/** ã is stretched by t until its two entries multiply to the entry that the attempt began from. */
/** @type {(scene: Scene, facts: Facts, box: Box, withParts?: boolean) => void} */
export function drawScaleLens(scene, facts, box, withParts = false) {
  const { attempt, direction, state, symbol } = facts;
  const { em } = scene;
  if (!direction) return;
  const { i1, i2 } = attempt;
  const target = entry(facts, facts.matrix, i1, i2);
  const unscaled = direction[i1] * direction[i2];
  // If no t fits, the bar gets the entry's length, so that it is seen to lie on the wrong side of 0.
  const matchingLength = Math.sqrt(Math.abs(target / (unscaled || 1))) || 1;
  const scale = state.stretch ?? attempt.scale ?? matchingLength;
  const fits =
    attempt.scale !== null &&
    Math.abs(scale * scale * unscaled - target) <= 1e-4 * Math.abs(target);
  const roomy = box.w > 26 * em;

  const ends = [0, target, unscaled, Math.sign(unscaled) * Math.abs(target)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)].map((end) => 1.12 * end);
  const sums = roomy ? SHARE_OF_SUMS * box.w : 0;
  const left = box.x + sums + 0.4 * em;
  const right = box.x + box.w - 0.7 * em;
  const perUnit = (right - left) / (high - low || 1);
  const across = (/** @type {number} */ value) =>
    clamp(left + (value - low) * perUnit, left, right);
  const pitch = Math.min(3.2 * em, (box.h - 3.1 * em) / 2);
  const top = box.y + 1.6 * em;

  scene.text(scaleTitle(facts, scale), [box.x + box.w / 2, box.y + 0.85 * em], {
    size: 1,
    bold: true,
    room: box.w,
    tone: attempt.scale === null ? "bad" : "ink",
  });
  const draggable = state.view === "l_sets" && unscaled !== 0;
  // The first bar is for ã, and the second for t · ã.
  for (const [place, t] of [1, scale].entries()) {
    const y = top + place * pitch;
    const product = t * t * unscaled;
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
    const [first, second] = [i1, i2].map((i) => t * direction[i]);
    const name = place ? (fits ? "â" : "t ã") : "ã";
    const sum = `${written(first)} × ${bracketed(second)} = ${written(product)}`;
    if (roomy)
      scene.text(`${name}(${i1}) × ${name}(${i2}) = ${sum}`, [left - 0.7 * em, y + pitch / 2], {
        align: "right",
        size: 1,
        room: sums,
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
    scene.text("0", [across(0), bottom + 0.7 * em], { tone: "K", size: 0.8 });

  if (withParts && roomy) drawEntryParts(scene, facts, across, [left, bottom], sums);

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
    move: (direction) => (direction ? stretchTo(Math.abs(scale) * 1.1 ** direction) : { pointer }),
    grab: () => (toX) => {
      const product = (clamp(toX, left, right) - across(0)) / perUnit;
      return stretchTo(Math.sqrt(Math.max(product / unscaled, 1e-4)));
    },
  });
}

/** @type {(facts: Facts, scale: number) => string} */
function scaleTitle(facts, scale) {
  const { run, attempt, state } = facts;
  if (run.replaces("scale") && state.stretch === null) return ownScaleText(facts);
  if (attempt.scale === null && !run.replaces("scale")) return "No stretch t can reach the entry";
  return `Stretch by t until it fits: t = ${written(scale)}`;
}

/** If several sources add to the entry, draws their parts end to end along the scale's axis. */
/** @type {(scene: Scene, facts: Facts, across: (value: number) => number, corner: Point, room: number) => void} */
function drawEntryParts(scene, facts, across, [left, top], room) {
  const { em } = scene;
  const { i1, i2 } = facts.attempt;
  const parts = facts.truth ? sharedSources(facts, i1, i2) : [];
  if (parts.length < 2) return;
  let reached = 0;
  for (const [place, { j, first, second }] of parts.slice(0, 4).entries()) {
    const y = top + (4 + 1.7 * place) * em;
    const tone = sourceTone(j);
    const from = across(reached);
    reached += first * second;
    scene.line([from, y], [across(reached), y], { tone, width: 4, arrow: true });
    const product = `(${written(first)})(${written(second)}) = ${written(first * second)}`;
    scene.text(`source ${j} adds ${product}`, [left - 0.7 * em, y], { tone, align: "right", room });
    for (const x of [across(0), across(entry(facts, facts.matrix, i1, i2))])
      scene.line([x, y - 0.85 * em], [x, y + 0.85 * em], { tone: "K", dash: [3, 3] });
  }
}
