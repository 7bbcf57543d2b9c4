// Shapes onto the canvas.

import { EASY_TYPE } from "../../../../drawing/web/cells.js";
import { paintCells, paintNumbers } from "../../../../drawing/web/painter.js";

/** @import { Lettering } from "../../../../drawing/web/painter.js" */
/** @import { Shape } from "../scene/scene.js" */
/** @typedef {Lettering & {em: number, tones: Record<string, string>}} Look */
/** @typedef {(pen: CanvasRenderingContext2D, shape: Shape, look: Look) => void} Brush */

const TEXT_SIZE = 0.87; // em, unless a shape says otherwise
const SMALLEST_TEXT = 0.72; // em, to which a text shrinks before it is squeezed

/** @type {(pen: CanvasRenderingContext2D, shape: Shape) => void} */
function fillAndStroke(pen, { fill = 0, width = fill ? 0 : 1 }) {
  if (width) pen.stroke();
  pen.globalAlpha *= fill;
  if (fill) pen.fill();
}

/** @type {Record<string, Brush>} */
const BRUSHES = {
  grid(pen, { cells, rows, columns, numbers = true, moving }, look) {
    paintCells(pen, cells, rows, columns, moving);
    paintNumbers(pen, cells, rows, columns, look, numbers);
  },

  box(pen, shape, { tones }) {
    pen.rect(shape.x, shape.y, shape.w, shape.h);
    if (!shape.fill && (shape.width ?? 1) >= 1.5 && Math.min(shape.w, shape.h) > 9) {
      // A casing keeps an outline clear of the cells' colours.
      const { strokeStyle, lineWidth } = pen;
      Object.assign(pen, { strokeStyle: tones.page, lineWidth: lineWidth + 2 });
      pen.setLineDash([]);
      pen.stroke();
      pen.setLineDash(shape.dash ?? []);
      Object.assign(pen, { strokeStyle, lineWidth });
    }
    fillAndStroke(pen, shape);
  },

  line(pen, { path, arrow, curved, bent, width = 1 }) {
    const [x0, y0, x1, y1] = path.slice(-4);
    const angle = Math.atan2(y1 - y0, x1 - x0);
    const length = Math.hypot(x1 - x0, y1 - y0);
    const head = arrow ? Math.min(3 * width + 4, length) : 0;
    /** @type {(back: number, turn: number) => [number, number]} */
    const behind = (back, turn) => [
      x1 - back * Math.cos(angle + turn),
      y1 - back * Math.sin(angle + turn),
    ];
    for (let place = 0; place < path.length - 2; place += 2)
      pen.lineTo(path[place], path[place + 1]);
    if (curved) pen.bezierCurveTo((x0 + x1) / 2, y0, (x0 + x1) / 2, y1, x1, y1);
    else if (bent) pen.quadraticCurveTo((x0 + 3 * x1) / 4, y0, x1, y1);
    else pen.lineTo(...behind(0.8 * head, 0));
    pen.stroke();
    if (!head) return;
    pen.beginPath();
    for (const corner of [behind(0, 0), behind(head, 0.45), behind(head, -0.45)])
      pen.lineTo(...corner);
    pen.fill();
  },

  mark(pen, { form, x, y, radius, width }, { tones }) {
    if (form === "cross") {
      for (const side of [-radius, radius]) {
        pen.moveTo(x - radius, y - side);
        pen.lineTo(x + radius, y + side);
      }
    } else if (form === "diamond") {
      for (const turn of [0, 0.5, 1, 1.5].map((halves) => halves * Math.PI))
        pen.lineTo(x + 1.3 * radius * Math.cos(turn), y + 1.3 * radius * Math.sin(turn));
      pen.closePath();
    } else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.lineWidth = width ?? 1.6;
    if (form === "cross" || form === "ring") return pen.stroke();
    // A rim keeps marks that touch apart.
    pen.strokeStyle = tones.page;
    if (radius > 3) pen.stroke();
    pen.fill();
  },

  text(pen, { text, count, x, y, size = TEXT_SIZE, align = "center", bold, halo, room }, look) {
    const shown =
      count === undefined ? text : text.replace("#", Math.round(count).toLocaleString("en"));
    setFont(pen, size * look.em, bold, look);
    // Measuring is slow, and no letter is as wide as it is tall.
    const tight = room && shown.length * size * look.em * 0.7 > room;
    const excess = tight ? pen.measureText(shown).width / room : 1;
    if (excess > 1) setFont(pen, Math.max(size / excess, SMALLEST_TEXT) * look.em, bold, look);
    pen.textAlign = align;
    if (halo) Object.assign(pen, { strokeStyle: look.tones.page, lineWidth: 4 });
    if (halo) pen.strokeText(shown, x, y, room);
    pen.fillText(shown, x, y, room);
  },

  wedge(pen, shape) {
    const { x, y, w, h, near, sectors = [[shape.low, shape.high]] } = shape;
    for (const [low, high] of sectors) {
      const far = (w + h) / Math.cos((high - low) / 2);
      const corners = [
        [low, -far, -near],
        [low, far, -near],
        [high, far, near],
        [high, -far, near],
      ];
      for (const [corner, [angle, out, side]] of corners.entries()) {
        const cos = Math.cos(angle);
        const sin = Math.sin(angle);
        pen[corner ? "lineTo" : "moveTo"](
          x + w / 2 + out * cos - side * sin,
          y + h / 2 - out * sin - side * cos,
        );
      }
      pen.closePath();
    }
    fillAndStroke(pen, shape);
  },
};

/** Each tone has a colour for a light page and one for a dark. */
/** @type {(paper: {dark: boolean, ink: string, page: string}, tones: Record<string, string[]>) => Look["tones"]} */
export function tonesOn({ dark, ink, page }, tones) {
  const chosen = Object.entries(tones).map(([name, both]) => [name, both[Number(dark)]]);
  return { ...Object.fromEntries(chosen), ink, page };
}

let presentFont = "";

/** Setting a font is slow, even the same one. */
/** @type {(pen: CanvasRenderingContext2D, pixels: number, bold: boolean | undefined, look: Look) => void} */
function setFont(pen, pixels, bold, { family }) {
  const font = `${bold ? 600 : 400} ${Math.max(Math.round(2 * pixels) / 2, EASY_TYPE)}px ${family}`;
  if (font !== presentFont) pen.font = presentFont = font;
}

/** @type {(pen: CanvasRenderingContext2D, shapes: Shape[], look: Look) => void} */
export function paintShapes(pen, shapes, look) {
  pen.lineJoin = "round";
  presentFont = "";
  for (const shape of [...shapes.filter(({ top }) => !top), ...shapes.filter(({ top }) => top)]) {
    const { kind, alpha = 1, tone = "ink", width, dash } = shape;
    if (alpha < 0.02) continue;
    const clip = kind === "wedge" ? /** @type {any} */ (shape) : shape.clip;
    if (clip) {
      pen.save();
      pen.beginPath();
      // A clip on whole pixels is much cheaper.
      pen.rect(Math.round(clip.x), Math.round(clip.y), Math.round(clip.w), Math.round(clip.h));
      pen.clip();
    }
    pen.beginPath();
    pen.fillStyle = pen.strokeStyle = look.tones[tone];
    pen.globalAlpha = alpha;
    pen.lineWidth = width || 1;
    if (dash) pen.setLineDash(dash);
    BRUSHES[kind](pen, shape, look);
    if (dash) pen.setLineDash([]);
    if (clip) pen.restore();
    if (kind === "grid") presentFont = "";
  }
}
