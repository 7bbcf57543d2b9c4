// The blocks that Σ is the sum of: in their places, pulled apart, or each in a frame of its own.

import { evenAxis, partOfAxis, upTo } from "../../../../drawing/web/axis.js";
import { dense } from "../recording/recording.js";
import { Grid, gutterOf, pairTones, sourceTone } from "./matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Box } from "./geometry.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "./scene.js" */

const MOST_BLOCKS = 4; // drawn on their own. There are as many tones

/** The first few sources. The attempt's own, and one that is picked out, replace those of their tones. */
/** @type {(facts: Facts, picked: number | null) => number[]} */
export function blocksOnShow({ run, attempt }, picked) {
  const blocks = upTo(Math.min(run.recording.sources.length, MOST_BLOCKS));
  for (const j of [attempt?.source ?? null, picked]) if (j !== null) blocks[j % MOST_BLOCKS] = j;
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
  const { run, rank } = facts;
  const { em } = scene;
  const supports = blocks.map((j) => rowsOnShow(facts, j));
  const gap = 1.1 * em;
  const cell = (box.w - gap * (blocks.length - 1)) / Math.max(supports.flat().length, 1);
  scene.text(`${symbol}, pulled apart`, [box.x, box.y - 0.85 * em], {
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
    scene.grid(block.cellsOf(blockOf(facts, j), run.recording.scales.covariance), down, across, {
      key: `block ${j}`,
    });
    scene.box(block.box, { tone, width: 2 });
    block.nameRows(pairTones(pair), `block ${j}`).ring(pair[0], pair[1]);
    const right = block.box.x + side + 5 * em < box.x + box.w;
    const x = right ? block.box.x + side + 0.4 * em : block.box.x - gutterOf(scene, facts);
    const y = block.box.y + (right ? 0.5 * em : side - 0.5 * em);
    scene.text(facts.sourceName(j), [x, y], { tone, bold: true, align: right ? "left" : "right" });
    block.listen("matrix", `The block of ${facts.sourceName(j)}`, pair, { name: `block ${j}` });
  }
  scene.text(restOfSum(facts, blocks), [box.x, box.y + box.h + 0.7 * em], {
    align: "left",
    tone: "K",
    room: box.w,
  });
}

/** What Σ holds besides these blocks. @type {(facts: Facts, blocks: number[]) => string} */
function restOfSum({ run, truth, state }, blocks) {
  const { sources, noise, sampled } = run.recording;
  const more = sources.length - blocks.length;
  const parts = [
    more ? `+ ${more} more` : "",
    noise.some((variance) => variance > run.roundOff) ? "+ noise D" : "",
  ];
  if (!truth) parts.push("+ a rest");
  else if (sampled && (state.matrix !== "population" || !run.canMultiply)) parts.push("+ sampling");
  return parts.filter(Boolean).join(" ");
}

/** Each block alone, in a frame as large as Σ's: down a column, or in rows on a tall screen. */
/** @type {(scene: Scene, facts: Facts, box: Box, blocks: number[], pair: number[]) => void} */
export function drawThumbnails(scene, facts, box, blocks, pair) {
  const { em, wide } = scene;
  const across = wide ? 1 : Math.min(blocks.length, 2);
  const down = Math.ceil(blocks.length / across);
  const side = Math.min(
    (box.w - 0.6 * em * (across - 1)) / across,
    (box.h + 1.4 * em) / down - 1.4 * em,
  );
  const top = box.y + (wide ? (box.h + 1.4 * em - down * (side + 1.4 * em)) / 2 : 0);
  for (const [place, j] of blocks.entries()) {
    const x = box.x + (wide ? (box.w - side) / 2 : (place % across) * (side + 0.6 * em));
    const small = Grid.square(
      scene,
      facts,
      [x, top + Math.floor(place / across) * (side + 1.4 * em)],
      side,
      // In a frame of so many rows, a block would be a speck.
      facts.rows.length > side ? rowsOnShow(facts, j) : facts.rows,
    );
    const tone = sourceTone(j);
    if (!small.box.w) continue;
    small.fill(`thumbnail ${place}`, blockOf(facts, j), facts.run.recording.scales.covariance);
    small.outlineBlock(facts.run.recording.sources[j].rows, { tone, width: 1.2 });
    small.title(
      `${place ? "+ " : ""}${facts.sourceName(j)}`,
      { tone, size: 0.87, room: side + 0.4 * em },
      -0.25 * em,
    );
    if (pair.every((i) => facts.run.weights[i].has(j))) small.ring(pair[0], pair[1], { width: 2 });
  }
  const x = box.x + (wide ? box.w : across * (side + 0.6 * em)) / 2;
  scene.text(restOfSum(facts, blocks), [x, top + down * (side + 1.4 * em) - 0.7 * em], {
    tone: "K",
    room: box.w + (wide ? 3 * em : 0),
  });
  if (wide) scene.text("=", [box.x + box.w + em, box.y + box.h / 2], { size: 1.6 });
}

/** Each block is outlined in Σ. One that is picked out stands clear of the rest. */
/** @type {(sigma: Grid, table: Table, blocks: number[], picked: number | null) => void} */
export function outlineBlocks(sigma, table, blocks, picked) {
  const { scene, facts } = sigma;
  const { sources, scales } = facts.run.recording;
  /** @type {(j: number, entries: Table, style?: import("./scene.js").Style) => void} */
  const drawInPlace = (j, entries, style) => {
    const [rows, columns] = [sigma.rows, sigma.columns].map((axis) =>
      partOfAxis(axis, rowsOnShow(facts, j)),
    );
    const cells = facts.run.cells(entries, rows.indices, columns.indices, scales.covariance);
    scene.grid(cells, rows, columns, style);
  };
  for (const j of blocks) {
    // Unseen, each block lies ready in its place, from which it is pulled out.
    drawInPlace(j, blockOf(facts, j), { key: `block ${j}`, alpha: 0 });
    sigma.outlineBlock(sources[j].rows, { tone: sourceTone(j) });
  }
  if (picked === null || !blocks.length) return;
  scene.box(sigma.box, { tone: "page", fill: 0.75 });
  drawInPlace(picked, table);
  sigma.outlineBlock(sources[picked].rows, { tone: sourceTone(picked), width: 3 });
}
