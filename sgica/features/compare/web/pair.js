// One method's Â beside A, as a scene for the stage's painter.

import { evenAxis, indexAt, upTo } from "../../../drawing/web/axis.js";
import { bytesOf } from "../../../drawing/web/dom.js";
import { written } from "../../stage/web/recording/arithmetic.js";
import { cutAcross, cutDown, underTitle, wholeOf } from "../../stage/web/scene/layout.js";

/** @import { Box, Point } from "../../stage/web/scene/geometry.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { Pair, Shaded } from "./records.js" */

const WIDEST_COLUMN = 5; // em
const TALLEST_CELL = 2; // times its width
const COLUMN_MARKS = {
  found: { sign: "✓", tone: "good", height: 1 },
  missed: { sign: "✗", tone: "bad", height: 0.35 },
  uncounted: { sign: "–", tone: "K", height: 0.1 },
};

/** @type {(scene: Scene, pair: Pair, name: string, pointer: Point | null) => void} */
export function drawTruthAndEstimate(scene, pair, name, pointer) {
  const { em } = scene;
  const { truth, estimate } = pair;
  const area = underTitle(scene, wholeOf(scene));
  const gap = 1.2 * em;
  const counts = [truth.columns, (estimate ?? truth).columns];
  const column = Math.min((area.w - gap - 2) / (counts[0] + counts[1]), WIDEST_COLUMN * em);
  const widths = counts.map((count) => count * column);
  const height = Math.min(area.h, TALLEST_CELL * column * pair.rows.length);
  const boxes = cutAcross(cutDown(area, [Math.max(height, 6 * em)])[0], widths, gap);
  drawShaded(scene, pair, truth, boxes[0], "A: the truth");
  if (!estimate) return;
  drawShaded(scene, pair, estimate, boxes[1], `Â: ${name}`);
  drawColumnMarks(scene, pair, boxes[1], column);
  if (pointer) readEntry(scene, pair, boxes, column, pointer);
}

/** @type {(scene: Scene, pair: Pair, matrix: Shaded, box: Box, title: string) => void} */
function drawShaded(scene, { scale }, { shape, codes, values }, box, title) {
  const cells = { codes: bytesOf(codes), colours: scale.colours, values };
  const rows = evenAxis(upTo(shape[0]), box.y, box.h);
  const columns = evenAxis(upTo(shape[1]), box.x, box.w);
  scene.box(box, { tone: "K", alpha: 0.45 });
  scene.grid(cells, rows, columns, { numbers: rows.size > 1.1 * scene.em });
  const place = /** @type {Point} */ ([box.x + box.w / 2, scene.lineAbove(box.y)]);
  scene.text(title, place, { size: 1.1, bold: true, room: box.w + scene.em });
}

/** Under Â: a sign for each column of A, or where those have no room, a bar. */
/** @type {(scene: Scene, pair: Pair, box: Box, column: number) => void} */
function drawColumnMarks(scene, { marks }, box, column) {
  const { em } = scene;
  const foot = box.y + box.h;
  for (const [j, mark] of marks.entries()) {
    const { sign, tone, height } = COLUMN_MARKS[mark];
    const x = box.x + j * column;
    const label = column > 4 * em && mark !== "uncounted" ? `${sign} ${mark}` : sign;
    if (column > 0.8 * em)
      scene.text(label, [x + column / 2, foot + 0.8 * em], { tone, size: 1, bold: true });
    else scene.box({ x, y: foot + 4, w: 0.8 * column, h: height * em }, { tone, fill: 1 });
  }
  if (column <= 0.8 * em) {
    const y = foot + 0.75 * em;
    scene.text("found ▮", [box.x - 0.3 * em, y], { tone: "good", align: "right" });
    scene.text("missed ▪", [box.x - 4 * em, y], { tone: "bad", align: "right" });
  }
  const edge = box.x + marks.length * column;
  const extra = Math.round((box.x + box.w - edge) / column);
  if (!extra) return;
  scene.line([edge, box.y], [edge, foot], { dash: [4, 3] });
  scene.tag(`${extra} extra`, [(edge + box.x + box.w) / 2, foot - 0.7 * em]);
}

/** The entry under the pointer is ringed in both matrices. */
/** @type {(scene: Scene, pair: Pair, boxes: Box[], column: number, pointer: Point) => void} */
function readEntry(scene, { rows, truth, estimate }, boxes, column, [x, y]) {
  const box = boxes.find((each) => x >= each.x && x < each.x + each.w);
  if (!box || y < box.y || y > box.y + box.h || !truth.values || !estimate?.values) return;
  const down = evenAxis(upTo(rows.length), box.y, box.h);
  const row = indexAt(down, y);
  const j = Math.floor((x - box.x) / column);
  const found = written(estimate.values[row * estimate.columns + j]);
  const inTruth = j < truth.columns;
  for (const each of boxes.slice(inTruth ? 0 : 1))
    scene.box(
      { x: each.x + j * column, y: down.starts[row], w: column, h: down.size },
      { width: 2 },
    );
  const wanted = inTruth ? `A has ${written(truth.values[row * truth.columns + j])}, and ` : "";
  scene.readout = `Sensor ${rows[row]}, column ${j}: ${wanted}Â has ${found}.`;
}
