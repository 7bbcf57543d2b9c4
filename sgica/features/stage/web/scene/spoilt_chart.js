// Why the method breaks: each row's spoilt copies against the half mark, worst first.

import { counted, written } from "../recording/arithmetic.js";
import { flawsOf, reachesHalf } from "../recording/flaws.js";
import { noteSharedSources } from "./column_test.js";
import { clamp } from "./geometry.js";
import { centreOf, FOOT_EM, TITLE_EM, trimmed } from "./layout.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Flaws } from "../recording/flaws.js" */
/** @import { Box } from "./geometry.js" */
/** @import { Scene } from "./scene.js" */

const TICKS_EM = 2.6; // the room for "none", "half" and "all"
const NOTE_EM = 1.15; // from one line of notes to the next
// Bars thinner than this many pixels are drawn as one, if they have the same height.
const LEAST_BAR = 3;
// If one copy is this many pixels high, lines are drawn to count the copies by.
const LEAST_STEP = 5;

/** Draws the chart, with its title and notes inside `box`. `row` is the one that is pointed at. */
/** @type {(scene: Scene, facts: Facts, box: Box, row: number | null) => void} */
export function drawSpoiltChart(scene, facts, box, row) {
  const { em } = scene;
  const flaws = flawsOf(facts);
  const copies = facts.choice.L.length;
  const notes = crowdingNotes(facts, box.h > 14 * em && box.w > 17 * em);
  const plot = trimmed(box, {
    top: TITLE_EM * em,
    bottom: (FOOT_EM + NOTE_EM * notes.length) * em,
    left: TICKS_EM * em,
  });
  const [middle, half] = centreOf(plot);
  const right = plot.x + plot.w;
  const floor = plot.y + plot.h;
  const word = flaws?.word ?? (facts.truth ? "spoilt" : "stray");
  const centred = { room: box.w };
  const [centre] = centreOf(box);

  const title = `${word === "spoilt" ? "Spoilt" : "Stray"} copies in each row`;
  scene.text(title, [centre, box.y + 0.85 * em], { ...centred, size: 1, bold: true });
  scene.box(plot, { key: "chart", tone: "K", alpha: 0.45 });
  const ticks = { none: floor - 0.4 * em, half, [`all ${copies || ""}`]: plot.y + 0.4 * em };
  for (const [text, y] of Object.entries(ticks))
    scene.text(text.trim(), [plot.x - 4, y], { align: "right", size: 0.8, tone: "K" });
  for (const [line, text] of notes.entries()) {
    const y = floor + (FOOT_EM + NOTE_EM * (line + 0.45)) * em;
    scene.text(text, [centre, y], { ...centred, tone: line ? "K" : "ink" });
  }
  if (flaws) drawFlawBars(scene, flaws, copies, plot);
  scene.line([plot.x, half], [right, half], { key: "half mark", width: 1.5, dash: [6, 4] });
  if (!flaws) {
    const why = copies ? "no column to compare with" : "no copies";
    scene.text(why, [middle, half - em], { tone: "K", room: plot.w });
    return;
  }

  if (word === "spoilt") {
    const explanation = halfMarkLines(scene, facts, flaws, plot);
    drawChance(scene, facts, plot, explanation.length);
    writeAboveHalf(scene, explanation, plot);
  }
  if (plot.h > 6 * em)
    noteSharedSources(scene, facts, [middle, plot.y + 0.8 * em], "center", plot.w);
  const summary = { ...centred, bold: true, tone: flaws.atHalf ? "bad" : "ink" };
  scene.text(flawSummary(facts, flaws), [centre, floor + 0.8 * em], summary);
  if (row !== null) markRowInChart(scene, flaws, copies, plot, row);
  listenToChart(scene, flaws, plot, row);
}

/** A row at the half mark need not fail: its errors may be small, or fall to both sides. */
/** @type {(facts: Facts, flaws: Flaws) => boolean} */
const wasLucky = ({ attempt, direction }, { atHalf }) =>
  atHalf > 0 && direction !== null && attempt.scale !== null && attempt.match !== "wrong";

/** What the half mark means, in as many words as fit. */
/** @type {(scene: Scene, facts: Facts, flaws: Flaws, plot: Box) => string[]} */
function halfMarkLines(scene, facts, flaws, plot) {
  const { em } = scene;
  const lucky = wasLucky(facts, flaws);
  if ((!facts.run.paper && !lucky) || facts.run.replaces("combine")) return [];
  const sequel = lucky
    ? "though this column is still right."
    : "and one bad row spoils the column.";
  const inFull = plot.h > 10 * em ? [["From here up a median can fail,", sequel]] : [];
  // The words keep clear of the bars that pass the mark, and give way if there are too many.
  const overHalf = flaws.counts.filter((count) => 2 * count > facts.choice.L.length).length;
  const room = plot.w * (1 - overHalf / flaws.counts.length);
  const fit = (/** @type {string[]} */ texts) => texts.every((text) => scene.tagWidth(text) < room);
  return [...inFull, ["a median can fail"]].find(fit) ?? [];
}

/** @type {(scene: Scene, lines: string[], plot: Box) => void} */
function writeAboveHalf(scene, lines, plot) {
  const { em } = scene;
  const [, half] = centreOf(plot);
  for (const [line, text] of lines.entries()) {
    const x = plot.x + plot.w - scene.tagWidth(text) / 2 - 2;
    const y = half - (0.75 + NOTE_EM * (lines.length - 1 - line)) * em;
    scene.tag(text, [x, y], { bold: false, room: plot.w });
  }
}

/** The chance that two rows share one of the other s − 1 sources, which spoils a copy. */
/** @param {{s: number, theta: number}} setting */
const chanceOfSharing = ({ s, theta }) => 1 - (1 - theta ** 2) ** (s - 1);

/** @type {(facts: Facts, inFull: boolean) => string[]} */
function crowdingNotes({ run, truth }, inFull) {
  if (!run.setting || !truth) return [];
  const { s, theta } = run.setting;
  const crowding = `sθ² = ${written(s * theta ** 2, 2)}`;
  if (!inFull || s < 2) return [crowding];
  const atHalf = Math.sqrt(1 - 0.5 ** (1 / (s - 1)));
  return [
    `Two rows share ${crowding} sources on average.`,
    `The chance reaches half at θ = ${written(atHalf, 2)}, near 1/√s = ${written(1 / Math.sqrt(s), 2)}.`,
  ];
}

/** Draws a line at the chance that a copy is spoilt. It climbs to the half mark as sθ² grows. */
/** @type {(scene: Scene, facts: Facts, plot: Box, linesAboveHalf: number) => void} */
function drawChance(scene, { run }, plot, linesAboveHalf) {
  if (!run.setting || run.setting.s < 2) return;
  const { em } = scene;
  const chance = chanceOfSharing(run.setting);
  const y = plot.y + (1 - chance) * plot.h;
  const right = plot.x + plot.w;
  scene.line([plot.x, y], [right, y], { key: "chance", tone: "bad", width: 1.5, dash: [2, 3] });
  const text = `chance of sharing: ${Math.round(100 * chance)}%`;
  if (plot.h < 8 * em || scene.tagWidth(text) > plot.w) return;
  // The name stays on its line's side of the half mark, and clear of the words above that mark.
  const half = plot.y + plot.h / 2;
  const topOfWords = half - NOTE_EM * linesAboveHalf * em;
  const isJustBelowHalf = y >= half && y < half + 1.7 * em;
  const lowest = y < half ? Math.min(y, topOfWords) : y;
  const place = isJustBelowHalf ? y + 0.8 * em : Math.max(lowest - 0.8 * em, plot.y + 2 * em);
  scene.tag(text, [right - scene.tagWidth(text) / 2 - 2, place], { tone: "bad", bold: false });
}

/** @type {(facts: Facts, flaws: Flaws) => string} */
function flawSummary({ run }, { atHalf }) {
  const reach = atHalf ? `${atHalf} ${atHalf === 1 ? "reaches" : "reach"}` : "none reaches";
  return `${counted(run.r, "row")}, worst first: ${reach} half`;
}

/** @type {(scene: Scene, flaws: Flaws, copies: number, plot: Box) => void} */
function drawFlawBars(scene, { counts, worstFirst }, copies, plot) {
  const pitch = plot.w / worstFirst.length;
  const step = plot.h / copies;
  const floor = plot.y + plot.h;
  const separate = pitch >= LEAST_BAR;
  /** @type {{place: number, length: number, count: number}[]} */
  const bars = [];
  for (const [place, i] of worstFirst.entries()) {
    const last = bars.at(-1);
    if (!counts[i]) break;
    if (!separate && last?.count === counts[i]) last.length++;
    else bars.push({ place, length: 1, count: counts[i] });
  }
  for (const { place, length, count } of bars) {
    const w = Math.max(length * pitch - (separate ? 1 : 0), 2);
    const bar = { x: plot.x + place * pitch, y: floor - count * step, w, h: count * step };
    scene.box(bar, {
      key: separate ? `bar ${place}` : `bars of ${count}`,
      from: { y: floor, h: 0 },
      tone: "bad",
      fill: reachesHalf(count, copies) ? 1 : 0.4,
    });
  }
  if (step < LEAST_STEP) return;
  for (let count = 1; count < copies; count++) {
    const y = floor - count * step;
    scene.line([plot.x, y], [plot.x + plot.w, y], { key: `step ${count}`, tone: "K", alpha: 0.2 });
  }
}

/** @type {(scene: Scene, flaws: Flaws, copies: number, plot: Box, row: number) => void} */
function markRowInChart(scene, { counts, worstFirst }, copies, plot, row) {
  const pitch = plot.w / worstFirst.length;
  const h = Math.max((counts[row] / copies) * plot.h, 2);
  const x = plot.x + worstFirst.indexOf(row) * pitch;
  const bar = { x: x - 0.5, y: plot.y + plot.h - h, w: Math.max(pitch, 3), h };
  scene.box(bar, { key: "pointed bar", width: 2 });
  const text = `row ${row}`;
  const halfWidth = scene.tagWidth(text) / 2;
  const across = clamp(x + halfWidth, plot.x + halfWidth + 2, plot.x + plot.w - halfWidth - 2);
  // Its name stands at the foot of the bars, where no other label comes.
  const low = h < 1.4 * scene.em;
  scene.tag(text, [
    across + (low ? 0 : bar.w + 2),
    plot.y + plot.h - (low ? h : 0) - 0.8 * scene.em,
  ]);
}

/** @type {(scene: Scene, flaws: Flaws, plot: Box, row: number | null) => void} */
function listenToChart(scene, { worstFirst, word }, plot, row) {
  const at = (/** @type {number} */ place) => ({
    pointer: { zone: "chart", i: worstFirst[clamp(place, 0, worstFirst.length - 1)], k: 0 },
  });
  scene.regions.push({
    name: "chart",
    label: `The ${word} copies in each row, worst first`,
    box: plot,
    point: (x) => at(Math.floor(((x - plot.x) / plot.w) * worstFirst.length)),
    move: (across, down) => at((row === null ? 0 : worstFirst.indexOf(row)) + across + down),
    choose: ({ pointer }) => ({ row: pointer?.i ?? null }),
  });
}
