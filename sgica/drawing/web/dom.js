// Reading what Python sends, and building a page from it. Text is only ever added as text.

/** @type {(tag: string, properties?: Record<string, any>, ...children: (Node | string)[]) => any} */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} base64 */
export function bytesOf(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  // `Uint8Array.from` would take several times as long.
  for (let place = 0; place < letters.length; place++) bytes[place] = letters.charCodeAt(place);
  return bytes;
}

/** @type {(packed: Uint8Array, format?: CompressionFormat) => Response} */
export const inflated = (packed, format = "gzip") =>
  new Response(new Blob([packed.slice()]).stream().pipeThrough(new DecompressionStream(format)));
