// The test of a column, as two bars.

import { sharedSources, written } from "../recording/arithmetic.js";
import { centreOf, FOOT_EM, trimmed } from "./layout.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Scene } from "./scene.js" */

const NAMES_OF_BARS_EM = 3.2; // the room for "before" and "after"
const COUNT_EM = 3; // the room for a count, past its bar
const VERDICT_EM = 10;
const NOTE_OF_PAIR_EM = 13;
// How far down the box each line stands.
const TOPS_OF_BARS_EM = [1.4, 2.55];
const RULE_EM = 4.4;
// In a middling box the verdict and the rule share a line, and the verdict has this share of it.
const SHARE_OF_VERDICT = 0.35;
/** @type {Record<string, string>} */
const REFUSALS = { declined: "✗ Declined", step_failed: "✗ Failed" };

/**
 * @typedef {object} TestPlaces
 * @property {Box} box
 * @property {"roomy" | "middling" | "cramped"} fit
 * @property {(count: number) => number} across  where a bar of this length ends
 * @property {number} before
 * @property {number} after
 * @property {number} allowed
 * @property {number} most  the count that fills the box
 */

/** The solver's count before and after, against what its test allows. */
/** @type {(scene: Scene, facts: Facts, box: Box, ended: boolean) => void} */
export function drawTest(scene, facts, box, ended) {
  const { em } = scene;
  const [before, after] = /** @type {number[]} */ (facts.attempt.test);
  const allowed = facts.run.recording.halfTest ? Math.floor(before / 2) : before;
  const narrowFit = box.w < 17 * em ? "cramped" : "middling";
  const fit = box.w > 34 * em ? "roomy" : narrowFit;
  const bars = trimmed(box, {
    left: NAMES_OF_BARS_EM * em,
    right: (COUNT_EM + (fit === "roomy" ? VERDICT_EM : 0)) * em,
  });
  const most = Math.max(before, after, ...longestBars(facts), 1e-9);
  const across = (/** @type {number} */ count) => bars.x + (Math.max(count, 0) / most) * bars.w;
  /** @type {TestPlaces} */
  const places = { box, fit, across, before, after, allowed, most };
  nameTest(scene, facts, places);
  drawTestBars(scene, places);
  drawTestRule(scene, facts, places);
  if (ended) drawTestVerdict(scene, facts, places);
}

/** @type {(scene: Scene, facts: Facts, places: TestPlaces) => void} */
function nameTest(scene, { run }, { box, fit, across }) {
  const { c } = run.recording;
  const counts = run.meansZero(c) ? "Nonzeros" : `Entries of size ≥ ${written(c, 2)}`;
  const what = run.paper
    ? `${counts} in the block${fit === "cramped" ? "" : ", above its diagonal"}`
    : "Cost of the block, in nats";
  const x = fit === "roomy" ? across(0) : box.x;
  scene.text(what, [x, box.y + 0.7 * scene.em], { bold: true, align: "left", room: box.w });
}

/** @type {(scene: Scene, places: TestPlaces) => void} */
function drawTestBars(scene, { box, across, before, after, allowed }) {
  const { em } = scene;
  const left = across(0);
  const gap = 0.4 * em;
  for (const [place, count] of [before, after].entries()) {
    const bar = {
      x: left,
      y: box.y + TOPS_OF_BARS_EM[place] * em,
      w: Math.max(across(count) - left, 1),
      h: em,
    };
    const [, middle] = centreOf(bar);
    scene.text(place ? "after" : "before", [left - gap, middle], { align: "right" });
    scene.box(bar, {
      key: `count ${place}`,
      from: { w: across(before) - left },
      tone: place ? "ink" : "K",
      fill: 0.7,
    });
    // If the number would lie across the line of the test's limit, it stands past that line.
    const toLimit = across(allowed) - across(count);
    const crossed = place && toLimit > 0 && toLimit < COUNT_EM * em;
    scene.text("#", [across(crossed ? allowed : count) + gap, middle], {
      key: `number ${place}`,
      from: { x: across(before) + gap, count: before },
      count,
      align: "left",
      bold: true,
      size: 1,
      halo: true,
    });
  }
}

/** @type {(scene: Scene, facts: Facts, places: TestPlaces) => void} */
function drawTestRule(scene, { run }, { box, fit, across, before, after, allowed, most }) {
  const { em } = scene;
  const { halfTest } = run.recording;
  const y = box.y + RULE_EM * em;
  const top = box.y + (TOPS_OF_BARS_EM[1] - 0.1) * em;
  const bottom = y - 0.65 * em;
  const limit = across(allowed);
  scene.line([limit, top], [limit, bottom], { width: 2 });
  const test = run.replaces("accept") ? "the paper's test" : "the test";
  const rule = halfTest
    ? `the half test allows ${allowed.toLocaleString("en")}`
    : `${test} asks for ${run.paper ? "fewer" : "less"} than ${Math.round(before).toLocaleString("en")}`;
  // The text ends at the limit's line, unless that would take it over the verdict or out of the
  // picture.
  const start = box.x + (fit === "middling" ? SHARE_OF_VERDICT * box.w : 0);
  const earliest = start + 0.42 * em * rule.length;
  const end = Math.min(Math.max(limit + 0.3 * em, earliest), box.x + box.w);
  scene.text(rule, [end, y], { align: "right", tone: "K" });

  const byPapersTest = run.paper && !halfTest && !run.replaces("accept");
  const passesOnlyThePapers = byPapersTest && 2 * after > before && after < before;
  if (!passesOnlyThePapers || fit !== "roomy" || most !== before) return;
  const half = Math.floor(before / 2);
  scene.line([across(half), top], [across(half), bottom], { dash: [3, 2], width: 1.5 });
  const text = `the half test would allow ${half.toLocaleString("en")}`;
  scene.text(text, [across(half) + 0.3 * em, y], { align: "right", tone: "K" });
}

/** @type {(scene: Scene, facts: Facts, places: TestPlaces) => void} */
function drawTestVerdict(scene, facts, { box, fit }) {
  const { em } = scene;
  const { attempt, truth } = facts;
  const wrong = truth && attempt.outcome === "wrong";
  const refusal = REFUSALS[`${attempt.rejection}`] ?? "✗ Rejected";
  const acceptance = wrong ? "Accepted, but wrong" : "✓ Accepted";
  const text = attempt.rejection ? refusal : acceptance;
  const tone = attempt.rejection || wrong ? "bad" : "good";
  const style = { tone, bold: true, room: VERDICT_EM * em };
  if (fit === "roomy") {
    const right = box.x + box.w;
    const y = box.y + TOPS_OF_BARS_EM[1] * em;
    scene.text(text, [right, y], { ...style, size: 1.2, align: "right" });
    if (tone === "bad") noteSharedSources(scene, facts, [right, y + FOOT_EM * em], "right");
    return;
  }
  const ownLine = fit === "cramped";
  const y = box.y + (RULE_EM + (ownLine ? 1.2 : 0)) * em;
  const room = ownLine ? style.room : SHARE_OF_VERDICT * box.w - 0.5 * em;
  scene.text(text, [box.x, y], { ...style, align: "left", room });
}

/** The other runs' counts, if they count the same thing, so that all bars have one scale. @param {Facts} facts */
const longestBars = ({ guides, run }) =>
  guides.flatMap((guide) => (guide.run.paper === run.paper && guide.attempt?.test) || []);

/** Warns if the two rows share several sources, since the method assumes that they share one. */
/** @type {(scene: Scene, facts: Facts, place: Point, align: "right" | "center", room?: number) => void} */
export function noteSharedSources(scene, facts, place, align, room = Infinity) {
  const shared = sharedSources(facts, facts.attempt.i1, facts.attempt.i2).length;
  if (!facts.truth || shared < 2) return;
  const inFull = NOTE_OF_PAIR_EM * scene.em;
  const text = room < inFull ? `${shared} shared sources` : `The two rows share ${shared} sources`;
  scene.text(text, place, { tone: "bad", align, room: Math.min(room, inFull), halo: true });
}
