// The links of the other runs that the stage shows: under a slider, and beside a pin.
// slider_links.py builds the same links in Python.
//
// A link's `hold` lists pairs that the solver must try first. It keeps the same attempt on show
// while a slider changes the problem.

import { written } from "../recording/arithmetic.js";

/** @import { Link, Values } from "../../../../drawing/web/link.js" */
/** @import { SliderRecord } from "../../../../drawing/web/slider.js" */
/** @import { Run } from "../recording/run.js" */

/** @type {Record<string, string>} */
const SYMBOLS = { theta: "θ", noise: "σ", epsilon: "ε", n_sources: "told s" };
/** @type {Record<string, (text: string) => string>} */
const PHRASES = {
  seed: (text) => `seed ${text}`,
  order: (text) => (text ? `order ${text}` : "the seed's order"),
  method(text) {
    if (text.startsWith("steps-")) return "your steps";
    return text === "paper" ? "the paper's method" : `the ${text} method`;
  },
  test: (text) => (text === "half" ? "the half test" : "the paper's test"),
  sources: (text) => `${text === "gaussian" ? "Gaussian" : text} sources`,
  entries: (text) => `${{ gaussian: "Gaussian", sign: "±1" }[text] ?? text} entries`,
  source_correlation: (text) =>
    Number(text) ? `sources correlated at ${written(Number(text))}` : "uncorrelated sources",
  noise_correlation: (text) =>
    Number(text) ? `noise correlated at ${written(Number(text))}` : "uncorrelated noise",
  mixing: (text) => (text ? "a drawn A" : "a random A"),
  draw: (text) => (text === "nested" ? "a new A" : "the first A"),
  moves: (text) => (text ? "picked pairs" : "its own pairs"),
};
const MOST_PHRASES = 3;

/** Links with the same key show the same recording. @param {Link} link */
export const frameKey = (link) => `${link.runKey}&${link.text("hold")}`;

/** The part of a link that a stream of recordings needs. @param {Link} link */
export const frameQuery = (link) =>
  `${link.read("").with(link.values([...link.table.scenario, "truth", "hold"]))}`;

/** The `hold` that leads straight to an attempt: the accepted pairs before it, and then its own. */
/** @type {(run: Run, index: number) => string} */
export function holdAt(run, index) {
  const attempts = run.recording.attempts.slice(0, index + 1);
  const leading = attempts.filter(
    ({ outcome }, place) => place === index || outcome !== "rejected",
  );
  return leading.map(({ i1, i2 }) => `${i1},${i2}`).join(";");
}

/** The attempt that these pairs lead to in a run, or −1. @type {(run: Run, hold: string) => number} */
export const heldIndex = (run, hold) =>
  run.recording.attempts.findIndex(
    ({ i1, i2 }, index) => hold.endsWith(`${i1},${i2}`) && holdAt(run, index) === hold,
  );

/** The last pair of a list. @param {string} pairs */
export const lastPair = (pairs) => pairs.split(";").at(-1)?.split(",").slice(0, 2) ?? [];

/**
 * Whether moving this slider replaces A by a nested draw, which changes gradually with r, s and θ.
 * @type {(link: Link, slider: SliderRecord) => boolean}
 */
export const replacesA = (link, slider) =>
  Boolean(slider.also?.draw) && link.text("draw") !== "nested";

/** Whether the rows of one link's A mean the same in the other's. @type {(a: Link, b: Link) => boolean} */
export function sharesA(a, b) {
  const grows = a.text("draw") === "nested" && !a.text("mixing");
  const deciding = ["seed", "draw", "mixing", ...(grows ? [] : ["r", "s", "theta"])];
  return deciding.every((name) => a.meaning(name) === b.meaning(name));
}

/** What a slider changes in a link, on its way to `value` with these pairs held. */
/** @type {(link: Link, slider: SliderRecord, value: string, hold: string) => Values} */
export function valuesAt(link, slider, value, hold) {
  const moved = link.with({ [slider.name]: value, ...slider.also });
  const r = moved.number("r") ?? 0;
  const isNewA = replacesA(link, slider);
  const picked = link.text("moves").split(";");
  const pickedRowsExist = picked.every((move) => lastPair(move).every((row) => Number(row) < r));
  const moves = pickedRowsExist && !isNewA ? link.text("moves") : null;
  const keepsAnchor = hold === link.text("hold") && link.text("anchor") && !isNewA;
  const start = isNewA ? link.with(slider.also ?? {}) : link;
  /** @type {(name: string, count: number) => number | null} */
  const ifBelow = (name, count) => ((link.number(name) ?? 0) < count ? link.number(name) : null);
  return {
    [slider.name]: value,
    ...slider.also,
    moves,
    hold,
    anchor: moved.with({ moves }).naming(keepsAnchor ? link.second("anchor") : start),
    row: ifBelow("row", r),
    source: ifBelow("source", moved.number("s") ?? 0),
  };
}

/** What sets a run apart from another, in a few words. @type {(link: Link, other: Link) => string} */
export function nameBeside(link, other) {
  const drawn = link.text("mixing") || other.text("mixing");
  // These follow from a drawn A, so they are not named beside it.
  const follows = drawn ? ["r", "s", "theta", "draw"] : [];
  const names = link.table.scenario.filter(
    (name) => link.meaning(name) !== other.meaning(name) && !follows.includes(name),
  );
  // Picked pairs are held in both runs, so they are only worth naming alone.
  const telling = names.length > 1 ? names.filter((name) => name !== "moves") : names;
  const phrases = telling.slice(0, MOST_PHRASES).map((name) => phraseFor(link, name));
  return phrases.join(", ") + (telling.length > MOST_PHRASES ? " and more" : "");
}

/** @type {(link: Link, name: string) => string} */
function phraseFor(link, name) {
  const value = link.number(name);
  const symbol = SYMBOLS[name] ?? name;
  if (PHRASES[name]) return PHRASES[name](link.text(name));
  if (value === null) return `automatic ${symbol}`;
  return `${symbol} = ${value === Infinity ? "∞" : written(value, value < 1000 ? 4 : 3)}`;
}
