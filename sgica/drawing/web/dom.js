// Reading what Python sends, and building a page from it. Text is only ever added as text.

/** @type {(tag: string, properties?: Record<string, any>, ...children: (Node | string)[]) => any} */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} base64 */
export const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));

/** @type {(packed: Uint8Array, format?: CompressionFormat) => Response} */
export const inflated = (packed, format = "gzip") =>
  new Response(new Blob([packed.slice()]).stream().pipeThrough(new DecompressionStream(format)));
