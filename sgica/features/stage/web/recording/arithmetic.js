// The line of arithmetic under the picture. Some functions work out its numbers, and those whose
// names end in "Text" put them into words.

import { correlationNames } from "../../../../drawing/web/correlations.js";
import { dense } from "./recording.js";

/** @import { Facts } from "./facts.js" */
/** @import { Point } from "../scene/geometry.js" */
/** @import { Table } from "./run.js" */

// A sum writes out at most this many terms, and a median at most this many ratios.
const MOST_TERMS = 3;
const MOST_RATIOS = 8;

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** To so many significant digits. As in Python, an exact half goes to the even digit. */
/** @type {(size: number, digits: number) => number} */
function roundedTo(size, digits) {
  const [mantissa, exponent] = size.toExponential(digits + 24).split("e");
  const kept = mantissa.slice(0, digits + 1);
  const isHalf = /^50*$/.test(mantissa.slice(digits + 1));
  const isEven = /[02468]\.?$/.test(kept);
  return Number(isHalf && isEven ? `${kept}e${exponent}` : size.toPrecision(digits));
}

/** A number as `number` in wording.py writes it. @param {number} value */
export function written(value, digits = 3) {
  if (!Number.isFinite(value)) return "∞";
  const size = Math.abs(value);
  const sign = value < 0 ? "−" : "";
  if (size && (size < 1e-3 || size >= 1e6)) {
    const [mantissa, exponent] = roundedTo(size, digits).toExponential().split("e");
    const raised = exponent.replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
    const power = `10${raised.replace("+", "").replace("-", "⁻")}`;
    return mantissa === "1" && !sign ? power : `${sign}${mantissa}·${power}`;
  }
  if (size < 10 ** digits - 0.5) return `${sign}${roundedTo(size, digits)}`;
  return sign + roundedTo(size, `${Math.trunc(size)}`.length).toLocaleString("en");
}

/** @type {(count: number, noun: string, plural?: string) => string} */
export const counted = (count, noun, plural = `${noun}s`) =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;

/** @param {string} text */
export const capital = (text) => text[0].toUpperCase() + text.slice(1);

/** @param {number} value */
export const bracketed = (value, digits = 3) =>
  value < 0 ? `(${written(value, digits)})` : written(value, digits);

/** @param {Point} point */
const pairText = ([x, y], digits = 3) => `(${written(x, digits)}, ${written(y, digits)})`;

/** @type {(facts: Facts, sources: number[]) => string} */
function sourcesText(facts, sources) {
  if (sources.length === 1) return facts.sourceName(sources[0]);
  const noun = `${facts.sourceNoun}s`;
  if (sources.length > MOST_TERMS) return `${sources.length} ${noun}`;
  return `${noun} ${sources.slice(0, -1).join(", ")} and ${sources.at(-1)}`;
}

/** An entry, without the round-off of the browser's own subtractions. */
/** @type {(facts: Facts, table: Table, i: number, k: number) => number} */
export function entry({ run }, table, i, k) {
  const value = table.at(i, k);
  return Math.abs(value) < run.roundOff ? 0 : value;
}

/** @type {(facts: Facts, i: number, k: number, symbol?: string) => string} */
const entryName = ({ run, symbol: own }, i, k, symbol = own) =>
  `${symbol}(${run.nameOf(i)}, ${run.nameOf(k)})`;

/** The sources still in the matrix that reach both rows, with their two weights. */
/** @type {(facts: Facts, i: number, k: number) => {j: number, first: number, second: number}[]} */
export function sharedSources({ run, remaining }, i, k) {
  return [...run.weights[i]].flatMap(([j, first]) => {
    const second = run.weights[k].get(j);
    return remaining[j] && second ? [{ j, first, second }] : [];
  });
}

/** Why the matrix differs from the sum of its sources' blocks, as the end of a phrase. */
/** @param {Facts} facts */
function originOfRest({ run, truth, untouched }) {
  if (!truth) return "unexplained";
  const { sampled } = run.recording;
  const origins = [sampled ? "sampling" : "", untouched ? "" : "earlier columns"];
  return `from ${origins.filter(Boolean).join(" and ") || "round-off"}`;
}

/** The entry (i, k) as a sum, with one term for each source that reaches both rows. */
/** @type {(facts: Facts, table: Table, symbol: string, i: number, k: number) => string} */
export function entrySum(facts, table, symbol, i, k) {
  const { run, truth, rules } = facts;
  const name = entryName(facts, i, k, symbol);
  const value = entry(facts, table, i, k);
  if (rules.decision) return `${name} = ${written(value)}.`;
  const terms = sharedSources(facts, i, k);
  const noise = i === k ? run.recording.noise[i] : 0;
  const product = (/** @type {typeof terms[0]} */ term) => term.first * term.second;
  const parts = terms
    .slice(0, MOST_TERMS)
    .map((term) => `(${written(term.first)})(${written(term.second)})`);
  const more = terms.slice(MOST_TERMS);
  const sumOf = (/** @type {typeof terms} */ some) =>
    some.reduce((sum, term) => sum + product(term), 0);
  if (more.length) parts.push(`${bracketed(sumOf(more))} from ${more.length} more`);
  if (noise > run.roundOff) parts.push(`${written(noise)} from sensor noise`);
  const correlated = run.correlationsAt(i, k);
  for (const term of correlated) parts.push(`${bracketed(term.value)} from ${term.name}`);
  const byCorrelations = correlated.reduce((sum, term) => sum + term.value, 0);
  const rest = value - sumOf(terms) - noise - byCorrelations;
  if (Math.abs(rest) > run.roundOff) {
    const dropped = table.key === "thresholded" && !value;
    parts.push(`${bracketed(rest, 2)} ${dropped ? "dropped, as below c" : originOfRest(facts)}`);
  }
  const sum = parts.length ? `${parts.join(" + ")} = ` : "";
  // The solver's sentences quote the sampled entry, so an exact one names both.
  const equation =
    table.key === "population"
      ? `Exact ${name} = ${sum}${written(value)}. Sampled, it is ${written(run.input.at(i, k))}.`
      : `${name} = ${sum}${written(value)}.`;
  if (i === k) return `${equation} A pair needs two different rows.`;
  const who = sourcesText(
    facts,
    terms.map(({ j }) => j),
  );
  if (!truth) {
    const reach = terms.length
      ? `${capital(who)} of Â reach${terms.length > 1 ? "" : "es"}`
      : "No column of Â reaches";
    return `${equation} ${reach} both rows.`;
  }
  if (!terms.length) return `${equation} No source reaches both rows.`;
  if (terms.length === 1 && correlated.length) return `${equation} Only ${who} reaches both rows.`;
  if (terms.length === 1) return `${equation} Only ${who} reaches both rows: the entry is clean.`;
  return `${equation} ${capital(who)} meet here: the entry is contaminated.`;
}

/** @type {(facts: Facts, i: number, j: number) => string} */
export function weightText(facts, i, j) {
  const { run } = facts;
  const weight = run.weights[i].get(j) ?? 0;
  const rows = run.recording.sources[j].rows.length;
  return (
    `${run.recording.truth ? "A" : "Â"}(${run.nameOf(i)}, ${j}) = ${written(weight)}. ` +
    `${capital(facts.sourceName(j))} reaches ${counted(rows, "row")}, so it adds a ${rows} × ${rows} block.`
  );
}

/**
 * The point k of rows i₁ and i₂, as a sum of arrows. Each source gives one: its `weight` in row k,
 * times its `base`, which is its two weights in rows i₁ and i₂.
 * @param {Facts} facts @param {Table} table @param {number[]} pair @param {number} k
 */
export function pointSum(facts, table, [i1, i2], k) {
  const { run, remaining, attempt } = facts;
  /** @type {Point} */
  const point = [entry(facts, table, i1, k), entry(facts, table, i2, k)];
  const arrows = [...run.weights[k]].flatMap(([j, weight]) => {
    /** @type {Point} */
    const base = [run.weights[i1].get(j) ?? 0, run.weights[i2].get(j) ?? 0];
    const shared = Boolean(base[0] && base[1]);
    return remaining[j] && (base[0] || base[1]) ? [{ j, weight, base, shared }] : [];
  });
  const isOwn = (/** @type {typeof arrows[0]} */ { j, shared }) => shared && j === attempt?.source;
  // The attempt's own source comes first, and then any others that reach both rows.
  arrows.sort((a, b) => Number(isOwn(b)) - Number(isOwn(a)) || Number(b.shared) - Number(a.shared));
  const variance =
    facts.truth && run.recording.noise[k] > run.roundOff ? run.recording.noise[k] : 0;
  /** @type {Point} */
  const noise = [k === i1 ? variance : 0, k === i2 ? variance : 0];
  const correlated = correlationSteps(facts, [i1, i2], k);
  const rest = /** @type {Point} */ (
    point.map((value, axis) => {
      const left = arrows.reduce(
        (sum, { weight, base }) => sum - weight * base[axis],
        correlated.reduce((sum, { step }) => sum - step[axis], value - noise[axis]),
      );
      return Math.abs(left) > run.roundOff ? left : 0;
    })
  );
  return { point, arrows, noise, correlated, rest };
}

/** How far correlated sources and correlated noise each move the point k. */
/** @type {(facts: Facts, pair: number[], k: number) => {name: string, step: Point}[]} */
function correlationSteps({ run }, pair, k) {
  const [across, up] = pair.map((i) => run.correlationsAt(i, k));
  return correlationNames(run.recording.correlated).flatMap((name) => {
    const [x, y] = [across, up].map(
      (terms) => terms.find((term) => term.name === name)?.value ?? 0,
    );
    return x || y ? [{ name, step: /** @type {Point} */ ([x, y]) }] : [];
  });
}

/** The arrows that push a point off the line of its first arrow. */
/** @param {ReturnType<typeof pointSum>} sum */
export function pushers({ arrows: [first, ...others] }) {
  const across = (/** @type {Point} */ [x, y]) => Math.abs(x * first.base[1] - y * first.base[0]);
  const size = first ? Math.hypot(...first.base) : 0;
  return others.filter(({ base }) => across(base) > 1e-6 * size * Math.hypot(...base));
}

/** @type {(facts: Facts, table: Table, pair: number[], k: number) => string} */
export function pointText(facts, table, pair, k) {
  const sum = pointSum(facts, table, pair, k);
  const { point, arrows, noise, correlated, rest } = sum;
  const opening = `k = ${facts.run.nameOf(k)}: ${pairText(point)}`;
  const slope = point[0] && point[1] ? ` Its slope is ${written(point[1] / point[0])}.` : "";
  if (facts.rules.decision) return `${opening}.${slope}`;
  const parts = arrows
    .slice(0, MOST_TERMS)
    .map(
      ({ j, weight, base }) =>
        `${bracketed(weight)} × ${pairText(base)} from ${facts.sourceName(j)}`,
    );
  if (arrows.length > MOST_TERMS) parts.push(`${arrows.length - MOST_TERMS} more`);
  if (noise.some(Boolean)) parts.push(`${pairText(noise)} from sensor noise`);
  for (const { name, step } of correlated) parts.push(`${pairText(step)} from ${name}`);
  if (rest.some(Boolean)) parts.push(`${pairText(rest, 2)} ${originOfRest(facts)}`);
  const unit = facts.run.recording.units[k];
  const drawn = unit === 1 ? "" : `, drawn ÷ ${written(unit)}`;
  const equation = `${parts.length ? `${opening} = ${parts.join(" + ")}` : opening}${drawn}.`;
  if (!facts.truth) return `${equation}${slope}`;
  if (!arrows.length) return `${equation} No source links it to either row.`;
  if (!arrows[0].shared) return `${equation} No source of both rows reaches it.`;
  const line = `${facts.sourceName(arrows[0].j)}'s line`;
  if (!pushers(sum).length && !noise.some(Boolean) && !correlated.length)
    return `${equation} ${rest.some(Boolean) ? "Apart from the last term, it" : "It"} is on ${line}.`;
  const cause = strongestPush(facts, sum);
  if (cause === null) return equation;
  const verb = /\b(sources|columns)\b/.test(cause) ? "push" : "pushes";
  return `${equation} ${capital(cause)} ${verb} it off ${line}.`;
}

/**
 * The name of what does most to push a point off its first source's line. It is null if the
 * unexplained rest is about as large, since no one cause can then be blamed.
 * @type {(facts: Facts, sum: ReturnType<typeof pointSum>) => string | null}
 */
function strongestPush(facts, sum) {
  const { point, arrows, noise, correlated, rest } = sum;
  const [x, y] = arrows[0].base;
  const acrossLine = (/** @type {Point} */ [across, up]) => across * y - up * x;
  const inAll = acrossLine(point);
  const byRest = acrossLine(rest);
  const tooSmall = Math.max(2 * Math.abs(byRest), facts.run.roundOff * Math.hypot(x, y));
  if (Math.abs(inAll) <= tooSmall) return null;

  const steps = [{ name: "the noise", step: noise }, ...correlated];
  const pushes = steps.map(({ name, step }) => ({ name, by: acrossLine(step) }));
  const bySources = pushes.reduce((left, { by }) => left - by, inAll - byRest);
  const sources = pushers(sum).map(({ j }) => j);
  if (sources.length) pushes.push({ name: sourcesText(facts, sources), by: bySources });
  return pushes.reduce((most, push) => (Math.abs(push.by) > Math.abs(most.by) ? push : most)).name;
}

/** The columns of L, each divided by its entry in row i₁. @param {Facts} facts @returns {Table} */
export function ratioTable(facts) {
  const { matrix, attempt } = facts;
  return {
    key: `${matrix.key} over row ${attempt.i1}`,
    at: (i, k) => entry(facts, matrix, i, k) / matrix.at(attempt.i1, k),
  };
}

/**
 * What has spoilt these copies in row i, such as " by source 3". It is empty unless each has a
 * known cause.
 * @type {(facts: Facts, i: number, spoilt: number[]) => string}
 */
export function spoilersText(facts, i, spoilt) {
  const { attempt, run } = facts;
  const { i1, source } = attempt;
  // The divisor cannot spoil a ratio that should be 0.
  const rows = source !== null && run.weights[i].has(source) ? [i, i1] : [i];
  const sources = new Set();
  let byNoise = false;
  for (const k of spoilt) {
    const others = rows
      .flatMap((row) => sharedSources(facts, row, k))
      .filter(({ j }) => j !== source);
    const noisy = rows.includes(k) && run.recording.noise[k] > run.roundOff;
    if (!others.length && !noisy) return "";
    for (const { j } of others) sources.add(j);
    byNoise ||= noisy;
  }
  const named = [...sources].sort((a, b) => a - b);
  if (!named.length) return byNoise ? " by sensor noise" : "";
  return ` by ${sourcesText(facts, named)}${byNoise ? ", and noise" : ""}`;
}

/** Column k of the matrix, as a sum of columns of A. @type {(facts: Facts, k: number) => string} */
export function liftedText(facts, k) {
  const { run, remaining, truth, untouched } = facts;
  const terms = [...run.weights[k]].filter(([j]) => remaining[j]);
  const opening = `Column ${run.nameOf(k)} of ${facts.symbol}`;
  if (!truth || !terms.length) return `${opening} is one of the ${facts.choice.L.length} in L.`;
  const parts = terms
    .slice(0, MOST_TERMS)
    .map(([j, weight]) => `${bracketed(weight)} × ${facts.sourceName(j)}'s column`);
  if (terms.length > MOST_TERMS) parts.push(`${terms.length - MOST_TERMS} more`);
  if (run.recording.noise[k] > run.roundOff) parts.push("sensor noise on the diagonal");
  const added = run.everyRow.flatMap((i) => run.correlationsAt(i, k).map(({ name }) => name));
  for (const name of new Set(added)) parts.push(`a part from ${name}`);
  if (run.recording.sampled || !untouched) parts.push(`an error ${originOfRest(facts)}`);
  return `${opening} = ${parts.join(" + ")}.`;
}

/** @type {(facts: Facts, i: number, k: number) => string} */
export function ratioText(facts, i, k) {
  const { matrix, attempt } = facts;
  const [top, bottom] = [i, attempt.i1].map((row) => entry(facts, matrix, row, k));
  const [above, below] = [i, attempt.i1].map((row) => sharedSources(facts, row, k));
  const names = `${entryName(facts, i, k)} ÷ ${entryName(facts, attempt.i1, k)}`;
  const alone = above.length === 1 && below.length === 1 && above[0].j === below[0].j;
  /** @type {(value: number, terms: typeof above) => boolean} */
  const isProduct = (value, [{ first, second }]) =>
    Math.abs(value - first * second) <= facts.run.roundOff;
  if (alone && isProduct(top, above) && isProduct(bottom, below)) {
    const [a, b, common] = [above[0].first, below[0].first, above[0].second].map((value) =>
      written(value),
    );
    return `${names} = (${a})(${common}) ÷ (${b})(${common}) = ${written(top / bottom)}: the ${common} cancels.`;
  }
  return `${names} = ${written(top)} ÷ ${bracketed(bottom)} = ${written(top / bottom)}.`;
}

/** Row i's ratios and their median. The median is the solver's, and is not worked out here. */
/** @type {(facts: Facts, i: number) => string} */
export function medianText(facts, i) {
  const { run, choice, direction } = facts;
  const table = ratioTable(facts);
  const ratios = [...choice.L].map((k) => table.at(i, k)).sort((a, b) => a - b);
  const list =
    ratios.length > MOST_RATIOS
      ? counted(ratios.length, "ratio")
      : ratios.map((ratio) => written(ratio)).join(", ");
  const value = direction ? ratioWritten(direction[i]) : "";
  const opening = `Row ${run.nameOf(i)}:`;
  if (!run.paper) return `${opening} ${list}.${value && ` The consensus gives ${value}.`}`;
  if (!direction) return `${opening} ${list}.`;
  if (run.replaces("combine")) return `${opening} from ${list}, ${combineText(facts, i)}.`;
  return `${opening} the median of ${list} is ${value}.`;
}

/** A ratio as text, with round-off written as 0. @param {number} ratio */
export const ratioWritten = (ratio, digits = 3) =>
  written(Math.abs(ratio) < 1e-9 ? 0 : ratio, digits);

/** Two numbers, with as many digits as tell them apart. Null if they are the same but for round-off. */
/** @type {(first: number, second: number) => string[] | null} */
function writtenToDiffer(first, second) {
  if (Math.abs(first - second) <= 1e-6 * Math.abs(second)) return null;
  const tries = [3, 4, 5, 6, 7].map((digits) =>
    [first, second].map((x) => ratioWritten(x, digits)),
  );
  return tries.find(([one, other]) => one !== other) ?? null;
}

/** A student's own ã in row i, beside the paper's. @type {(facts: Facts, i: number) => string} */
export function combineText({ run, attempt, direction }, i) {
  const own = direction?.[i] ?? 0;
  const median = attempt.papers?.median ? dense(attempt.papers.median, run.r)[i] : 0;
  const both = writtenToDiffer(own, median);
  return both
    ? `your combine gave ${both[0]}, where the median is ${both[1]}`
    : `your combine gave ${ratioWritten(own)}, the median`;
}

/** A student's own t, beside the paper's. Its sign makes no difference. @param {Facts} facts */
export function ownScaleText({ attempt: { scale, papers } }) {
  const theirs = papers?.scale ?? null;
  const given = `Your scale gave ${scale === null ? "None" : `t = ${written(scale)}`}`;
  if (theirs === null)
    return scale === null
      ? `${given}, as the paper's does`
      : `${given}, where the paper finds none`;
  if (scale === null) return `${given}, where the paper's t is ${written(theirs)}`;
  const both = writtenToDiffer(Math.abs(scale), theirs);
  if (!both)
    return scale < 0 ? `${given}, the paper's but for its sign` : `${given}, as the paper's does`;
  return `Your scale gave t = ${scale < 0 ? "−" : ""}${both[0]}, where the paper's is ${both[1]}`;
}

/** @param {Facts} facts */
export function scaleText(facts) {
  const { attempt, direction, matrix, run } = facts;
  const { i1, i2, scale } = attempt;
  if (!direction) return "";
  if (!run.paper) return `The fit gives the scale ${written(scale ?? 0)}.`;
  const value = entry(facts, matrix, i1, i2);
  const ratio = direction[i2];
  const name = entryName(facts, i1, i2);
  if (run.replaces("scale"))
    return `${name} = ${written(value)}, and ã(${run.nameOf(i2)}) = ${written(ratio)}. ${ownScaleText(facts)}.`;
  // The paper's scale takes ã(i₁) for 1, which a student's own ã need not be.
  const first = writtenToDiffer(direction[i1], 1) ? "" : " × 1";
  const equation = `${name} = ${written(value)} = t²${first} × ${bracketed(ratio)}`;
  if (scale !== null) return `${equation}, so t = √${written(value / ratio)} = ${written(scale)}.`;
  if (!ratio || !value) return `${equation} has no positive solution t.`;
  return `${equation} needs t² = ${written(value / ratio)}, which has no square root.`;
}

/** @type {(facts: Facts, i: number) => string} */
export function columnText(facts, i) {
  const { attempt, direction, trueColumn, run } = facts;
  if (!direction || attempt.scale === null) return scaleText(facts);
  const product = `${written(attempt.scale)} × ${bracketed(direction[i])} = ${written(attempt.scale * direction[i])}`;
  const equation = `â(${run.nameOf(i)}) = ${product}.`;
  if (!trueColumn) return equation;
  const sign = trueColumn.sign < 0 ? " Σ is the same for a column and its negative." : "";
  return `${equation} In A, source ${trueColumn.j} has ${written(trueColumn.values[i])} there.${sign}`;
}

/** @type {(facts: Facts, tables: Table[], column: Float64Array | null, i: number, k: number) => string} */
export function subtractionText(facts, tables, column, i, k) {
  const [before, removed, after] = tables.map((table) => entry(facts, table, i, k));
  const taken =
    column && removed ? `(${written(column[i])})(${written(column[k])})` : bracketed(removed);
  const place = `Row ${facts.run.nameOf(i)}, column ${facts.run.nameOf(k)}`;
  const equation = `${place}: ${written(before)} − ${taken} = ${written(after)}.`;
  if (i === k) return `${equation} The diagonal is not counted.`;
  const [was, is] = [before, after].map((value) => facts.run.counts(value, i, k));
  if (!is) return after ? `${equation} That is below c, and counts as 0.` : equation;
  return `${equation} ${was ? "This entry remains." : "This entry is new."}`;
}
