// Building a page from records. Text is only ever added as text.

/** @type {(tag: string, properties?: Record<string, any>, ...children: (Node | string)[]) => any} */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Follow one of the server's streams. `onEnd` gets the reason if it broke off.
 * @type {(url: string, onRecord: (record: any) => void, onEnd: (problem: string | null) => void) => () => void}
 */
export function follow(url, onRecord, onEnd) {
  const source = new EventSource(url);
  /** @param {string | null} problem */
  const end = (problem) => {
    source.close();
    onEnd(problem);
  };
  source.onmessage = (event) => onRecord(JSON.parse(event.data));
  source.addEventListener("end", (event) => end(JSON.parse(event.data)));
  source.onerror = () => end("the server did not answer");
  return () => source.close();
}
