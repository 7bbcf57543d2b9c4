// What Python does with a talk's file: it reads one, or makes a page of one. See panel.py.

import { inflated } from "../../drawing/web/dom.js";
import { TALK_FORMAT } from "../../drawing/web/my_talk.js";

/** @import { Server } from "../../drawing/web/host.js" */
/** @import { Talk } from "../../drawing/web/my_talk.js" */

/**
 * @typedef {object} Answered
 * @property {{number: number, talk?: Talk, problem?: string} | null} answer
 * @property {Uint8Array=} bytes  the page, through gzip
 */

/** JSON's strings are TOML's too, once they are valid Unicode and DEL is escaped. @param {string} text */
const quoted = (text) => JSON.stringify(text.toWellFormed()).replaceAll("\x7f", "\\u007f");

/** @param {Talk} talk */
export function talkFile({ title, scenes }) {
  const { format, version } = TALK_FORMAT;
  const head = `format = "${format}"\nversion = ${version}\ntitle = ${quoted(title)}\n`;
  const tables = scenes.map(
    ({ link, text }) => `[[scene]]\nlink = ${quoted(link)}\ntext = ${quoted(text)}\n`,
  );
  return [head, ...tables].join("\n");
}

export class Errands {
  /** @type {PromiseWithResolvers<Answered> | null} a new errand takes the place of the last */
  waiting = null;
  number = Date.now();

  /** @param {Server} server */
  constructor(server) {
    this.server = server;
  }

  /** @param {string} file */
  async read(file) {
    const { answer } = await this.ask({ file });
    return /** @type {Talk} */ (answer?.talk);
  }

  /** @param {Talk} talk */
  async pageOf(talk) {
    const { bytes = new Uint8Array() } = await this.ask({ file: talkFile(talk), export: true });
    return new Blob([await inflated(bytes).blob()], { type: "text/html" });
  }

  /** @param {object} errand */
  ask(errand) {
    this.waiting = Promise.withResolvers();
    this.server.send({ ...errand, number: ++this.number });
    return this.waiting.promise;
  }

  /** @param {Answered} data */
  hear(data) {
    const { answer } = data;
    if (!this.waiting || answer?.number !== this.number) return;
    if (answer.problem) this.waiting.reject(new Error(answer.problem));
    else this.waiting.resolve(data);
    this.waiting = null;
    this.server.send({}); // Python may now forget the talk.
  }
}
