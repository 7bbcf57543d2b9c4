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
import { centreOf, cutAcross, FOOT_EM, trimmed } from "./layout.js";
import { Grid, sourceTone } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Scene } from "./scene.js" */

const WIDEST_RATIO = 3.3; // em
// In the close-up of the scale, the arithmetic takes this share of the width, left of the bars.
const SHARE_OF_SUMS = 0.44;
const ROOM_FOR_SUMS_EM = 26; // In a narrower close-up, the arithmetic is written on the bars.
const HEADING_EM = 1.6; // the top of a close-up, which holds its title
const UNDER_BARS_EM = 1.5;
const THICKEST_BAR_EM = 3.2;
const PAST_LONGEST_BAR = 1.12; // the axis reaches this many times as far
const MOST_PARTS = 4; // sources whose parts of the entry are drawn
const KEY_STRETCH = 1.1; // an arrow key multiplies t by this
const SNAPS_WITHIN = 0.03; // A dragged t that comes this near to the solver's becomes the solver's.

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
  const band = trimmed(box, { top: HEADING_EM * em, bottom: FOOT_EM * em });
  const [strip] = cutAcross(band, [Math.min(box.w, WIDEST_RATIO * em * L.length)]);
  const [middle] = centreOf(strip);

  const named = flaws?.word === "spoilt" && box.w > 22 * em;
  const cause = named ? spoilersText(facts, row, off) : "";
  const count = off.length ? `: ${off.length} of ${L.length} ${flaws?.word}${cause}` : "";
  const centred = { bold: true, room: box.w };
  drawHeading(scene, `Row ${row}, sorted${count}`, box);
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

/** Two bars on one axis: ã(i₁) · ã(i₂), and the same product once ã has been stretched by t. */
class ScaleBars {
  /** @param {Scene} scene @param {Facts} facts @param {Float64Array} direction @param {Box} box */
  constructor(scene, facts, direction, box) {
    const { em } = scene;
    const { attempt, state } = facts;
    this.scene = scene;
    this.facts = facts;
    this.box = box;
    this.factors = [direction[attempt.i1], direction[attempt.i2]];
    this.unscaled = this.factors[0] * this.factors[1];
    this.target = entry(facts, facts.matrix, attempt.i1, attempt.i2);
    // If no t fits, the bar gets the entry's length, so that it is seen to lie on the wrong side of 0.
    const matchingLength = Math.sqrt(Math.abs(this.target / (this.unscaled || 1))) || 1;
    this.scale = state.stretch ?? attempt.scale ?? matchingLength;
    this.canBeDragged = state.view === "l_sets" && this.unscaled !== 0;

    this.roomForSums = box.w > ROOM_FOR_SUMS_EM * em ? SHARE_OF_SUMS * box.w : 0;
    this.left = box.x + this.roomForSums + 0.4 * em;
    this.right = box.x + box.w - 0.7 * em;
    this.top = box.y + HEADING_EM * em;
    const spare = box.h - (HEADING_EM + UNDER_BARS_EM) * em;
    this.pitch = Math.min(THICKEST_BAR_EM * em, spare / 2);
    this.bottom = this.top + 2 * this.pitch;

    const ends = [0, this.target, this.unscaled, Math.sign(this.unscaled) * Math.abs(this.target)];
    this.low = PAST_LONGEST_BAR * Math.min(...ends);
    const high = PAST_LONGEST_BAR * Math.max(...ends);
    this.perUnit = (this.right - this.left) / (high - this.low || 1);
  }

  /** Where a value lies on the screen. @param {number} value */
  across(value) {
    return clamp(this.left + (value - this.low) * this.perUnit, this.left, this.right);
  }

  /** @param {number} t */
  productAt(t) {
    return t * t * this.unscaled;
  }

  /** Whether the t on show reaches the entry. */
  get fits() {
    const miss = Math.abs(this.productAt(this.scale) - this.target);
    return this.facts.attempt.scale !== null && miss <= 1e-4 * Math.abs(this.target);
  }

  /** The first bar has place 0, and the stretched one place 1. @param {number} place */
  drawBar(place) {
    const { scene, pitch } = this;
    const t = place ? this.scale : 1;
    const y = this.top + place * pitch;
    const start = this.across(0);
    const end = this.across(this.productAt(t));
    const unstretchedEnd = this.across(this.unscaled);
    scene.box(
      { x: start, y: y + 2, w: end - start, h: pitch - 4 },
      {
        key: `product ${place}`,
        from: { w: unstretchedEnd - start },
        tone: place ? "i2" : "K",
        fill: this.roomForSums ? 0.7 : 0.3,
      },
    );
    const middle = y + pitch / 2;
    if (place && this.canBeDragged) {
      const handle = { from: { x: unstretchedEnd }, top: true };
      scene.mark("dot", [end, middle], 0.6 * scene.em, { key: "stretch", tone: "i2", ...handle });
      scene.text("t", [end, middle], { key: "letter t", tone: "page", bold: true, ...handle });
    }
    const stretchedName = this.fits ? "â" : "t ã";
    this.writeProduct(place ? stretchedName : "ã", t, middle);
  }

  /** Beside its bar if there is room, and else on it. @type {(name: string, t: number, y: number) => void} */
  writeProduct(name, t, y) {
    const { scene, left, right, roomForSums } = this;
    const { i1, i2 } = this.facts.attempt;
    const [first, second] = this.factors.map((factor) => t * factor);
    const sum = `${written(first)} × ${bracketed(second)} = ${written(this.productAt(t))}`;
    const zero = this.across(0);
    if (roomForSums) {
      const text = `${name}(${i1}) × ${name}(${i2}) = ${sum}`;
      scene.text(text, [left - 0.7 * scene.em, y], { align: "right", size: 1, room: roomForSums });
    } else if (this.unscaled < 0) {
      scene.text(`${name}: ${sum}`, [zero - 3, y + 0.5], {
        align: "right",
        size: 0.8,
        room: zero - left,
      });
    } else {
      scene.text(`${name}: ${sum}`, [zero + 3, y + 0.5], {
        align: "left",
        size: 0.8,
        room: right - zero,
      });
    }
  }

  /** A line at 0, and one at the entry that the stretched bar has to reach. */
  drawTarget() {
    const { scene, facts, box, top, bottom, target } = this;
    const { em } = scene;
    const zero = this.across(0);
    const goal = this.across(target);
    scene.line([zero, top], [zero, bottom], { tone: "K" });
    scene.line([goal, top - 2], [goal, bottom + 2], { tone: "i2", width: 2.5 });
    const label = `${facts.symbol}(${facts.attempt.i1}, ${facts.attempt.i2}) = ${written(target)}`;
    const halfWidth = 0.25 * em * label.length;
    const x = clamp(goal, box.x + halfWidth, box.x + box.w - halfWidth);
    const y = scene.lineBelow({ y: top, h: bottom - top });
    scene.text(label, [x, y], { tone: "i2", bold: true });
    const isZeroClear = Math.abs(zero - x) > 1.2 * halfWidth + 0.6 * em;
    if (isZeroClear) scene.text("0", [zero, y], { tone: "K", size: 0.8 });
  }

  /** If several sources add to the entry, draws their parts end to end below the bars. */
  drawEntryParts() {
    const { scene, facts, left, bottom, roomForSums: room } = this;
    const { em } = scene;
    const parts = facts.truth ? sharedSources(facts, facts.attempt.i1, facts.attempt.i2) : [];
    if (parts.length < 2 || !room) return;
    const pitch = 1.7 * em;
    let reached = 0;
    for (const [place, { j, first, second }] of parts.slice(0, MOST_PARTS).entries()) {
      const y = bottom + 4 * em + place * pitch;
      const tone = sourceTone(j);
      const from = this.across(reached);
      reached += first * second;
      scene.line([from, y], [this.across(reached), y], { tone, width: 4, arrow: true });
      const product = `(${written(first)})(${written(second)}) = ${written(first * second)}`;
      scene.text(`source ${j} adds ${product}`, [left - 0.7 * em, y], {
        tone,
        align: "right",
        room,
      });
      for (const x of [this.across(0), this.across(this.target)])
        scene.line([x, y - pitch / 2], [x, y + pitch / 2], { tone: "K", dash: [3, 3] });
    }
  }

  /** Lets the hand and the arrow keys stretch t. */
  listen() {
    const { i1, i2, scale: solvers } = this.facts.attempt;
    const pointer = { zone: "scale", i: i1, k: i2 };
    const stretchTo = (/** @type {number} */ wanted) => {
      const snaps = solvers !== null && Math.abs(wanted / solvers - 1) < SNAPS_WITHIN;
      return { pointer, stretch: snaps ? null : Number(wanted.toPrecision(2)) };
    };
    this.scene.regions.push({
      name: "scale",
      label: "The scale. Left and right stretch the column",
      box: this.box,
      point: () => ({ pointer }),
      move: (direction) =>
        direction ? stretchTo(Math.abs(this.scale) * KEY_STRETCH ** direction) : { pointer },
      grab: () => (x) => {
        const product = (clamp(x, this.left, this.right) - this.across(0)) / this.perUnit;
        return stretchTo(Math.sqrt(Math.max(product / this.unscaled, 1e-4)));
      },
    });
  }
}

/** ã is stretched by t until its two entries multiply to the entry that the attempt began from. */
/** @type {(scene: Scene, facts: Facts, box: Box, withParts?: boolean) => void} */
export function drawScaleLens(scene, facts, box, withParts = false) {
  if (!facts.direction) return;
  const bars = new ScaleBars(scene, facts, facts.direction, box);
  const tone = facts.attempt.scale === null ? "bad" : "ink";
  drawHeading(scene, scaleTitle(facts, bars.scale), box, tone);
  for (const place of [0, 1]) bars.drawBar(place);
  bars.drawTarget();
  if (withParts) bars.drawEntryParts();
  if (bars.canBeDragged) bars.listen();
}

/** A close-up's title stands inside its box. @type {(scene: Scene, text: string, box: Box, tone?: string) => void} */
function drawHeading(scene, text, box, tone) {
  const place = /** @type {Point} */ ([centreOf(box)[0], box.y + 0.85 * scene.em]);
  scene.text(text, place, { size: 1, bold: true, room: box.w, tone });
}

/** @type {(facts: Facts, scale: number) => string} */
function scaleTitle(facts, scale) {
  const { run, attempt, state } = facts;
  if (run.replaces("scale") && state.stretch === null) return ownScaleText(facts);
  if (attempt.scale === null && !run.replaces("scale")) return "No stretch t can reach the entry";
  return `Stretch by t until it fits: t = ${written(scale)}`;
}
