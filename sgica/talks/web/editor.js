// The visitor's own talk: the order of its scenes, their words, and its files.

import { element } from "../../drawing/web/dom.js";
import { storedTalk, storeTalk, TALK_LIMITS, TALK_STORED_AS } from "../../drawing/web/my_talk.js";
import { download } from "../../drawing/web/saving.js";
import { playerButton } from "../../features/player/web/player.js";
import { VIEW_NAMES } from "../../features/stage/web/views/views.js";
import { talkFile } from "./errands.js";

/** @import { Host } from "../../drawing/web/host.js" */
/** @import { Talk, TalkScene } from "../../drawing/web/my_talk.js" */
/** @import { Errands } from "./errands.js" */

const HOW_TO_ADD =
  "Find a picture on Home, on Unmix, in one of the four views or in the tour. " +
  "Then choose Add to my talk, under Save.";
const LISTED_LETTERS = 40; // of a scene's words

/** @param {TalkScene} scene */
function sceneLabel({ link, text }) {
  const [path, query] = link.split("?");
  const page = path.split("/").at(-1) ?? "";
  const values = new URLSearchParams(query);
  const step = values.get("step");
  const inLessons = values.has("lesson") ? `Lesson ${values.get("lesson")}` : "Tour";
  /** @type {Record<string, string | undefined>} */
  const names = { ...VIEW_NAMES, unmix: "Unmix", lessons: inLessons };
  const about =
    text.trim().slice(0, LISTED_LETTERS) || values.get("tour") || (step && `step ${step}`);
  return [names[page] ?? "Home", about].filter(Boolean).join(": ");
}

export class TalkEditor {
  /** @type {Talk} */
  talk = { title: "My talk", scenes: [] };
  /** @type {Talk | null} as it was before the last change that lost something */
  undoable = null;

  /** @param {Host} host @param {Errands} errands @param {Talk} demo @param {() => void} onChange */
  constructor(host, errands, demo, onChange) {
    this.host = host;
    this.errands = errands;
    this.onChange = onChange;
    this.title = element("input", {
      type: "text",
      maxLength: TALK_LIMITS.title,
      oninput: () => this.keep({ ...this.talk, title: this.title.value }),
    });
    this.list = element("select", {
      size: 2,
      ariaLabel: "Scenes",
      onchange: () => this.select(this.list.selectedIndex),
    });
    this.words = element("textarea", {
      rows: 4,
      maxLength: TALK_LIMITS.letters,
      oninput: () => this.rewrite(this.words.value),
    });
    this.picker = element("input", {
      type: "file",
      accept: ".toml",
      hidden: true,
      onchange: () => this.open(this.picker.files[0]),
    });
    this.notice = element("p", { role: "status" });
    this.undo = playerButton("Undo", () => this.takeBack(), { hidden: true });
    this.earlier = playerButton("Move up", () => this.shift(-1));
    this.later = playerButton("Move down", () => this.shift(1));
    const remove = playerButton("Remove", () => this.remove());
    const ofScenes = { className: "of-scenes" };
    const whenEmpty = { className: "when-empty" };
    this.root = element(
      "section",
      { className: "with-buttons talk-editor", ariaLabel: "My talk" },
      element("h1", whenEmpty, "My talk has no scenes yet"),
      element("p", whenEmpty, HOW_TO_ADD),
      element("label", ofScenes, "Title", this.title),
      element("div", { className: "of-scenes list" }, this.list),
      element("div", ofScenes, this.earlier, this.later, remove),
      element("label", ofScenes, "Your words for this scene", this.words),
      element(
        "div",
        {},
        playerButton(
          "Start from the demo",
          () => this.replace(demo, "Copied the demo."),
          whenEmpty,
        ),
        playerButton("Open a file", () => this.picker.click()),
        playerButton("Download", () => this.download(), ofScenes),
        playerButton(
          "New",
          () => this.replace({ title: "My talk", scenes: [] }, "Cleared."),
          ofScenes,
        ),
        playerButton("Export as one HTML file", () => this.exportPage(), ofScenes),
        this.picker,
      ),
      element("div", { className: "notice" }, this.notice, this.undo),
    );
    host.onAddress(() => this.show());
    // Scenes are often added in another tab.
    const onStorage = (/** @type {StorageEvent} */ { key }) => {
      if (key !== TALK_STORED_AS) return;
      this.load();
      onChange();
    };
    addEventListener("storage", onStorage, { signal: host.signal });
    this.load();
  }

  /** As in the player, a number that no scene has means the first. */
  get place() {
    const place = (this.host.address.link.number("scene") ?? 1) - 1;
    return place < this.talk.scenes.length ? place : 0;
  }

  load() {
    try {
      this.talk = storedTalk();
      this.say("");
    } catch (error) {
      this.complain("", error);
    }
    this.show();
  }

  show() {
    const { title, scenes } = this.talk;
    const { place, list, words } = this;
    this.root.classList.toggle("empty", scenes.length === 0);
    list.length = scenes.length;
    for (const [index, scene] of scenes.entries())
      list.options[index].text = `${index + 1}. ${sceneLabel(scene)}`;
    list.selectedIndex = place;
    // Setting even the same text would move the caret.
    if (this.title.value !== title) this.title.value = title;
    if (words.value !== scenes[place]?.text) words.value = scenes[place]?.text ?? "";
    this.earlier.ariaDisabled = `${place === 0}`;
    this.later.ariaDisabled = `${place === scenes.length - 1}`;
  }

  /** @param {string} sentence @param {Talk | null} undoable */
  say(sentence, undoable = null) {
    this.notice.textContent = sentence;
    this.notice.classList.remove("problem");
    this.undoable = undoable;
    this.undo.hidden = !undoable;
  }

  /** @param {string} opening @param {unknown} error */
  complain(opening, error) {
    this.say(`${opening} ${/** @type {Error} */ (error).message}`.trim());
    this.notice.classList.add("problem");
  }

  /** If the browser will not keep it, it stays on screen, to be downloaded. @param {Talk} talk */
  keep(talk, place = this.place) {
    this.talk = talk;
    this.say("");
    try {
      storeTalk(talk);
    } catch (error) {
      this.complain("", error);
    }
    if (place !== this.place) this.select(place);
    this.show();
    this.onChange();
  }

  /** A change that can be taken back. @param {Talk} talk @param {string} sentence */
  replace(talk, sentence, place = 0) {
    const before = this.talk;
    this.keep(talk, place);
    if (!this.notice.textContent) this.say(sentence, before);
  }

  takeBack() {
    if (this.undoable) this.keep(this.undoable);
    this.list.focus();
  }

  /** @param {number} place */
  select(place) {
    const { address } = this.host;
    const cursor = Object.fromEntries(address.link.table.cursor.map((name) => [name, null]));
    address.change({ ...cursor, scene: place + 1 }, { step: true });
  }

  /** @param {string} text */
  rewrite(text) {
    const { talk, place } = this;
    this.keep({ ...talk, scenes: talk.scenes.with(place, { ...talk.scenes[place], text }) });
  }

  /** @param {number} direction */
  shift(direction) {
    const { talk, place } = this;
    const other = place + direction;
    if (!talk.scenes[other]) return;
    const scenes = talk.scenes.with(place, talk.scenes[other]).with(other, talk.scenes[place]);
    this.keep({ ...talk, scenes }, other);
  }

  remove() {
    const { talk, place } = this;
    const scenes = talk.scenes.toSpliced(place, 1);
    const next = Math.max(Math.min(place, scenes.length - 1), 0);
    this.replace({ ...talk, scenes }, `Removed scene ${place + 1}.`, next);
  }

  /** @param {File=} file */
  async open(file) {
    if (!file) return;
    try {
      if (file.size > TALK_LIMITS.bytes)
        throw new Error(`a talk's file may have ${TALK_LIMITS.bytes / 1e6} MB at most`);
      const text = await file.text();
      if (text.includes("\ufffd")) throw new Error("it is not text in UTF-8");
      this.replace(await this.errands.read(text), `Opened ${file.name}.`);
    } catch (error) {
      this.complain(`Your talk is unchanged. ${file.name} could not be opened:`, error);
    }
    this.picker.value = ""; // so that the same file can be chosen again, once it is mended
  }

  get fileName() {
    const words = this.talk.title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["talk"];
    return words.join("-");
  }

  download() {
    const file = new Blob([talkFile(this.talk)], { type: "application/toml" });
    download(`${this.fileName}.toml`, file);
  }

  async exportPage() {
    const name = `${this.fileName}.html`;
    this.say("Exporting…");
    try {
      download(name, await this.errands.pageOf(this.talk));
      this.say(`Exported ${name}. It plays offline, and prints as a handout.`);
    } catch (error) {
      this.complain("The talk could not be exported:", error);
    }
  }
}
