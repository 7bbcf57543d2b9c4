// C(j, i) on A and on Σ, as in the paper's Figures 4 and 5, and the votes that three rows spoil.

import { evenAxis, partOfAxis, upTo } from "../../../drawing/web/axis.js";
import { counted, entrySum, sharedSources, written } from "../../stage/web/recording/arithmetic.js";
import { Grid, sourceTone } from "../../stage/web/scene/matrices.js";
import { LARGE_LABEL } from "./evidence.js";

/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { Proof, ProofPicture } from "./evidence.js" */

const SPOILERS = [
  { name: "i₁", tone: "i1" },
  { name: "i₂", tone: "i2" },
  { name: "i", tone: "ink" },
];
const FAINT = 0.22; // the opacity of the entries that a scene is not about

/** Some rows of A, and beside them the same rows of Σ, in the columns of I. */
class MatrixPair {
  /** @param {Scene} scene @param {Facts} facts @param {Proof} proof */
  constructor(scene, facts, proof, withVotes = false) {
    const { em, width, height } = scene;
    const sources = upTo(facts.run.recording.sources.length);
    const isNarrow = width < 40 * em;
    const gutter = (isNarrow ? 1.4 : 3) * em;
    const gap = (isNarrow ? 1.1 : 4) * em;
    const top = 1.7 * em;
    const foot = (withVotes ? 3.6 : 1.4) * em;
    const across = sources.length + proof.support.length;
    const cell = Math.min((width - 2 * gutter - gap) / across, 3 * em);
    const tall = Math.min(height - top - foot, 1.7 * cell * proof.rows.length);
    const x = (width - across * cell - gap) / 2;
    const rows = evenAxis(proof.rows, top + (height - top - foot - tall) / 2, tall);
    const copies = evenAxis(
      proof.support,
      x + sources.length * cell + gap,
      proof.support.length * cell,
    );
    this.scene = scene;
    this.facts = facts;
    this.proof = proof;
    this.isNarrow = isNarrow;
    this.mixing = new Grid(scene, facts, rows, evenAxis(sources, x, sources.length * cell));
    this.sigma = new Grid(scene, facts, rows, copies);
  }

  /** @param {number[] | null} rows  those of Σ to bring out, with their numbers. null shows all */
  draw(rows) {
    const { scene, facts, proof, mixing, sigma } = this;
    const { scales } = facts.run.recording;
    drawSourceColumns(mixing, true);
    const haveRoom = mixing.rows.size >= 0.7 * scene.em;
    for (const i of haveRoom ? proof.rows : proof.spoilers.slice(1).map(({ row }) => row)) {
      const place = mixing.middle(i, 0)[1];
      scene.text(`${i}`, [mixing.box.x - 5, place], { size: 0.8, align: "right", tone: "K" });
    }
    const style = { numbers: false, alpha: rows ? FAINT : 1 };
    sigma.fill("matrix", facts.matrix, scales.covariance, style).title("Σ, in the columns of I₀");
    sigma.nameColumns(new Map(proof.support.map((k) => [k, "K"])));
    for (const i of rows ?? []) {
      const row = new Grid(scene, facts, partOfAxis(sigma.rows, [i]), sigma.columns);
      scene.grid(row.cellsOf(facts.matrix, scales.covariance), row.rows, row.columns);
    }
    const { x, y, w } = mixing.cell(proof.support[0], proof.source);
    const h = proof.support.length * mixing.rows.size;
    const tone = sourceTone(proof.source);
    scene.box({ x, y, w, h }, { key: "support", tone, width: 3 });
    if (!this.isNarrow) {
      const left = x - 1.7 * scene.em;
      scene.line([left, y], [left, y + h], { tone, width: 3 });
      scene.text("I₀", [left - 0.8 * scene.em, y + h / 2], { ...LARGE_LABEL, tone });
    }
    return this;
  }

  /** @type {(i: number, place: number) => void} `place` is among the three spoilers */
  markRow(i, place) {
    const { scene, mixing, sigma } = this;
    const { name, tone } = SPOILERS[place];
    mixing.outlineRow(i, { key: `${name} in A`, tone });
    sigma.outlineRow(i, { key: `${name} in Σ`, tone });
    const x = sigma.box.x + sigma.box.w + 0.3 * scene.em;
    const y = sigma.middle(i, 0)[1];
    scene.text(name, [x, y], { ...LARGE_LABEL, key: name, tone, align: "left" });
  }

  /** From row i along its other source, and from there into column j. */
  /** @type {(i: number, copies: number[]) => void} */
  traceOnMixing(i, copies) {
    const { scene, facts, proof, mixing } = this;
    for (const j of facts.run.weights[i].keys()) {
      if (j === proof.source) continue;
      mixing.outlineColumns([j], { key: "other source", tone: sourceTone(j), width: 3 });
      for (const k of copies) {
        const from = mixing.cell(k, j);
        const to = mixing.cell(k, proof.source);
        const y = to.y + to.h / 2;
        const look = { tone: "bad", width: 2, arrow: true };
        if (from.x - to.x > 1.5 * to.w) scene.line([from.x, y], [to.x + to.w + 2, y], look);
      }
    }
    for (const k of copies) mixing.ring(k, proof.source, { tone: "bad", width: 3 });
  }

  /** @type {(i: number, copies: number[]) => void} */
  ringOnCovariance(i, copies) {
    for (const k of copies) this.sigma.ring(i, k, { key: `spoilt ${k}`, tone: "bad", width: 3 });
  }

  /** The entry that is pointed at, whose sum goes to the readout. @param {number[]} otherwise */
  readEntry(otherwise) {
    const { scene, facts, proof, sigma } = this;
    const { pointer } = facts.state;
    const [i, k] = pointer ? [pointer.i, pointer.k] : otherwise;
    if (pointer) sigma.ring(i, k);
    sigma.listen("matrix", "Σ, in the columns of I₀", [i, k]);
    const shared = sharedSources(facts, i, k);
    const terms = shared.map(
      ({ j, first, second }) => `${written(first * second)} from source ${j}`,
    );
    const isSpoilt = shared.some(({ j }) => j !== proof.source);
    const verdict = `In this row, copy ${k} is ${isSpoilt ? "spoilt" : "good"}`;
    scene.readout = `Σ(${i}, ${k}) = ${terms.join(", plus ") || 0}. ${verdict}.`;
  }
}

/** A, with each column named in its source's colour. @type {(grid: Grid, numbers: boolean) => void} */
export function drawSourceColumns(grid, numbers) {
  const { weights, recording } = grid.facts.run;
  /** @type {import("../../stage/web/recording/run.js").Table} */
  const table = { key: "mixing", at: (i, j) => weights[i].get(j) ?? 0 };
  grid.fill("mixing", table, recording.scales.mixing, { numbers }).title("A");
  grid.nameColumns(new Map(recording.sources.map((_, j) => [j, sourceTone(j)])));
}

/** @type {(copies: number[]) => string} */
const setOf = (copies) => `{${copies.join(", ")}}`;

/** @type {ProofPicture} */
export function wholeMatrix(scene, facts) {
  const { em, width, height } = scene;
  const { everyRow, recording } = facts.run;
  const gap = width > 40 * em ? 5 * em : 1.5 * em;
  const share = 0.3; // the width of A, if that of Σ is 1
  const room = height - 3.1 * em;
  const side = Math.min(room, (width - gap - em) / (1 + share));
  const tall = Math.min(room, 1.5 * side);
  const x = (width - (1 + share) * side - gap) / 2;
  const rows = evenAxis(everyRow, 1.7 * em + (room - tall) / 2, tall);
  const sigma = new Grid(scene, facts, rows, evenAxis(everyRow, x + share * side + gap, side));
  const mixing = sigma.beside(upTo(recording.sources.length), x, share * side);
  drawSourceColumns(mixing, false);
  sigma.fill("matrix", facts.matrix, recording.scales.covariance, { numbers: false });
  sigma.title("Σ = AAᵀ");
  if (gap > 4 * em) scene.text("→", [sigma.box.x - gap / 2, sigma.box.y + tall / 2], { size: 2 });
  const { pointer } = facts.state;
  const [i, k] = pointer ? [pointer.i, pointer.k] : [7, 9];
  sigma.ring(i, k);
  for (const row of [i, k]) mixing.outlineRow(row);
  sigma.listen("matrix", "The covariance matrix", [i, k], { covariance: true });
  scene.readout = entrySum(facts, facts.matrix, "Σ", i, k);
}

/** @type {ProofPicture} */
export function supportAndCopies(scene, facts, proof) {
  const { sigma } = new MatrixPair(scene, facts, proof).draw(null);
  const k = facts.state.pointer?.k ?? 9;
  const tone = sourceTone(proof.source);
  sigma.write(proof.rows, [k]).outlineColumns([k], { key: "copy", tone, width: 3 });
  sigma.listen("matrix", "Σ. Each column is a copy", [0, k]);
  const { weights } = facts.run;
  const factor = written(weights[k].get(proof.source) ?? 0);
  const others = [...weights[k]].filter(([j]) => j !== proof.source);
  const terms = others.map(([j, weight]) => ` + (${written(weight)}) × source ${j}`);
  scene.readout = `Column ${k} of Σ is (${factor}) × source ${proof.source}${terms.join("")}. Below I₀, one row stands for each other source.`;
}

/** @type {ProofPicture} */
export function overlapOnMixing(scene, facts, proof) {
  const pair = new MatrixPair(scene, facts, proof).draw([]);
  const { row } = proof.spoilers[2];
  pair.markRow(row, 2);
  pair.traceOnMixing(row, proof.overlapSets[row]);
  scene.readout = `C(${proof.source}, ${row}) = ${setOf(proof.overlapSets[row])}: the other rows of I₀ that share another source with row ${row}.`;
}

/** @type {ProofPicture} */
export function overlapOnCovariance(scene, facts, proof) {
  const { row, copies } = proof.spoilers[2];
  const pair = new MatrixPair(scene, facts, proof).draw([row]);
  const { sigma } = pair;
  pair.markRow(row, 2);
  pair.traceOnMixing(row, copies);
  for (const j of facts.run.weights[row].keys()) {
    const tone = sourceTone(j);
    sigma.outlineBlock(facts.run.recording.sources[j].rows, { tone, width: 3 });
  }
  const [x, top] = sigma.middle(copies.at(-1) ?? 0, copies[0]);
  const middle = x + ((copies.length - 1) * sigma.columns.size) / 2;
  const look = { tone: "bad", width: 2, dash: [4, 4], arrow: true };
  scene.line([middle, top + sigma.rows.size], [middle, sigma.cell(row, 0).y - 3], look);
  pair.ringOnCovariance(row, copies);
  pair.readEntry([row, copies[0]]);
}

/** @type {ProofPicture} */
export function largestOverlap(scene, facts, proof) {
  const row = facts.state.pointer?.i ?? proof.spoilers[2].row;
  const pair = new MatrixPair(scene, facts, proof).draw([row]);
  const { mixing, sigma } = pair;
  const copies = proof.overlapSets[row];
  for (const grid of [mixing, sigma]) grid.outlineRow(row);
  pair.traceOnMixing(row, copies);
  pair.ringOnCovariance(row, copies);
  const x = sigma.box.x + sigma.box.w + 0.7 * scene.em;
  for (const i of proof.rows) {
    const { length } = proof.overlapSets[i];
    const look = { tone: length ? "bad" : "K", bold: length === proof.m, size: 0.95 };
    scene.text(`${length}`, [x, sigma.middle(i, 0)[1]], look);
  }
  scene.title("|C|", [x, sigma.box.y], { tone: "bad" });
  const box = { ...mixing.box, w: x + scene.em - mixing.box.x };
  mixing.listen("mixing", "The rows of A", [row, 0], { box });
  scene.readout = `C(${proof.source}, ${row}) = ${setOf(copies)}, which has ${counted(copies.length, "row")}.`;
}

/** @type {(scene: Scene, k: number, box: import("../../stage/web/scene/geometry.js").Box, isLost: boolean) => void} */
export function drawVote(scene, k, { x, y, w, h }, isLost) {
  const tone = isLost ? "bad" : "good";
  const box = { x: x + 1, y, w: w - 2, h };
  scene.box(box, { key: `vote ${k}`, tone, fill: 0.2, width: 1.5 });
  const size = Math.min(Math.min(w, h) / scene.em / 1.4, 1.8);
  const style = { key: `mark ${k}`, tone, size, bold: true };
  scene.text(isLost ? "✗" : "✓", [x + w / 2, y + h / 2 + 1], style);
}

/** @type {ProofPicture} */
export function threeRows(scene, facts, proof) {
  const { em } = scene;
  const rows = proof.spoilers.map(({ row }) => row);
  const pair = new MatrixPair(scene, facts, proof, true).draw(rows);
  const { sigma } = pair;
  const sofar = proof.spoilers.slice(0, proof.scene.spoilers);
  const latest = sofar.at(-1);
  const y = sigma.box.y + sigma.box.h + 1.5 * em;
  for (const [place, i] of rows.entries()) pair.markRow(i, place);
  if (latest) pair.traceOnMixing(latest.row, latest.copies);
  for (const { row, copies } of sofar) pair.ringOnCovariance(row, copies);
  for (const k of latest?.copies ?? []) {
    const [x, from] = sigma.middle(latest?.row ?? 0, k);
    const look = { tone: "bad", width: 1.5, dash: [4, 4] };
    scene.line([x, from + sigma.rows.size / 2], [x, sigma.box.y + sigma.box.h], look);
  }
  for (const k of proof.support) {
    const box = { ...sigma.cell(0, k), y, h: 1.8 * em };
    const isLost = sofar.some(({ copies }) => copies.includes(k));
    if (latest) drawVote(scene, k, box, isLost);
    else
      scene.box({ ...box, x: box.x + 1, w: box.w - 2 }, { key: `vote ${k}`, tone: "K", fill: 0.2 });
  }
  scene.text("votes", [sigma.box.x - 0.5 * em, y + 0.9 * em], { ...LARGE_LABEL, align: "right" });
  if (latest) return pair.readEntry([latest.row, latest.copies.at(-1) ?? 0]);

  const [i1, , i] = rows;
  const k = facts.state.pointer?.k ?? 9;
  const [above, below] = [i, i1].map((row) => facts.matrix.at(row, k));
  sigma.outlineColumns([k], { width: 1.5 });
  sigma.listen("matrix", "Σ. Each column is a copy", [i, k]);
  scene.readout = `Copy ${k} votes Σ(${i}, ${k}) / Σ(${i1}, ${k}) = ${written(above)} / ${written(below)} = ${written(above / below + 0)}. The right vote is 0, as row ${i} does not hear source ${proof.source}.`;
}
