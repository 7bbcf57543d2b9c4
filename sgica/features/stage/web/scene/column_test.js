// The test of a column, as two bars.

import { sharedSources, written } from "../recording/arithmetic.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Scene } from "./scene.js" */

/** The solver's count before and after, against what its test allows. */
/** @type {(scene: Scene, facts: Facts, box: Box, ended: boolean) => void} */
export function drawTest(scene, facts, box, ended) {
  const { run, attempt, truth } = facts;
  const { em } = scene;
  const [before, after] = /** @type {number[]} */ (attempt.test);
  const half = run.recording.halfTest;
  const allowed = half ? Math.floor(before / 2) : before;
  const roomy = box.w > 34 * em;
  const cramped = box.w < 17 * em;
  const left = box.x + 3.2 * em;
  const right = box.x + box.w - (roomy ? 13 : 3) * em;
  const most = Math.max(before, after, ...longestBars(facts), 1e-9);
  const across = (/** @type {number} */ count) =>
    left + (Math.max(count, 0) / most) * (right - left);
  const { c } = run.recording;
  const counts = run.meansZero(c) ? "Nonzeros" : `Entries of size ≥ ${written(c, 2)}`;
  const what = run.paper
    ? `${counts} in the block${cramped ? "" : ", above its diagonal"}`
    : "Cost of the block, in nats";
  scene.text(what, [roomy ? left : box.x, box.y + 0.7 * em], {
    bold: true,
    align: "left",
    room: box.w,
  });
  for (const [place, count] of [before, after].entries()) {
    const y = box.y + (1.4 + 1.15 * place) * em;
    scene.text(place ? "after" : "before", [left - 0.4 * em, y + 0.5 * em], { align: "right" });
    const bar = { x: left, y, w: Math.max(across(count) - left, 1), h: em };
    scene.box(bar, {
      key: `count ${place}`,
      from: { w: across(before) - left },
      tone: place ? "ink" : "K",
      fill: 0.7,
    });
    const from = { x: across(before) + 0.4 * em, count: before };
    // The number steps over the line of the test's limit.
    const crossed =
      place && across(allowed) > across(count) && across(allowed) < across(count) + 3 * em;
    scene.text("#", [across(crossed ? allowed : count) + 0.4 * em, y + 0.5 * em], {
      key: `number ${place}`,
      from,
      count,
      align: "left",
      bold: true,
      size: 1,
      halo: true,
    });
  }
  const y = box.y + 4.4 * em;
  scene.line([across(allowed), box.y + 2.45 * em], [across(allowed), y - 0.65 * em], { width: 2 });
  const rule = half
    ? `the half test allows ${allowed.toLocaleString("en")}`
    : `the test asks for ${run.paper ? "fewer" : "less"} than ${Math.round(before).toLocaleString("en")}`;
  // It ends at its line, unless that would take it over the verdict or out of the picture.
  const earliest = box.x + (roomy || cramped ? 0 : 0.35 * box.w) + 0.42 * em * rule.length;
  const end = Math.min(Math.max(across(allowed) + 0.3 * em, earliest), box.x + box.w);
  scene.text(rule, [end, y], { align: "right", tone: "K" });
  if (run.paper && !half && roomy && 2 * after > before && after < before && most === before) {
    // The paper's test lets this column in. Show what a stricter one would ask.
    const x = across(Math.floor(before / 2));
    scene.line([x, box.y + 2.45 * em], [x, y - 0.65 * em], { dash: [3, 2], width: 1.5 });
    const text = `the half test would allow ${Math.floor(before / 2).toLocaleString("en")}`;
    scene.text(text, [x + 0.3 * em, y], { align: "right", tone: "K" });
  }
  if (!ended) return;
  const wrong = truth && attempt.outcome === "wrong";
  const refusal = attempt.rejection === "declined" ? "✗ Declined" : "✗ Rejected";
  const acceptance = wrong ? "Accepted, but wrong" : "✓ Accepted";
  const text = attempt.rejection ? refusal : acceptance;
  const tone = attempt.rejection || wrong ? "bad" : "good";
  /** @type {Point} */
  const place = roomy ? [box.x + box.w, box.y + 2.5 * em] : [box.x, cramped ? y + 1.2 * em : y];
  scene.text(text, place, {
    tone,
    bold: true,
    size: roomy ? 1.2 : 0.87,
    align: roomy ? "right" : "left",
    room: roomy || cramped ? 10 * em : 0.33 * box.w,
  });
  if (roomy && tone === "bad")
    noteSharedSources(scene, facts, [box.x + box.w, box.y + 3.9 * em], "right");
}

/** The other runs' counts, if they count the same thing, so that all bars have one scale. @param {Facts} facts */
const longestBars = ({ guides, run }) =>
  guides.flatMap((guide) => (guide.run.paper === run.paper && guide.attempt?.test) || []);

/** The method assumes that its two rows share one source. */
/** @type {(scene: Scene, facts: Facts, place: Point, align: "right" | "center") => void} */
export function noteSharedSources(scene, facts, place, align) {
  const shared = sharedSources(facts, facts.attempt.i1, facts.attempt.i2).length;
  if (!facts.truth || shared < 2) return;
  const style = { tone: "bad", align, room: 13 * scene.em, halo: true };
  scene.text(`The two rows share ${shared} sources`, place, style);
}
