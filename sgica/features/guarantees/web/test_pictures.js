// The test of a column: its block before and after the subtraction, and how a whole run ends.

import { evenAxis, upTo } from "../../../drawing/web/axis.js";
import { entrySum, written } from "../../stage/web/recording/arithmetic.js";
import { Grid } from "../../stage/web/scene/matrices.js";
import { LARGE_LABEL } from "./evidence.js";
import { drawSourceColumns } from "./overlap_pictures.js";

/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Table } from "../../stage/web/recording/run.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { Proof, ProofPicture } from "./evidence.js" */

const MAGNIFIED = 200; // times, so that an error of sampling has a colour
const ROUND_OFF = 1e-9;

/** Square places for I × I, side by side or one above another, with room for a line of text below. */
/** @type {(scene: Scene, facts: Facts, proof: Proof, count?: number) => Grid[]} */
function blockPlaces(scene, facts, { support }, count = 2) {
  const { em, width, height } = scene;
  const isStacked = height > width;
  const [across, down] = isStacked ? [1, count] : [count, 1];
  const gap = 5 * em;
  const margins = 3.7 * em;
  const side = Math.min((width - em - (across - 1) * gap) / across, height / down - margins);
  const left = (width - across * side - (across - 1) * gap) / 2;
  const top = (height - down * (side + margins)) / 2 + 1.7 * em;
  return upTo(count).map((place) => {
    const x = isStacked ? left : left + place * (side + gap);
    const y = isStacked ? top + place * (side + margins) : top;
    return new Grid(scene, facts, evenAxis(support, y, side), evenAxis(support, x, side));
  });
}

/** @type {(grid: Grid, text: string, tone?: string) => void} */
function writeBelow({ scene, box }, text, tone) {
  scene.text(text, [box.x + box.w / 2, box.y + box.h + 1.1 * scene.em], { ...LARGE_LABEL, tone });
}

/** The test ignores the diagonal, so these leave it out. */
/** @type {(proof: Proof, name: string) => {before: Table, after: Table}} */
function blocksOf({ attempts }, name) {
  const { block, column } = attempts[name];
  /** @type {Table["at"]} */
  const left = (i, k) => block[i][k] - column[i] * column[k];
  return {
    before: { key: `${name} before`, at: (i, k) => (i === k ? 0 : block[i][k]) },
    after: {
      key: `${name} after`,
      at: (i, k) => (i === k || Math.abs(left(i, k)) < ROUND_OFF ? 0 : left(i, k)),
    },
  };
}

/** @type {(grid: Grid, key: string, table: Table, title: string) => Grid} */
function drawBlock(grid, key, table, title) {
  const scale = grid.facts.run.recording.scales.covariance;
  return grid.fill(key, table, scale, { numbers: false }).title(title, { room: undefined });
}

/** The subtraction at the entry that is pointed at, and else at the pair's own. */
/** @type {(grids: Grid[], proof: Proof, name: string) => void} */
function readSubtraction(grids, proof, name) {
  const { scene, facts } = grids[0];
  const { pair, block, column } = proof.attempts[name];
  const { pointer } = facts.state;
  const [i, k] = pointer ? [pointer.i, pointer.k] : pair;
  for (const [place, grid] of grids.entries()) {
    grid.ring(i, k, { width: 3 });
    grid.listen(`block ${place}`, place ? "" : "The block", [i, k]);
  }
  const left = written(blocksOf(proof, name).after.at(i, k));
  const product = `(${written(column[i])})(${written(column[k])})`;
  scene.readout =
    i === k
      ? "The test ignores the diagonal, and counts each pair of rows once."
      : `Entry (${i}, ${k}): ${written(block[i][k])} − ${product} leaves ${left}.`;
}

/** @type {ProofPicture} */
export function subtraction(scene, facts, proof) {
  const name = proof.scene.attempt ?? "";
  const { before, after } = proof.attempts[name];
  const tables = blocksOf(proof, name);
  const [first, second] = blockPlaces(scene, facts, proof);
  drawBlock(first, "matrix", tables.before, "The block I₀ × I₀ of Σ");
  writeBelow(first, `${before} nonzero pairs`);
  if (proof.scene.task && !proof.answered) {
    const { x, y, w, h } = second.title("With the column subtracted", { room: undefined }).box;
    scene.box(second.box, { key: "after frame", tone: "K", fill: 0.15, width: 1 });
    scene.text("?", [x + w / 2, y + h / 2], { size: 3, bold: true, tone: "K" });
    first.ring(proof.attempts[name].pair[0], proof.attempts[name].pair[1], { width: 3 });
    return;
  }
  drawBlock(second, "after", tables.after, "With the column subtracted");
  writeBelow(second, `${after} left: accepted`, name === "clean" ? "good" : "bad");
  readSubtraction([first, second], proof, name);
}

/** @type {ProofPicture} */
export function cleanPairs(scene, facts, proof) {
  const { support, overlapSets, m } = proof;
  const [grid] = blockPlaces(scene, facts, proof, 1);
  scene.box(grid.box, { key: "matrix frame", tone: "K", alpha: 0.45 });
  let clean = 0;
  for (const i of support) {
    for (const k of support.filter((other) => other !== i)) {
      const { x, y, w, h } = grid.cell(i, k);
      const box = { x: x + 1, y: y + 1, w: w - 2, h: h - 2 };
      const isClean = !overlapSets[i].includes(k);
      scene.box(box, isClean ? { tone: "good", fill: 0.3 } : { tone: "bad", fill: 1 });
      if (!isClean) scene.mark("cross", grid.middle(i, k), w / 5, { tone: "page", width: 2 });
      if (isClean && i < k) clean++;
    }
  }
  grid.title(`A row has at most m = ${m} contaminated`, { room: undefined, tone: "bad" });
  const pairs = (support.length * (support.length - 1)) / 2;
  writeBelow(grid, `${clean} of ${pairs} pairs are clean`, "good");
  const { pointer } = facts.state;
  const [i, k] = pointer ? [pointer.i, pointer.k] : proof.attempts.contaminated.pair;
  grid.ring(i, k, { width: 3 });
  grid.listen("matrix", "The block", [i, k]);
  scene.readout = entrySum(facts, facts.matrix, "Σ", i, k);
}

/** @type {ProofPicture} */
export function halfTest(scene, facts, proof) {
  const { clean, contaminated } = proof.attempts;
  const [first, second] = blockPlaces(scene, facts, proof);
  drawBlock(first, "true", blocksOf(proof, "clean").after, "After the true column");
  drawBlock(second, "after", blocksOf(proof, "contaminated").after, "After the wrong column");
  writeBelow(first, `✓ ${clean.after} left: accepted`, "good");
  writeBelow(second, `✗ ${contaminated.after} left: rejected`, "bad");
  scene.readout = `The block had ${clean.before} nonzero pairs, so at most ${clean.before / 2} may remain.`;
}

/** @type {ProofPicture} */
export function handedOn(scene, facts, proof) {
  const grids = blockPlaces(scene, facts, proof);
  const titles = { clean: "From an exact Σ", sampled: proof.scene.note ?? "" };
  for (const [place, [name, title]] of Object.entries(titles).entries()) {
    const { key, at } = blocksOf(proof, name).after;
    /** @type {Table} */
    const table = { key: `${key} magnified`, at: (i, k) => MAGNIFIED * at(i, k) };
    drawBlock(grids[place], place ? "after" : "true", table, title);
  }
  writeBelow(grids[0], "only the other sources");
  writeBelow(grids[1], "and errors everywhere", "bad");
  scene.readout = `What the clean pair's column leaves of its block, magnified ${MAGNIFIED} times.`;
}

/** A, the run's Â, and what Â leaves of Σ. */
/** @type {ProofPicture} */
export function ending(scene, facts, proof) {
  const { em, width, height } = scene;
  const { everyRow, recording } = facts.run;
  const name = proof.scene.test ?? "";
  const { columns, right, d } = proof.endings[name];
  const gap = width > 40 * em ? 3 * em : 0.8 * em;
  const share = 0.36; // the width of A, if that of the residual is 1
  const room = height - 3.3 * em;
  const side = Math.min(room, (width - 2 * gap - em) / (1 + 2 * share));
  const tall = Math.min(room, 1.8 * side);
  const x = (width - (1 + 2 * share) * side - 2 * gap) / 2;
  const step = share * side + gap;
  const rows = evenAxis(everyRow, 1.7 * em + (room - tall) / 2, tall);
  const residual = new Grid(scene, facts, rows, evenAxis(everyRow, x + 2 * step, side));
  const found = residual.beside(upTo(columns.length), x + step, share * side);

  drawSourceColumns(residual.beside(upTo(recording.sources.length), x, share * side), false);
  /** @type {Table} */
  const estimate = { key: `${name} estimate`, at: (i, j) => columns[j][i] };
  found.fill("estimate", estimate, recording.scales.mixing, { numbers: false }).title("Found");
  for (const [j, isRight] of right.entries()) {
    const tone = isRight ? "good" : "bad";
    const below = found.box.y + tall + 0.8 * em;
    scene.text(isRight ? "✓" : "✗", [found.middle(0, j)[0], below], { ...LARGE_LABEL, tone });
    if (!isRight) found.outlineColumns([j], { tone, width: 3 });
  }
  /** @type {Table["at"]} */
  const at = (i, k) => columns.reduce((rest, a) => rest - a[i] * a[k], facts.matrix.at(i, k));
  const title = right.every(Boolean) ? "Nothing is left of Σ" : "What is left of Σ";
  drawBlock(residual, "residual", { key: `${name} residual`, at }, title);
  const error = d < ROUND_OFF ? "Every entry is right" : `An entry is off by ${written(d, 2)}`;
  scene.readout = `The run starts from the pair (${proof.attempts.contaminated.pair.join(", ")}), with the ${name === "half" ? "half" : "paper's"} test. ${error}.`;
}
