// The overlap condition as a count: good votes against lost ones, and on random matrices.

import { upTo } from "../../../drawing/web/axis.js";
import { drawVote } from "./overlap_pictures.js";

/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { ProofPicture } from "./evidence.js" */
/** @typedef {{label: string, votes: number[]}} VoteGroup  Each vote goes by its copy. */

const SUPPOSED_M = 3; // in the scene's question

/** Side by side, each group with its label above (−1) or below (1). */
/** @type {(scene: Scene, groups: VoteGroup[], corner: number[], cell: number, side: number) => void} */
function drawVoteGroups(scene, groups, [left, y], cell, side) {
  const tone = side < 0 ? "bad" : "good";
  const edge = side < 0 ? y - 0.5 * scene.em : y + cell + 0.5 * scene.em;
  let x = left;
  for (const { label, votes } of groups.filter((group) => group.votes.length)) {
    const end = x + votes.length * cell;
    for (const [place, k] of votes.entries())
      drawVote(scene, k, { x: x + place * cell, y, w: cell, h: cell }, side < 0);
    scene.line([x + 3, edge], [end - 3, edge], { tone, width: 2 });
    const size = Math.min((0.38 * cell) / scene.em, 1.4);
    scene.text(label, [(x + end) / 2, edge + side * 0.9 * scene.em], { tone, bold: true, size });
    x = end;
  }
}

/** Each lost vote stands above a good one. What is left over makes the majority. */
/** @type {ProofPicture} */
export function majority(scene, _, proof) {
  const { em, width, height } = scene;
  const { strays = 0, small = 0, task } = proof.scene;
  const m = task ? SUPPOSED_M : proof.m;
  const isAsking = Boolean(task) && !proof.answered;
  const size = task ? 6 * m + 1 : proof.support.length;
  const copies = upTo(size);
  const take = (/** @type {string} */ label, /** @type {number} */ count) => ({
    label,
    votes: copies.splice(0, count),
  });
  const threeGroups = () => upTo(3).map(() => take("m", m));
  const lost = threeGroups();
  const good = threeGroups();
  lost.push({ label: "h", votes: upTo(strays).map((place) => -1 - place) }, take("small", small));
  good.push(take("h", strays), take("small", small), take("more", copies.length));

  const longest = size - 3 * m;
  const cell = Math.min((width - em) / longest, 0.2 * height);
  const x = (width - longest * cell) / 2;
  const y = (height - 2 * cell - 5 * em) / 2 + 0.5 * em;
  drawVoteGroups(scene, lost, [x, y], cell, -1);
  if (isAsking) {
    scene.text("?", [width / 2, y + 1.6 * cell], { size: 3, bold: true, tone: "good" });
    return;
  }
  drawVoteGroups(scene, good, [x, y + cell + 6], cell, 1);

  const symbols = ["6m", ...(small ? ["2 · small"] : []), ...(strays ? ["h"] : [])];
  const values = [`6 · ${m}`, ...(small ? [`2 · ${small}`] : []), ...(strays ? [`${strays}`] : [])];
  const look = { size: Math.min(2, width / em / 13), bold: true };
  scene.text(`|I₀| > ${symbols.join(" + ")}`, [width / 2, y + 2 * cell + 4.8 * em], look);
  const supposed = [...(strays ? [`h = ${strays}`] : []), ...(small ? [`small = ${small}`] : [])];
  const opening = supposed.length ? `Suppose that ${supposed.join(" and ")}. ` : "";
  scene.readout = `${opening}|I₀| is the number of rows in I₀: ${size} > ${values.join(" + ")}.`;
}

/** For each column, its rows beside the rows that the condition asks for. */
/** @type {ProofPicture} */
export function randomMatrices(scene, _, { random, scene: { note = "" } }) {
  const { em, width, height, wide } = scene;
  const w = wide ? Math.min(width / 2, 32 * em) : width;
  const h = Math.min(wide ? height : height / 2, 24 * em);
  for (const [turn, { title, sizes, needs, holds }] of random.entries()) {
    const left = wide ? width / 2 + (turn - 1) * w : 0;
    const top = wide ? (height - h) / 2 : height / 2 + (turn - 1) * h;
    const x = left + (wide ? 6.5 : 5.5) * em;
    const unit = (left + w - x - 6.5 * em) / Math.max(...sizes, ...needs);
    const pitch = (h - 3 * em) / sizes.length;
    const bar = Math.min(0.36 * pitch, 2 * em);
    scene.text(title, [left + w / 2, top + 1.2 * em], { size: 1.3, bold: true });
    for (const [j, size] of sizes.entries()) {
      const middle = top + 2.6 * em + (j + 0.5) * pitch;
      const name = `${holds[j] ? "✓" : "✗"} column ${j}`;
      const tone = holds[j] ? "good" : "bad";
      scene.text(name, [x - 0.4 * em, middle], { size: 1, bold: true, align: "right", tone });
      const bars = [
        { length: size, y: middle - bar - 1, text: `has ${size} rows`, tone, fill: 0.7 },
        { length: needs[j], y: middle + 1, text: `needs ${needs[j] + 1}`, tone: "K", fill: 0.35 },
      ];
      for (const { length, y, text, tone, fill } of bars) {
        const box = { x, y, w: length * unit, h: bar };
        scene.box(box, { tone, fill, from: { w: 0 } });
        scene.text(text, [x + box.w + 0.4 * em, y + bar / 2], { size: 1, align: "left", tone });
      }
    }
  }
  scene.readout = note;
}
