// A figure as a file: SVG, PNG or PDF. All three are made in the browser, and carry the link.

import { element } from "./dom.js";
import { SvgPen, svgElement } from "./svg_pen.js";

/** @import { Lettering } from "./painter.js" */

/**
 * @typedef {Lettering & {page: string}} Paper
 *
 * @typedef {object} Figure
 * @property {string} name  for its file
 * @property {number} width
 * @property {number} height
 * @property {(pen: CanvasRenderingContext2D, paper: Paper) => void} paint
 *
 * @typedef {object} Origin  Where a figure can be made again.
 * @property {string} link  a page and its query
 * @property {string | null} url  null for a page that is opened as a file
 *
 * @typedef {(figure: Figure, paper: Paper, origin: Origin) => void | Promise<void>} Saver
 */

export const SHARPNESS = 3; // a saved PNG's pixels to one of the page's
// A file cannot take the page's font along, so it is laid out in one that every machine has.
const SAVED_FAMILY = '"Sigma bar", Arial, "Liberation Sans", Helvetica, sans-serif';
/** @type {Record<"white" | "dark", Paper>} */
export const PAPERS = {
  white: { page: "#ffffff", ink: "#31333f", dark: false, family: SAVED_FAMILY },
  dark: { page: "#0e1117", ink: "#fafafa", dark: true, family: SAVED_FAMILY },
};
const PNG_HEADER = 33; // bytes of the signature and the first chunk

/** The rule that embeds the font of Σ̄. A saved figure cannot reach the page's fonts. */
export function sigmaBarFace() {
  const quoted = getComputedStyle(document.documentElement).getPropertyValue("--sigma-bar-face");
  return quoted.trim().slice(1, -1).replaceAll("\\", "");
}

/** @type {(name: string, content: Blob | string) => void} */
export function download(name, content) {
  const href = typeof content === "string" ? content : URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  // A browser may ask where to save before it reads the file.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {(origin: Origin) => string} */
const originText = ({ link, url }) => (url?.includes(link) ? url : [link, url].join(" ").trim());

/** @type {(figure: Figure, paper: Paper, origin: Origin) => SVGElement} */
export function svgOf({ width, height, paint }, paper, origin) {
  const pen = new SvgPen();
  paint(/** @type {CanvasRenderingContext2D} */ (/** @type {unknown} */ (pen)), paper);
  return svgElement(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": paper.family },
    svgElement("desc", {}, originText(origin)),
    svgElement("style", {}, sigmaBarFace()),
    svgElement("rect", { width, height, fill: paper.page }),
    pen.root,
  );
}

/** @type {Saver} */
function saveSvg(figure, paper, origin) {
  const text = new XMLSerializer().serializeToString(svgOf(figure, paper, origin));
  download(`${figure.name}.svg`, new Blob([text], { type: "image/svg+xml" }));
}

/** @type {Saver} */
async function savePng({ name, width, height, paint }, paper, origin) {
  const canvas = element("canvas", { width: SHARPNESS * width, height: SHARPNESS * height });
  const pen = canvas.getContext("2d");
  pen.scale(SHARPNESS, SHARPNESS);
  Object.assign(pen, { fillStyle: paper.page, textBaseline: "middle" });
  pen.fillRect(0, 0, width, height);
  paint(pen, paper);
  /** @type {Blob} */
  const png = await new Promise((resolve) => canvas.toBlob(resolve));
  const note = textChunk("Source", originText(origin));
  const parts = [png.slice(0, PNG_HEADER), note, png.slice(PNG_HEADER)];
  download(`${name}.png`, new Blob(parts, { type: png.type }));
}

/** A PNG's chunk is its length, its type and data, and their CRC-32 (PNG specification, 5.3). */
/** @param {string} keyword @param {string} text */
function textChunk(keyword, text) {
  const body = new TextEncoder().encode(`tEXt${keyword}\0${text}`);
  let crc = ~0;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  const chunk = new Uint8Array(body.length + 8);
  const numbers = new DataView(chunk.buffer);
  numbers.setUint32(0, body.length - 4);
  chunk.set(body, 4);
  numbers.setUint32(body.length + 4, ~crc);
  return chunk;
}

/** The browser prints the SVG alone, on a page of its own size. @type {Saver} */
function savePdf(figure, paper, origin) {
  const size = `@page { size: ${figure.width}px ${figure.height}px; margin: 0; }`;
  const picture = svgOf(figure, paper, origin);
  const sheet = element("a", { className: "sgica-sheet" }, element("style", {}, size), picture);
  if (origin.url) sheet.href = origin.url;
  const { title } = document;
  // The title names the file. Without an address to link to, it has to carry the link as well.
  document.title = origin.url ? figure.name : `${figure.name} ${origin.link}`;
  document.documentElement.classList.add("printing-sheet");
  document.body.append(sheet);
  print();
  // On a phone the printing goes on after that call, so the sheet stays until the next gesture.
  const ended = new AbortController();
  const putBack = () => {
    ended.abort();
    sheet.remove();
    document.documentElement.classList.remove("printing-sheet");
    document.title = title;
  };
  for (const name of ["pointerdown", "keydown"])
    addEventListener(name, putBack, { capture: true, signal: ended.signal });
}

export const SAVERS = { svg: saveSvg, png: savePng, pdf: savePdf };
