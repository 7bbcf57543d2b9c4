// Frames, as views/frame.py writes them, and the links that name them.

/** Two links to the same frame have the same key. @param {string} link */
export function linkKey(link) {
  const query = new URLSearchParams(link);
  query.sort();
  return `${query}`;
}

/** A value of null removes its parameter. */
/** @type {(link: string, values: Record<string, string | null>) => string} */
export function linkWith(link, values) {
  const query = new URLSearchParams(link);
  for (const [name, value] of Object.entries(values)) {
    if (value === null) query.delete(name);
    else query.set(name, value);
  }
  return `${query}`;
}

/** The frame, with its codes and a whole scale in each picture. */
/** @type {(frame: any, shades: object) => Promise<any>} */
export async function unpackFrame(frame, shades) {
  const packed = Uint8Array.from(atob(frame.cells), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const cells = new Uint8Array(await new Response(stream).arrayBuffer());
  /** @type {Record<string, any>} */
  const pictures = {};
  let start = 0;
  for (const [name, picture] of Object.entries(frame.pictures)) {
    const end = start + picture.pooled[0] * picture.pooled[1];
    const scale = { ...shades, ...picture.scale };
    pictures[name] = { ...picture, scale, codes: cells.subarray(start, end) };
    start = end;
  }
  return { ...frame, pictures };
}
