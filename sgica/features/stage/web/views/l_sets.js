// L sets: the columns in L are lifted out and divided, their median is taken, and it is scaled.

import { evenAxis, partOfAxis, runsOf } from "../../../../drawing/web/axis.js";
import {
  columnText,
  counted,
  expectedRatios,
  liftedText,
  medianText,
  ratioTable,
  ratioText,
  scaleText,
  spoiltIn,
  written,
} from "../recording/arithmetic.js";
import { drawMedianLens, drawScaleLens, ratioScale } from "../scene/close_ups.js";
import { least } from "../scene/geometry.js";
import { drawCovariance, drawOverview, Grid, gutterOf, sourceTone } from "../scene/matrices.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Table } from "../recording/run.js" */
/** @import { Scene } from "../scene/scene.js" */

const [DIVIDE, MEDIAN, SCALE] = [1, 2, 3]; // as PARTS numbers them
const STRIP = 0.8; // em, for each of the sets above Σ
const ABOUT_CONSENSUS = [
  "A consensus needs only a few that agree.",
  "It is then repeated with â's own rows as L.",
];
const MOST_MARKS = 400; // spoilt cells

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawSetsView(scene, facts) {
  const { run, state, attempt, choice, matrix, direction } = facts;
  const { pointer } = state;
  const { i1, i2 } = attempt;
  const part = direction ? state.part : DIVIDE;
  const L = [...choice.L];
  const expected = expectedRatios(facts);
  const spoilt = (/** @type {number} */ i) => (expected ? spoiltIn(facts, i, expected.of(i)) : []);
  const onRow = pointer && pointer.zone !== "scale";
  const row = onRow ? pointer.i : (state.row ?? tellingRow(facts, spoilt, part));
  const pointed = onRow && L.includes(pointer.k) && pointer.zone !== "column" ? pointer.k : null;
  const plainest =
    least(L, (k) => run.weights[k].size + +(k === i1 || k === i2 || k === row)) ?? L[0];
  const k = pointed ?? (part < MEDIAN ? plainest : null);
  const places = setsLayout(scene, facts, part);

  const sigma = Grid.square(scene, facts, places.corner, places.side);
  drawCovariance(sigma, matrix, facts.title, places.strips);
  if (places.strips) drawSets(sigma);
  sigma.outlineColumns(L, { tone: "L" });
  sigma.outlineRow(i1, { tone: "i1", key: "row i1" });
  const marked = new Map().set(i1, "i1").set(row, "ink");
  sigma.nameRows(marked);
  if (part >= SCALE && run.paper) sigma.ring(i1, i2, { key: "marked entry", tone: "i2" });
  if (k !== null && part < DIVIDE) sigma.outlineColumns([k]);
  else if (k !== null) sigma.ring(row, k);
  else if (pointer?.zone === "matrix") sigma.ring(pointer.i, pointer.k, { width: 1.5 });
  const start = [row, onRow ? pointer.k : L[0]];
  sigma.listen("matrix", "The matrix, with the columns in L", start, { covariance: !facts.zoomed });
  if (facts.zoomed && places.overview)
    drawOverview(scene, facts, matrix, places.overview, places.overviewSide, start);

  // On a wide screen the lifted columns stay level with their rows in Σ.
  const level = Grid.square(scene, facts, [0, places.chain.y], places.chain.h);
  const home = { rows: sigma.rows, columns: partOfAxis(sigma.columns, L) };
  const lifted = level.beside(L, places.lifted[0], places.lifted[1], facts.rank);
  if (places.lifted[1]) drawLifted(lifted, home, part, row, k);
  const firstTable = places.lifted[1] ? lifted : level.beside(L, places.copies[0], 1);
  if (!scene.wide) firstTable.nameRows(marked, "lifted");
  if (scene.wide)
    scene.text("→", [(sigma.box.x + sigma.box.w + lifted.box.x) / 2, sigma.middle(i1, i1)[1]], {
      size: 1.3,
    });

  const copies = level.beside(L, places.copies[0], places.copies[1], facts.rank);
  if (part >= DIVIDE) drawCopies(copies, places.lifted[1] ? lifted : null, row, k, spoilt, part);
  if (part >= MEDIAN) {
    drawColumns(copies, places.columns, places.column, row, part);
    drawMedianLens(copies, places.median, row, spoilt(row), expected?.byTruth ? "spoilt" : "stray");
  }
  if (part >= SCALE && run.paper) drawScaleLens(scene, facts, places.scale);
  for (const [line, text] of run.paper || part < MEDIAN ? [] : ABOUT_CONSENSUS.entries()) {
    const { x, y, w } = places.scale;
    scene.text(text, [x + w / 2, y + (1.8 + 1.2 * line) * scene.em], { tone: "K", room: w });
  }

  const leads = [
    `The ${counted(L.length, "column")} in L ${L.length === 1 ? "is" : "are"} lifted out.`,
    `Each column is divided by its entry in row ${run.nameOf(i1)}.`,
    `Each row keeps its ${run.paper ? "median" : "consensus"}.`,
    `Divide the columns in L by row ${run.nameOf(i1)}, take each row's ${run.paper ? "median" : "consensus"}, and scale${run.paper ? ": drag t" : ""}.`,
  ];
  scene.lead = leads[part];
  if (pointer?.zone === "scale") scene.readout = scaleText(facts);
  else if (pointer?.zone === "column")
    scene.readout = part >= SCALE ? columnText(facts, row) : medianText(facts, row);
  else if (part < DIVIDE) scene.readout = liftedText(facts, k ?? plainest);
  else if (part < MEDIAN) scene.readout = ratioText(facts, row, k ?? plainest);
  else if (k !== null) scene.readout = `${ratioText(facts, row, k)} ${medianText(facts, row)}`;
  else
    scene.readout = `${medianText(facts, row)} ${part >= SCALE && !pointer ? scaleText(facts) : ""}`;
}

/** Until one is pointed at: a large row with a few spoilt ratios, or at first a clean one. */
/** @type {(facts: Facts, spoilt: (i: number) => number[], part: number) => number} */
function tellingRow({ run, rows, attempt, direction, index, truth }, spoilt, part) {
  return run.remember(`telling row ${index} ${truth} ${rows.length} ${part < MEDIAN}`, 1, () => {
    const largest = Math.max(...(direction ?? [1]).map(Math.abs));
    const dullness = (/** @type {number} */ i) => {
      const size = Math.abs(direction?.[i] ?? 0) / largest;
      const stray =
        attempt.outcome === "accepted" ? Math.min(spoilt(i).length, 2) : spoilt(i).length;
      return (
        100 * +(i === attempt.i1 || i === attempt.i2) - size + (part < MEDIAN ? stray : -stray)
      );
    };
    return least(rows, dullness) ?? attempt.i2;
  });
}

/** @param {Scene} scene @param {Facts} facts @param {number} part */
function setsLayout(scene, facts, part) {
  const { width, height, em, wide } = scene;
  const gutter = gutterOf(scene, facts);
  const roomy = width > 40 * em;
  const [count, vectors] = [facts.choice.L.length, facts.trueColumn ? 3 : 2];
  const [column, gap] = roomy ? [2.8 * em, 3.8 * em] : [2.3 * em, 1.3 * em];
  const strips = (facts.trueColumn ? 3 : 2) * STRIP * em + 4;
  const lens = 5.6 * em;
  /** The lifted columns, the copies and the vectors, in this much room. @type {(x: number, room: number) => any} */
  const chain = (x, room) => {
    const [between, lead] = [roomy ? gap : 0, roomy ? 0.7 * em : 0];
    const spare = room - vectors * (column + gap) - between - lead;
    const lifted = roomy ? Math.min(0.45 * spare, 2.2 * em * count) : 0;
    const copies = Math.min(spare - lifted, 2.9 * em * count);
    const left = x + lead + (wide ? 0 : (spare - lifted - copies) / 2);
    const first = left + lifted + between + copies + gap;
    return {
      unused: spare - lifted - copies,
      // A phone has room for one table, so the copies take the place of the lifted columns.
      lifted: [left, roomy || part >= DIVIDE ? lifted : copies],
      copies: [left + lifted + between, copies],
      columns: [0, 1, 2].map((place) => first + place * (column + gap)),
    };
  };
  if (wide) {
    const top = 1.7 * em + strips;
    const tall = height - top - lens - 1.2 * em;
    const side = Math.min(tall, 0.3 * width);
    const margin = Math.max(gutter, 3.6 * em);
    const x = margin + chain(0, width - margin - side - 2.5 * em).unused / 2;
    const y = top + (tall - side) / 2;
    const overviewSide = 4.2 * em;
    const below = y + side + 1.2 * em;
    const from = facts.zoomed ? Math.min(x, 0.05 * width) + overviewSide + 2.5 * em : 0.06 * width;
    const each = (0.97 * width - from) / 2;
    return {
      ...chain(x + side + 1.5 * em, width - margin - side - 2.5 * em),
      ...{ side, strips, column, overviewSide, corner: [x, y], chain: { y, h: side } },
      overview: [Math.min(x, 0.05 * width), below],
      median: { x: from, y: below, w: each - 2 * em, h: lens },
      scale: { x: from + each + em, y: below, w: each - em, h: lens },
    };
  }
  const top = 1.7 * em + strips;
  const side = Math.min(0.3 * height - (roomy ? 0 : strips), 0.36 * width);
  const x = Math.max(gutter, roomy ? 3.6 * em : 0);
  const band = Math.max(top + side, 2 * Math.min(lens, 4.7 * em));
  const overviewSide = 4.2 * em;
  const left = x + side + 1.2 * em + (facts.zoomed && roomy ? overviewSide + 1.6 * em : 0);
  const y = band + 2.2 * em;
  return {
    ...chain(gutter, width - gutter - 0.8 * em),
    ...{
      side,
      strips,
      column,
      overviewSide,
      corner: [x, top],
      chain: { y, h: height - y - 1.3 * em },
    },
    overview: roomy ? [x + side + 1.2 * em, top] : null,
    median: { x: left, y: 0, w: width - left - 2, h: band / 2 },
    scale: { x: left, y: band / 2, w: width - left - 2, h: band / 2 },
  };
}

/** K, L and the source's true rows, as marks above their columns. @param {Grid} sigma */
function drawSets({ scene, facts, box, columns }) {
  const { choice, trueColumn, run } = facts;
  const { em } = scene;
  /** @type {[string, string, ArrayLike<number>][]} */
  const sets = [
    ["L", "L", choice.L],
    ["K", "K", choice.K],
  ];
  if (trueColumn) {
    const name = box.x > 3.4 * em ? `source ${trueColumn.j}` : "true";
    sets.push([name, sourceTone(trueColumn.j), run.recording.sources[trueColumn.j].rows]);
  }
  for (const [place, [name, tone, indices]] of sets.entries()) {
    const y = box.y - 4 - (place + 0.5) * STRIP * em;
    scene.text(name, [box.x - 5, y], {
      size: 0.8,
      align: "right",
      bold: true,
      tone,
      room: box.x - 5,
    });
    for (const [x, w] of runsOf(columns, indices))
      scene.box(
        { x: x + 0.5, y: y - 0.2 * em, w: Math.max(w - 1, 1), h: 0.4 * em },
        { tone, fill: 1 },
      );
  }
}

/** @type {(lifted: Grid, home: object, part: number, row: number, k: number | null) => void} */
function drawLifted(lifted, home, part, row, k) {
  const { scene, facts, box } = lifted;
  const { i1 } = facts.attempt;
  const { covariance, mixing } = facts.run.recording.scales;
  const { trueColumn } = facts;
  lifted.fill("lifted", facts.matrix, covariance, { from: home });
  // Why they will be copies: each is the source's column times a number, which stands above it.
  if (trueColumn && scene.wide && facts.attempt.outcome === "accepted") {
    const { j, values } = trueColumn;
    const above = evenAxis([0], box.y - 1.6 * scene.em, 1.3 * scene.em);
    const factors = new Grid(scene, facts, above, lifted.columns);
    factors.fill("factors", { key: `weights of ${j}`, at: (_, index) => values[index] }, mixing);
    factors.title(`Lifted out ≈ multiples of source ${j}`, { tone: "L" });
    if (k !== null) factors.ring(0, k);
  } else lifted.title("Lifted out", { tone: "L" });
  scene.box(box, { tone: "L", width: 2 });
  lifted.nameColumns(new Map(k === null ? [] : [[k, "ink"]]));
  lifted.outlineRow(i1, { tone: "i1" });
  if (k !== null && part < DIVIDE) lifted.outlineColumns([k]);
  else if (k !== null) for (const i of [row, i1]) lifted.ring(i, k);
  if (part >= DIVIDE) {
    const [x, y] = [box.x + box.w + 1.9 * scene.em, lifted.middle(i1, 0)[1]];
    scene.text(`÷ row ${i1}`, [x, y], { tone: "i1", bold: true, room: 3.5 * scene.em });
  }
  lifted.listen("lifted", "The columns in L", [row, k ?? lifted.columns.indices[0]]);
}

/** @type {(copies: Grid, lifted: Grid | null, row: number, k: number | null, spoilt: (i: number) => number[], part: number) => void} */
function drawCopies(copies, lifted, row, k, spoilt, part) {
  const { scene, facts } = copies;
  const { run, attempt, choice } = facts;
  const key = lifted ? "copies" : "lifted";
  const from = lifted
    ? {
        columns: lifted.columns,
        cells: lifted.cellsOf(facts.matrix, run.recording.scales.covariance),
      }
    : undefined;
  const title = lifted
    ? counted(choice.L.length, "copy", "copies")
    : `÷ row ${attempt.i1}: ${counted(choice.L.length, "copy", "copies")}`;
  copies.fill(key, ratioTable(facts), ratioScale(facts), { from }).title(title);
  copies.nameColumns(new Map(k === null ? [] : [[k, "ink"]]));
  copies.outlineRow(attempt.i1, { tone: "i1" });
  if (part >= MEDIAN) {
    const cells = run.remember(
      `spoilt ${facts.index} ${facts.truth} ${facts.rows.length}`,
      MOST_MARKS,
      () => facts.rows.flatMap((i) => spoilt(i).map((column) => [i, column])),
    );
    for (const [i, column] of cells.length <= MOST_MARKS && copies.rows.size > 6 ? cells : []) {
      const { x, y, w, h } = copies.cell(i, column);
      scene.box(
        { x: x + 1, y: y + 1, w: w - 2, h: h - 2 },
        { tone: "bad", width: 1.5, dash: [3, 2] },
      );
    }
    copies.outlineRow(row, { key: "pointed row" });
  }
  if (k !== null) copies.ring(row, k);
  copies.listen("copies", "The copies", [row, k ?? copies.columns.indices[0]], {
    choose: ({ pointer }) => ({ row: pointer?.i ?? null }),
  });
}

/** ã, â and the true column. @type {(copies: Grid, lefts: number[], width: number, row: number, part: number) => void} */
function drawColumns(copies, lefts, width, row, part) {
  const { scene, facts } = copies;
  const { run, attempt, direction, trueColumn, state, index } = facts;
  const { mixing } = run.recording.scales;
  const [tilde, hat, truth] = lefts.map((x) => copies.beside([0], x, width));
  const gap = lefts[0] - copies.box.x - copies.box.w;
  const y = copies.middle(row, 0)[1];
  /** @type {(text: string, grid: Grid, tone?: string) => void} */
  const operator = (text, { box }, tone) =>
    scene.text(text, [box.x - gap / 2, Number.isFinite(y) ? y : box.y + box.h / 2], {
      bold: true,
      room: gap - 2,
      tone,
    });
  const roomy = gap > 3 * scene.em;
  if (!direction) return;

  const collapsed = {
    columns: { ...tilde.columns, starts: Float64Array.of(copies.box.x), size: copies.box.w },
    alpha: 0,
  };
  tilde.fill(
    "direction",
    { key: `direction ${index}`, at: (i) => direction[i] },
    ratioScale(facts),
    { from: collapsed },
  );
  tilde.title("ã").ring(row, 0, { width: 2 });
  operator(roomy ? (run.paper ? "median" : "agree on") : "→", tilde);
  let last = tilde;
  const scale = state.stretch ?? attempt.scale;
  if (part >= SCALE && scale !== null) {
    /** @type {Table} */
    const table = { key: `column ${index} at ${scale}`, at: (i) => scale * direction[i] };
    hat.fill("column", table, mixing, {
      from: {
        columns: tilde.columns,
        cells: tilde.cellsOf({ key: `unscaled ${index}`, at: (i) => direction[i] }, mixing),
      },
    });
    hat.title(state.stretch === null ? "â" : "t ã").ring(row, 0, { width: 2 });
    operator(roomy ? `× ${written(scale)}` : "×t", hat, "i2");
    last = hat;
  } else if (part >= SCALE) {
    scene.text("no â", [hat.box.x + width / 2, hat.box.y + hat.box.h / 2], {
      tone: "bad",
      bold: true,
      size: 1,
    });
  }
  if (part >= SCALE && trueColumn) {
    const { j, values, sign } = trueColumn;
    truth.fill("true column", { key: `source ${j} ${sign}`, at: (i) => sign * values[i] }, mixing);
    truth.title(`${sign < 0 ? "−" : ""}${roomy ? `source ${j}` : "true"}`, {
      tone: sourceTone(j),
      room: width + 1.6 * Math.min(gap, 2 * scene.em) - 8,
    });
    const error =
      scale === null
        ? Infinity
        : Math.hypot(...direction.map((value, i) => scale * value - sign * values[i])) /
          Math.hypot(...values);
    if (scale !== null)
      operator(error < 1e-6 ? "=" : error < 0.1 ? "≈" : "≠", truth, error < 0.1 ? "good" : "bad");
    last = truth;
  }
  const box = { ...tilde.box, w: last.box.x + width - tilde.box.x };
  tilde.listen("column", "The column", [row, 0], { box });
}
