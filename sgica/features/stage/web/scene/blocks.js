// The blocks that Σ is the sum of: in their places, pulled apart, or each in a frame of its own.

import { evenAxis, partOfAxis, upTo } from "../../../../drawing/web/axis.js";
import { counted } from "../recording/arithmetic.js";
import { dense } from "../recording/recording.js";
import { centreOf, cutAcross, cutDown, squareWithin, THE_REST, trimmed } from "./layout.js";
import { Grid, gutterOf, pairTones, sourceTone } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "./geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "./scene.js" */

// At most this many blocks are drawn on their own, since each needs its own tone.
const MOST_BLOCKS = 4;
// The rest of the sum is worked out on every move of a slider, so a larger one is only named.
const MOST_ROWS_IN_REST = 400;
const TERM_TITLE_EM = 1.8;

/**
 * The sources whose blocks are drawn: the first few. The attempt's own source, and one that is
 * picked out, each replace the one with the same tone.
 * @type {(facts: Facts, picked: number | null) => number[]}
 */
export function blocksOnShow({ run, guide }, picked) {
  const count = run.recording.sources.length;
  const blocks = upTo(Math.min(count, MOST_BLOCKS));
  for (const j of [guide.attempt?.source ?? null, picked])
    if (j !== null && j < count) blocks[j % MOST_BLOCKS] = j;
  return blocks;
}

/** @type {(facts: Facts, j: number) => Table} */
function blockOf({ run }, j) {
  const column = dense(run.recording.sources[j], run.r);
  return { key: `block ${j}`, at: (i, k) => column[i] * column[k] };
}

/** @type {(facts: Facts, j: number) => number[]} */
function rowsOnShow({ run, rows }, j) {
  return run.remember(`rows of ${j} among ${rows === run.everyRow || rows}`, run.r, () =>
    rows.filter((i) => run.weights[i].has(j)),
  );
}

/** The blocks slide down the diagonal until none overlaps another. */
/** @type {(sigma: Grid, blocks: number[], pair: number[], symbol: string) => void} */
export function drawApart({ scene, facts, box }, blocks, pair, symbol) {
  const { rank } = facts;
  const { em } = scene;
  const supports = blocks.map((j) => rowsOnShow(facts, j));
  const gap = 1.1 * em;
  const cell = (box.w - gap * (blocks.length - 1)) / Math.max(supports.flat().length, 1);
  scene.text(`${symbol}, pulled apart`, [box.x, scene.lineAbove(box.y)], {
    size: 1,
    bold: true,
    align: "left",
  });
  let offset = 0;
  for (const [place, j] of blocks.entries()) {
    const side = cell * supports[place].length;
    const [down, across] = [box.y, box.x].map((from) =>
      evenAxis(supports[place], from + offset, side, rank),
    );
    const block = new Grid(scene, facts, down, across);
    const tone = sourceTone(j);
    if (place)
      scene.text("+", [box.x + offset - gap / 2, box.y + offset - gap / 2 - 2], {
        size: 1.3,
        bold: true,
      });
    offset += side + gap;
    if (!side) continue;
    scene.grid(block.cellsOf(blockOf(facts, j), facts.scales.covariance), down, across, {
      key: `block ${j}`,
      numbers: facts.everyNumber,
    });
    scene.box(block.box, { tone, width: 2 });
    block.nameRows(pairTones(pair), `block ${j}`).ring(pair[0], pair[1]);
    const right = block.box.x + side + 5 * em < box.x + box.w;
    const x = right ? block.box.x + side + 0.4 * em : block.box.x - gutterOf(scene, facts);
    const y = block.box.y + (right ? 0.5 * em : side - 0.5 * em);
    scene.text(facts.sourceName(j), [x, y], { tone, bold: true, align: right ? "left" : "right" });
    block.listen("matrix", `The block of ${facts.sourceName(j)}`, pair, { name: `block ${j}` });
  }
  scene.text(
    restOfSum(facts, blocks)
      .map((part) => `+ ${part}`)
      .join(" "),
    [box.x, box.y + box.h + 0.7 * em],
    {
      align: "left",
      tone: "K",
      room: box.w,
    },
  );
}

/** What Σ holds besides these blocks. @type {(facts: Facts, blocks: number[]) => string[]} */
function restOfSum({ run, truth, shownMatrix, sourceNoun }, blocks) {
  const { sources, noise, correlated, sampled } = run.recording;
  const more = sources.length - blocks.length;
  const parts = [];
  if (more) parts.push(counted(more, `more ${sourceNoun}`));
  if (noise.some((variance) => variance > run.roundOff)) parts.push("noise");
  if (correlated.sources || correlated.noise) parts.push("correlations");
  if (!truth) parts.push("a rest");
  else if (sampled && shownMatrix !== "population") parts.push("sampling");
  return parts;
}

/** The terms of the sum, each large and on its own rows. The last is all that the others leave. */
/** @type {(scene: Scene, facts: Facts, table: Table, box: Box, pair: number[], picked: number | null) => void} */
export function drawTerms(scene, facts, table, box, pair, picked) {
  const shown = termsOnShow(facts, blocksOnShow(facts, picked), picked);
  const slots = slotsOfTerms(scene, box);
  const supports = shown.map((j) => rowsOnShow(facts, j));
  const cell = slots[0].w / Math.max(...supports.map((rows) => rows.length), 1);
  for (const [place, j] of shown.entries()) {
    const slot = slots[place];
    const side = cell * supports[place].length;
    const corner = /** @type {[number, number]} */ ([slot.x + (slot.w - side) / 2, slot.y]);
    const tone = sourceTone(j);
    nameTerm(scene, slot, `${place ? "+ " : ""}${facts.sourceName(j)}`, tone);
    if (!side) continue;
    const block = Grid.square(scene, facts, corner, side, supports[place]);
    block.fill(`term ${j}`, blockOf(facts, j), facts.scales.covariance);
    scene.box(block.box, { key: `outline of term ${j}`, tone, width: 2.5 });
    block.read(pair[0], pair[1]).ring(pair[0], pair[1], { width: 2 });
    block.listen("matrix", "", pair, { name: `term ${place}` });
  }
  const rest = restOfSum(facts, shown);
  const slot = slots[shown.length];
  if (rest.length) drawRest(Grid.within(scene, facts, slot), table, shown, rest);
}

/**
 * If the sum has a rest, it needs a place. It takes that of the last block which is neither picked
 * nor the attempt's.
 * @type {(facts: Facts, blocks: number[], picked: number | null) => number[]}
 */
function termsOnShow(facts, blocks, picked) {
  if (blocks.length < MOST_BLOCKS || !restOfSum(facts, blocks).length) return blocks;
  const spare = blocks.findLast((j) => j !== picked && j !== facts.guide.attempt?.source);
  return blocks.filter((j) => j !== spare);
}

/** Two by two beside Σ, or in a row below it. @type {(scene: Scene, box: Box) => Box[]} */
function slotsOfTerms({ em }, box) {
  const pair = [THE_REST, THE_REST];
  const boxes =
    box.w < 2 * box.h
      ? cutDown(box, pair, 0.5 * em).flatMap((row) => cutAcross(row, pair, em))
      : cutAcross(box, [...pair, ...pair], 0.6 * em);
  return boxes.map((each) => squareWithin(trimmed(each, { top: TERM_TITLE_EM * em, bottom: 2 })));
}

/** @type {(scene: Scene, slot: Box, text: string, tone: string) => void} */
function nameTerm(scene, slot, text, tone) {
  const style = { tone, bold: true, size: 1, room: slot.w + 0.4 * scene.em };
  scene.text(text, [centreOf(slot)[0], scene.lineAbove(slot.y)], style);
}

/** @type {(grid: Grid, table: Table, blocks: number[], parts: string[]) => void} */
function drawRest(grid, table, blocks, parts) {
  const { scene, facts, box } = grid;
  const inFull = `+ ${parts.join(" + ")}`;
  const fits = 0.4 * scene.em * inFull.length < box.w;
  nameTerm(scene, box, fits ? inFull : "+ the rest", "K");
  if (facts.rows.length > MOST_ROWS_IN_REST) return scene.text("…", centreOf(box), { size: 2 });
  const columns = blocks.map((j) => dense(facts.run.recording.sources[j], facts.run.r));
  /** @type {Table} */
  const rest = {
    key: `${table.key} less ${blocks}`,
    at: (i, k) => columns.reduce((left, a) => left - a[i] * a[k], table.at(i, k)),
  };
  grid.fill("rest of the sum", rest, facts.scales.covariance);
}

/** Each block is outlined in Σ. One that is picked out stands clear of the rest. */
/** @type {(sigma: Grid, table: Table, blocks: number[], picked: number | null) => void} */
export function outlineBlocks(sigma, table, blocks, picked) {
  const { scene, facts } = sigma;
  const { sources } = facts.run.recording;
  /** @type {(j: number, entries: Table, style?: import("./scene.js").Style) => void} */
  const drawInPlace = (j, entries, style) => {
    const [rows, columns] = [sigma.rows, sigma.columns].map((axis) =>
      partOfAxis(axis, rowsOnShow(facts, j)),
    );
    const cells = facts.run.cells(entries, rows.indices, columns.indices, facts.scales.covariance);
    scene.grid(cells, rows, columns, { numbers: facts.everyNumber, ...style });
  };
  for (const j of blocks) {
    // An invisible copy gives each block a place to start from, when the blocks are pulled apart.
    drawInPlace(j, blockOf(facts, j), { key: `block ${j}`, alpha: 0 });
    sigma.outlineBlock(sources[j].rows, { tone: sourceTone(j) });
  }
  if (picked === null || !blocks.length) return;
  scene.box(sigma.box, { tone: "page", fill: 0.75 });
  drawInPlace(picked, table);
  sigma.outlineBlock(sources[picked].rows, { tone: sourceTone(picked), width: 3 });
}
