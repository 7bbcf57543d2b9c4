// What the Save menu makes of Home's pictures: each with its title and its key, as they stand.

import { evenAxis, upTo } from "../../../drawing/web/axis.js";
import { cellCodes } from "../../../drawing/web/cells.js";
import { paintCells } from "../../../drawing/web/painter.js";
import { toneOf } from "./picture.js";

/** @import { Subject } from "../../../drawing/web/save_menu.js" */
/** @import { Paper } from "../../../drawing/web/saving.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Pictures } from "./pictures.js" */

const TITLE_ROOM = 26; // pixels above a picture
const KEY_ROOM = 50; // pixels below it
const KEY_WIDTH = 150;
const KEY_SHADES = 41;

/** @type {(pictures: Pictures) => Subject} */
export function subjectOfPictures(pictures) {
  const onScreen = () => pictures.all.filter((picture) => picture.record);
  return {
    panels: () =>
      Object.fromEntries(onScreen().map(({ name, record }) => [name, `Only ${record.title}`])),
    values: () => ({}),
    figure(panel) {
      pictures.point(pictures.truth, null);
      const chosen = onScreen().filter(({ name }) => !panel || name === panel);
      const boxes = chosen.map(({ canvas }) => canvas.getBoundingClientRect());
      const left = Math.min(...boxes.map((box) => box.left));
      const top = Math.min(...boxes.map((box) => box.top)) - TITLE_ROOM;
      return {
        name: `sgica-${panel || "home"}`,
        width: Math.ceil(Math.max(...boxes.map((box) => box.right)) - left),
        height: Math.ceil(Math.max(...boxes.map((box) => box.bottom)) - top) + KEY_ROOM,
        paint(pen, paper) {
          for (const [place, picture] of chosen.entries()) {
            pen.save();
            pen.translate(Math.round(boxes[place].left - left), Math.round(boxes[place].top - top));
            paintWithWords(pen, picture, pictures.frame.pairs, paper);
            pen.restore();
          }
        },
      };
    },
  };
}

/** @type {(pen: CanvasRenderingContext2D, picture: Picture, pairs: number[], paper: Paper) => void} */
function paintWithWords(pen, picture, pairs, paper) {
  const { record, canvas, extras } = picture;
  const { clientWidth: width, clientHeight: height } = canvas;
  picture.draw(pen, paper);
  const middle = picture.box.x + picture.box.w / 2;
  const room = 2 * Math.min(middle, width - middle);
  Object.assign(pen, { font: `600 15px ${paper.family}`, textAlign: "center" });
  pen.fillStyle = paper.ink;
  pen.fillText(record.title, middle, -TITLE_ROOM / 2, room);
  pen.font = `12px ${paper.family}`;
  if (!extras.sharing) return paintColourKey(pen, record.scale, middle, height, room);
  const [clean, contaminated] = pairs.map((count) => count.toLocaleString("en"));
  const lines = {
    clean: `■ ${clean} pairs share one source`,
    contaminated: `■ ${contaminated} share more`,
  };
  for (const [line, [tone, text]] of Object.entries(lines).entries()) {
    pen.fillStyle = toneOf(getComputedStyle(canvas), tone, paper.dark);
    pen.fillText(text, middle, height + 12 + 16 * line, room);
  }
}

/** @type {(pen: CanvasRenderingContext2D, scale: import("../../../drawing/web/cells.js").Scale, middle: number, top: number, room: number) => void} */
function paintColourKey(pen, scale, middle, top, room) {
  const width = Math.min(KEY_WIDTH, room - 4);
  const left = middle - width / 2;
  const shades = upTo(KEY_SHADES);
  const values = shades.map((shade) => scale.limit * ((2 * shade) / (KEY_SHADES - 1) - 1));
  const cells = { codes: cellCodes(values, scale), colours: scale.colours };
  pen.fillText(scale.title, middle, top + 9, room);
  paintCells(pen, cells, evenAxis([0], top + 18, 10), evenAxis(shades, left, width));
  for (const [place, textAlign] of ["left", "center", "right"].entries()) {
    Object.assign(pen, { textAlign });
    pen.fillText(scale.ticks[place], left + (place * width) / 2, top + 38);
  }
}
