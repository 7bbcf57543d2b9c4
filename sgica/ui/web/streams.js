// The streams that a tab has open. A browser allows six connections to a host, for all its tabs
// together. So the tabs take turns, and the one that was used last goes first.
// A stream that has to wait is closed, and starts again later. The server has kept its results.

/**
 * @typedef {object} OpenStream
 * @property {string} route
 * @property {(item: any) => void} onItem
 * @property {(problem: string | null) => void} onEnd
 * @property {EventSource | null} source  null while it waits
 */

export class Streams {
  /** @type {Set<OpenStream>} */
  wanted = new Set();
  /** When this tab last asked for the turn. */
  askedAt = 0;
  isWaiting = false;
  /** A tab sends the time at which it asks for the turn, or null when it has finished. */
  tabs = new BroadcastChannel("sgica streams");

  constructor() {
    this.tabs.onmessage = ({ data: askedAt }) => {
      if (askedAt === null) this.resume();
      else if (askedAt > this.askedAt) this.giveWay();
    };
    addEventListener("pointerover", () => this.resume());
    addEventListener("focus", () => this.resume());
    addEventListener("pagehide", () => this.isWaiting || this.tabs.postMessage(null));
  }

  /** Returns the function that ends it. @param {Omit<OpenStream, "source">} request */
  open(request) {
    const stream = { ...request, source: null };
    this.wanted.add(stream);
    this.takeTurn();
    return () => this.close(stream);
  }

  /** @param {OpenStream} stream */
  close(stream) {
    stream.source?.close();
    const wasLast = this.wanted.delete(stream) && !this.wanted.size;
    if (wasLast && !this.isWaiting) this.tabs.postMessage(null);
  }

  resume() {
    if (this.isWaiting && this.wanted.size) this.takeTurn();
  }

  takeTurn() {
    this.isWaiting = false;
    // The fraction settles a tie between tabs that ask in the same millisecond.
    this.askedAt = Date.now() + Math.random();
    this.tabs.postMessage(this.askedAt);
    for (const stream of this.wanted) stream.source ??= this.connect(stream);
  }

  giveWay() {
    this.isWaiting = true;
    for (const stream of this.wanted) {
      stream.source?.close();
      stream.source = null;
    }
  }

  /** @param {OpenStream} stream */
  connect(stream) {
    const source = new EventSource(stream.route);
    const end = (/** @type {string | null} */ problem) => {
      this.close(stream);
      stream.onEnd(problem);
    };
    source.onmessage = (event) => stream.onItem(JSON.parse(event.data));
    source.addEventListener("end", (event) => end(JSON.parse(event.data)));
    source.onerror = () => end("the server did not answer");
    return source;
  }
}
