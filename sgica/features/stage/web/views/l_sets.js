// L sets: the columns in L are lifted out and divided, their median is taken, and it is scaled.
// Each part shows only what it begins with and what it makes.

import { partOfAxis, runsOf } from "../../../../drawing/web/axis.js";
import {
  columnText,
  counted,
  liftedText,
  medianText,
  ratioTable,
  ratioText,
  scaleText,
} from "../recording/arithmetic.js";
import { DIVIDE, LIFT, MEDIAN, partNames, SCALE } from "../recording/facts.js";
import { flawsOf } from "../recording/flaws.js";
import { rowsThatMatter } from "../recording/rows.js";
import { drawMedianLens, drawScaleLens } from "../scene/close_ups.js";
import {
  copiesTitle,
  drawCopies,
  drawDirection,
  drawLifted,
  drawMatch,
  drawMultipliers,
  drawOperator,
  drawRowArrow,
  drawScaled,
  drawTrueColumn,
  gridOfColumn,
  gridOfL,
  markFlaws,
  nameCopies,
  timesText,
} from "../scene/copies.js";
import { least } from "../scene/geometry.js";
import {
  centreOf,
  cutAcross,
  cutDown,
  isRoomy,
  THE_REST,
  trimmed,
  underTitle,
} from "../scene/layout.js";
import { drawCovariance, drawOverview, Grid, gutterOf, sourceTone } from "../scene/matrices.js";
import { drawSpoiltChart } from "../scene/spoilt_chart.js";
import { STRIP_EM, STRIPS_EM, setsLayout } from "./l_sets_layout.js";

/** @import { Facts } from "../recording/facts.js" */
/** @import { Focus } from "../scene/copies.js" */
/** @import { Box } from "../scene/geometry.js" */
/** @import { Scene } from "../scene/scene.js" */
/** @import { SetsPlaces } from "./l_sets_layout.js" */
/** @typedef {(sigma: Grid, places: SetsPlaces, focus: Focus) => void} PartOfSets */

const COLUMN_EM = 3.2; // the width of ã, â and the true column
const SHARE_OF_PANEL_CHART = 0.47;
const ALIKE_WITHIN = 0.05; // of their value: copies that look the same
const DRAW_PART = [drawLiftPart, drawDividePart, drawMedianPart, drawScalePart];

/** @type {(scene: Scene, facts: Facts) => void} */
export function drawSetsView(scene, facts) {
  const part = partOnShow(facts);
  const places = setsLayout(scene, facts, part);
  const focus = focusOf(facts, part);
  const sigma = drawSigmaOfSets(scene, facts, places, focus, part);
  if (facts.choice.L.length) DRAW_PART[part](sigma, places, focus);
  else drawEmptyL(scene, facts, places.tables, part === MEDIAN ? places.aside : null);
}

/** A consensus that fails leaves copies, and no column. @param {Facts} facts */
function partOnShow(facts) {
  const hasColumn = facts.direction || facts.guide.direction || !facts.choice.L.length;
  return hasColumn ? facts.part : Math.min(facts.part, DIVIDE);
}

/** The tables of the part on show, without Σ. @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawCopiesPanel(scene, facts, box) {
  const part = partOnShow(facts);
  const focus = focusOf(facts, part);
  const factors = part === LIFT ? 1.6 * scene.em : 0;
  const area = trimmed(underTitle(scene, box), { left: gutterOf(scene, facts), top: factors });
  if (!facts.choice.L.length) return drawEmptyL(scene, facts, area, null);
  if (part === MEDIAN) return void drawMedianTables(scene, facts, area, focus, true);
  const [tables, aside] = part === SCALE ? cutAcross(area, [THE_REST, THE_REST]) : [area, area];
  // The parts start from Σ's cells, which are not drawn here.
  const sigma = Grid.within(scene, facts, area);
  DRAW_PART[part](sigma, { sigma: area, overview: null, tables, aside, lens: aside }, focus);
}

/** @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawChartPanel(scene, facts, box) {
  const row = facts.choice.L.length ? focusOf(facts, MEDIAN).row : null;
  drawSpoiltChart(scene, facts, box, row);
  scene.readout = row === null ? emptyLText(facts) : medianText(facts, row);
}

/** @param {Facts} facts */
const emptyLText = ({ choice }) => `K has ${counted(choice.K.length, "point")}, and L has 0.`;

/** One of a pinned pair: the copies, their median, and the chart. @type {(scene: Scene, facts: Facts, box: Box) => void} */
export function drawSetsPanel(scene, facts, box) {
  const [left, chart] = cutAcross(box, [THE_REST, SHARE_OF_PANEL_CHART * box.w], 0.6 * scene.em);
  const tables = trimmed(underTitle(scene, left), { left: gutterOf(scene, facts) });
  if (!facts.choice.L.length) return drawEmptyL(scene, facts, tables, chart);
  const focus = focusOf(facts, MEDIAN);
  drawMedianTables(scene, facts, tables, focus, false);
  drawSpoiltChart(scene, facts, chart, focus.row);
}

/** @type {(scene: Scene, facts: Facts, tables: Box, chart: Box | null) => void} */
function drawEmptyL(scene, facts, tables, chart) {
  scene.text("L is empty", centreOf(tables), { size: 1.2, bold: true, tone: "L", room: tables.w });
  if (chart) drawSpoiltChart(scene, facts, chart, null);
  scene.readout = emptyLText(facts);
}

/** @type {(facts: Facts, part: number) => Focus} */
function focusOf(facts, part) {
  const { run, state, guide, attempt } = facts;
  const { pointer } = state;
  const L = [...facts.choice.L];
  const onRow = pointer !== null && pointer.zone !== "scale";
  const telling = tellingRow(guide, part, facts.guides);
  const row = onRow ? pointer.i : (state.row ?? (telling < run.r ? telling : attempt.i2));
  const onCopy = onRow && !["column", "chart"].includes(pointer.zone) && L.includes(pointer.k);
  if (onCopy) return { row, k: pointer.k };
  if (part >= MEDIAN) return { row, k: null };
  // The plainest column is one of the guide's, with one source, clear of the diagonal, and large.
  const dullness = (/** @type {number} */ k) => {
    if (!guide.attempt.L.includes(k)) return [1];
    const onDiagonal = [attempt.i1, attempt.i2, row].includes(k);
    const size = Math.abs(guide.matrix.at(guide.attempt.i1, k));
    return [0, guide.run.weights[k].size, +onDiagonal, -size];
  };
  return { row, k: least(L, dullness) ?? null };
}

/**
 * The row to explain until one is pointed at. To divide, it is a large one whose copies look alike.
 * After that it is the row of the attempt's sentence: where a student's ã is furthest from the
 * medians, or where a wrong column errs most. Or else it is where the mean is furthest from the
 * median. Beside a pinned run, it is a row of both columns if one is.
 * @type {(facts: Facts, part: number, guides: Facts[]) => number}
 */
function tellingRow(facts, part, guides) {
  const { run, attempt, direction, index, truth } = facts;
  const early = part < MEDIAN;
  if (!direction) return attempt.i2;
  const [furthest] = guides.flatMap((guide) => guide.attempt?.papers?.furthestRow ?? []);
  if (!early && furthest !== undefined) return furthest;
  if (!early && truth && attempt.match === "wrong" && attempt.worstRow !== null)
    return attempt.worstRow;
  const supports = guides.map((guide) => guide.attempt?.support ?? []);
  return run.remember(`telling row ${index} ${truth} ${early} ${supports.join(";")}`, 1, () => {
    const ratios = ratioTable(facts);
    const dullness = (/** @type {number} */ i) => {
      const ofPair = i === attempt.i1 || i === attempt.i2;
      const outsideColumns = supports.filter((support) => !support.includes(i)).length;
      const size = Math.abs(direction[i]);
      const gaps = Array.from(attempt.L, (k) => ratios.at(i, k) - direction[i]);
      const uneven = gaps.some((gap) => Math.abs(gap) > ALIKE_WITHIN * size);
      const pull = Math.abs(gaps.reduce((sum, gap) => sum + gap));
      return [+ofPair, outsideColumns, early ? +uneven : -pull, -size];
    };
    return least(rowsThatMatter(facts), dullness) ?? attempt.i2;
  });
}

/** @type {(facts: Facts, row: number) => Map<number, string>} */
const namedRows = ({ attempt }, row) => new Map().set(attempt.i1, "i1").set(row, "ink");

/** @type {(scene: Scene, facts: Facts, places: SetsPlaces, focus: Focus, part: number) => Grid} */
function drawSigmaOfSets(scene, facts, places, { row, k }, part) {
  const { attempt, choice, matrix, state } = facts;
  const { i1, i2 } = attempt;
  const sigma = Grid.within(scene, facts, places.sigma);
  drawCovariance(sigma, matrix, facts.title, part === LIFT ? STRIPS_EM * scene.em : 0);
  if (part === LIFT) drawSets(sigma);
  if (part < SCALE) sigma.outlineColumns(choice.L, { tone: "L" });
  if (part > LIFT) sigma.outlineRow(i1, { tone: "i1", key: "row i1", width: 1 });
  if (part === SCALE && facts.run.paper) {
    sigma.read(i1, i2).ring(i1, i2, { key: "marked entry", tone: "i2" });
  }
  sigma.nameRows(part === LIFT ? undefined : new Map([[i1, "i1"]]));
  const { pointer } = state;
  if (pointer?.zone === "matrix") sigma.read(pointer.i, pointer.k).ring(pointer.i, pointer.k);
  else if (k !== null && part === LIFT) sigma.outlineColumns([k]);
  else if (k !== null) sigma.ring(row, k);
  const start = [row, pointer?.zone === "matrix" ? pointer.k : (k ?? choice.L[0] ?? i2)];
  sigma.listen("matrix", "The matrix, with the columns in L", start, { covariance: !facts.zoomed });
  if (facts.zoomed && places.overview) drawOverview(scene, facts, matrix, places.overview, start);
  return sigma;
}

/** K, L and the source's true rows, as marks above their columns. @param {Grid} sigma */
function drawSets({ scene, facts, box, columns }) {
  const { choice, trueColumn, run } = facts;
  const { em } = scene;
  const sets = [
    { name: "L", tone: "L", indices: choice.L },
    { name: "K", tone: "K", indices: choice.K },
  ];
  if (trueColumn) {
    const { j } = trueColumn;
    sets.push({ name: `source ${j}`, tone: sourceTone(j), indices: run.recording.sources[j].rows });
  }
  for (const [place, { name, tone, indices }] of sets.entries()) {
    const y = box.y - 4 - (place + 0.5) * STRIP_EM * em;
    const room = box.x - 5;
    scene.text(name, [box.x - 5, y], { size: 0.8, align: "right", bold: true, tone, room });
    for (const [x, w] of runsOf(columns, indices)) {
      const mark = { x: x + 0.5, y: y - 0.2 * em, w: Math.max(w - 1, 1), h: 0.4 * em };
      scene.box(mark, { tone, fill: 1 });
    }
  }
}

/** Where the columns of L stand in Σ. @param {Grid} sigma */
const homeOfL = ({ rows, columns, facts }) => ({
  rows,
  columns: partOfAxis(columns, [...facts.choice.L]),
});

/** @type {PartOfSets} */
function drawLiftPart(sigma, { tables }, focus) {
  const { scene, facts } = sigma;
  const { em } = scene;
  const { row } = focus;
  const k = /** @type {number} */ (focus.k);
  const roomy = isRoomy(scene);
  const widths = [THE_REST, (roomy ? 7 : 2) * em, COLUMN_EM * em, (roomy ? 3 : 0.5) * em];
  const [slot, , column] = cutAcross(tables, widths);
  const lifted = drawLifted(gridOfL(scene, facts, slot), focus, { from: homeOfL(sigma) });
  lifted.write(facts.rows, [k]).outlineColumns([k]);
  if (facts.state.pointer?.zone === "lifted") lifted.read(row, k);
  if (scene.wide && sigma.filled) drawOperator("→", sigma, lifted, -1, { size: 1.6 });
  else lifted.nameRows(undefined, "tables");

  const multiples = facts.trueColumn !== null && facts.attempt.match !== "wrong";
  lifted.title("Lifted out", { tone: "L", room: slot.w }, multiples ? 1.6 * em : 0);
  if (multiples) {
    const truth = drawTrueColumn(
      gridOfColumn(scene, facts, column),
      facts.state.pointer ? row : -1,
      1,
    );
    drawMultipliers(lifted, k);
    drawOperator(roomy ? "≈ multiples of" : "∝", lifted, truth, -1);
  }
  scene.lead =
    `First, lift out the ${counted(facts.choice.L.length, "column")} in L. ${troubleAhead(facts)}`.trim();
  scene.readout = liftedText(facts, k);
}

/** A slider can break the method while an earlier part is on show. @param {Facts} facts */
function troubleAhead(facts) {
  const flaws = flawsOf(facts);
  if (flaws?.word !== "spoilt" || !flaws.atHalf) return "";
  const rows = `${counted(flaws.atHalf, "row")} ${flaws.atHalf === 1 ? "is" : "are"}`;
  return `${rows} at least half spoilt: see ${partNames(facts.run)[MEDIAN]}.`;
}

/** @type {PartOfSets} */
function drawDividePart(sigma, { tables }, focus) {
  const { scene, facts } = sigma;
  const { i1 } = facts.attempt;
  const { row } = focus;
  const k = /** @type {number} */ (focus.k);
  const operator = `÷ row ${i1}`;
  // A phone has room for one table, so the copies take the place of the lifted columns.
  const slots = cutAcross(tables, isRoomy(scene) ? [THE_REST, THE_REST] : [THE_REST], 5 * scene.em);
  const [first, copies = first] = slots.map((slot) => gridOfL(scene, facts, slot));
  if (copies === first) {
    drawCopies(copies, focus).title(`${operator}: ${copiesTitle(facts)}`, { room: tables.w });
  } else {
    drawLifted(first, focus, { from: homeOfL(sigma) }).title("Lifted out", { tone: "L" });
    first.write([i1, row]).outlineRow(i1, { tone: "i1" });
    for (const i of [row, i1]) first.ring(i, k);
    const cells = first.cellsOf(facts.matrix, facts.scales.covariance);
    drawCopies(copies, focus, { from: { columns: first.columns, cells } });
    copies.title(copiesTitle(facts));
    drawOperator(operator, first, copies, i1, { tone: "i1" });
  }
  first.nameRows(namedRows(facts, row), "tables");
  copies.write([i1]).read(row, k).ring(row, k);
  scene.lead = `Divide each column in L by its entry in row ${facts.run.nameOf(i1)}, to get one copy from each.`;
  scene.readout = ratioText(facts, row, k);
}

/** @type {PartOfSets} */
function drawMedianPart({ scene, facts }, places, focus) {
  const { run, attempt } = facts;
  const copies = drawMedianTables(scene, facts, places.tables, focus, isRoomy(scene));
  if (facts.direction) drawMedianLens(copies, places.lens, focus.row);
  drawSpoiltChart(scene, facts, places.aside, focus.row);
  const usual = run.paper ? "its median" : "the value that its copies agree on best";
  const keeps = run.replaces("combine") ? "what your combine gave" : usual;
  scene.lead = `Each column in L, divided by row ${run.nameOf(attempt.i1)}, is one copy. Each row keeps ${keeps}.`;
}

/** The copies, and ã. @type {(scene: Scene, facts: Facts, box: Box, focus: Focus, roomy: boolean) => Grid} */
function drawMedianTables(scene, facts, box, focus, roomy) {
  const { em } = scene;
  const { row, k } = focus;
  const column = Math.min(COLUMN_EM * em, 0.25 * box.w);
  const [slot, place] = cutAcross(box, [THE_REST, column], (roomy ? 4.2 : 1.2) * em);
  const copies = drawCopies(gridOfL(scene, facts, slot), focus);
  nameCopies(copies, slot.w);
  copies.nameRows(namedRows(facts, row), "tables");
  copies.outlineRow(row, { key: "pointed row" });
  markFlaws(copies, row);
  if (k !== null) copies.read(row, k).ring(row, k);
  if (facts.direction) {
    const direction = drawDirection(gridOfColumn(scene, facts, place), row, copies);
    const usual = facts.run.paper ? "median" : "agree on";
    const word = facts.run.replaces("combine") ? "yours" : usual;
    drawRowArrow(roomy ? word : "", copies, direction, row);
    direction.listen("column", "The column", [row, 0]);
  }
  scene.readout = `${k === null ? "" : ratioText(facts, row, k)} ${medianText(facts, row)}`;
  return copies;
}

/** @type {PartOfSets} */
function drawScalePart({ scene, facts }, places, { row }) {
  const { em } = scene;
  const { run, attempt, state, trueColumn } = facts;
  const { tables, aside } = places;
  scene.lead = run.paper
    ? "Dividing lost the size of the column. One entry brings it back: drag t."
    : "Dividing lost the size of the column. A fit brings it back.";
  if (run.replaces("scale"))
    scene.lead = "Dividing lost the size of the column. Your scale is to bring it back.";
  if (!facts.direction) {
    scene.text("no ã", centreOf(tables), { tone: "bad", bold: true, size: 1.2 });
    scene.readout = medianText(facts, row);
    return;
  }
  const width = Math.min(COLUMN_EM * em, tables.w / 5);
  const gap = Math.min(4.5 * em, (tables.w - 3 * width - em) / 2);
  const [unscaled, scaled, truth] = cutAcross(tables, [width, width, width], gap).map((box) =>
    gridOfColumn(scene, facts, box),
  );
  drawDirection(unscaled, row).nameRows(namedRows(facts, row), "tables");
  const scale = state.stretch ?? attempt.scale;
  if (scale === null)
    scene.text("no â", centreOf(scaled.box), { tone: "bad", bold: true, size: 1 });
  else drawOperator(timesText(scale), unscaled, drawScaled(scaled, row, scale, unscaled), row);
  if (trueColumn) drawTrueColumn(truth, row, trueColumn.sign);
  if (trueColumn && scale !== null) drawMatch(scaled, truth, row);
  const box = { ...unscaled.box, w: truth.box.x + width - unscaled.box.x };
  unscaled.listen("column", "The column", [row, 0], { box });
  if (run.paper) drawScaleLens(scene, facts, cutDown(aside, [Math.min(aside.h, 10 * em)])[0]);
  const zone = state.pointer?.zone;
  if (zone === "column") scene.readout = columnText(facts, row);
  else scene.readout = zone === "matrix" ? medianText(facts, row) : scaleText(facts);
}
