// For tests/features/stage: what the stage would say and draw, for the runs and states on stdin.

import { readFileSync } from "node:fs";
import { startOf } from "../../sgica/drawing/web/axis.js";
import { numbersOfCells } from "../../sgica/drawing/web/cells.js";
import { bytesOf } from "../../sgica/drawing/web/dom.js";
import {
  Facts,
  OPENING_STATE,
  openingStep,
} from "../../sgica/features/stage/web/recording/facts.js";
import { flawsOf } from "../../sgica/features/stage/web/recording/flaws.js";
import { unpack } from "../../sgica/features/stage/web/recording/recording.js";
import { Run } from "../../sgica/features/stage/web/recording/run.js";
import { boxAround, overlap } from "../../sgica/features/stage/web/scene/geometry.js";
import { Scene } from "../../sgica/features/stage/web/scene/scene.js";
import { reachOfCones } from "../../sgica/features/stage/web/views/cones.js";
import { drawView } from "../../sgica/features/stage/web/views/views.js";

/** Roughly where a text stands: there are no fonts here to measure it with. */
function boxOf({ text, x, y, size = 0.87, align = "center", room = Infinity }, em) {
  const width = Math.min(0.44 * size * em * [...text.normalize()].length, room);
  const shift = { left: 0.5, center: 0, right: -0.5 }[align];
  return { text, ...boxAround([x + shift * width, y], width, 0.72 * size * em) };
}

function faultsOf({ shapes, regions, width, height, em }) {
  const boxes = shapes
    .filter(({ kind, top }) => kind === "text" && !top)
    .map((text) => boxOf(text, em));
  const outside = [...boxes, ...regions.map(({ box, name }) => ({ ...box, text: name }))].filter(
    ({ x, y, w, h }) => !(x > -2 && y > -2 && w >= 0 && x + w < width + 2 && y + h < height + 2),
  );
  const crowded = boxes.flatMap((box, place) =>
    boxes
      .slice(place + 1)
      .filter((other) => overlap(box, other))
      .map((other) => `${box.text} on ${other.text}`),
  );
  return [...outside.map(({ text }) => `${text} outside`), ...crowded];
}

/** The size in pixels of each number that would be painted. */
function numberSizes({ shapes, em }) {
  return shapes.flatMap(
    ({ kind, text, size = 0.87, alpha, cells, rows, columns, numbers = true }) => {
      if (kind === "text") return /[\d#]/.test(text) && !/\p{L}{2}/u.test(text) ? [size * em] : [];
      if (kind !== "grid" || alpha === 0) return [];
      const plan = numbersOfCells(cells, columns.size, rows.size, numbers);
      return plan ? Array(plan.texts.size).fill(plan.size) : [];
    },
  );
}

/** Where each keyed shape stands. A grid also has its rows and columns, as they are ordered on screen. */
function keyedShapes({ shapes }) {
  const inOrder = (axis) =>
    Array.from(axis.indices).sort((a, b) => startOf(axis, a) - startOf(axis, b));
  const described = ({ kind, x, y, w, h, tone, rows, columns }) =>
    kind === "grid" ? { rows: inOrder(rows), columns: inOrder(columns) } : { x, y, w, h, tone };
  return Object.fromEntries(
    shapes.filter(({ key }) => key).map((shape) => [shape.key, described(shape)]),
  );
}

/** For each row, the k in L that the picture takes for spoilt. */
function spoiltOf(facts) {
  const flaws = facts.attempt && flawsOf(facts);
  if (flaws?.word !== "spoilt") return null;
  return facts.run.everyRow.map((i) => [...facts.choice.L].filter((k) => flaws.has(i, k)));
}

const { recordings, cases } = JSON.parse(readFileSync(0, "utf8"));
const runs = [];
for (const recording of recordings) runs.push(new Run(await unpack(bytesOf(recording))));

/** A step of null is where the view opens. */
function factsOf(run, patch, trials, company) {
  const state = { ...OPENING_STATE, ...patch };
  state.step ??= openingStep(run, state.view);
  return new Facts(run, state, trials, {}, company);
}

const answers = cases.map((asked) => {
  const {
    run,
    screen = [1320, 510, 15],
    trials,
    setting,
    anchor,
    pinned,
    names = [],
    ...state
  } = asked;
  const other = (index, name) =>
    index === undefined ? undefined : factsOf(runs[index], state, {}, { name });
  runs[run].setting = setting;
  const company = { anchor: other(anchor), pinned: other(pinned, names[0]), name: names[1] };
  const facts = factsOf(runs[run], state, trials, company);
  const scene = new Scene(...screen);
  drawView(scene, facts);
  return {
    readout: scene.readout.trim(),
    lead: scene.lead,
    texts: scene.shapes.filter(({ kind }) => kind === "text").map(({ text }) => text),
    faults: faultsOf(scene),
    numbers: numberSizes(scene),
    shapes: keyedShapes(scene),
    regions: Object.fromEntries(
      scene.regions.map(({ name, box, covariance, points }) => [
        name,
        { box, covariance: Boolean(covariance), points: [...(points?.keys() ?? [])] },
      ]),
    ),
    limits: [facts.scales.covariance.limit, facts.scales.mixing.limit],
    rows: facts.rows.toSorted((a, b) => (facts.rank ? facts.rank[a] - facts.rank[b] : a - b)),
    reach: facts.attempt && reachOfCones(facts),
    spoilt: spoiltOf(facts),
  };
});
process.stdout.write(JSON.stringify(answers));
