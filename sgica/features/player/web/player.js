// The player: one picture and a sentence or two at a time. The picture is a widget, which stays
// mounted for as long as the scenes show the same exhibit.
//
//   export function mount(root, record, host) {
//     const player = new ScenePlayer(root, host, { proof: mountProof });
//     player.play(record);
//     return (later) => player.play(later);
//   }

import { element } from "../../../drawing/web/dom.js";
import { writeCaption } from "./caption.js";
import { followGestures } from "./gestures.js";
import { progressOf } from "./progress.js";
import { MountedExhibit, placeNamed } from "./scene_host.js";

/** @import { Host } from "../../../drawing/web/host.js" */
/** @import { Texts } from "../../../drawing/web/link.js" */
/** @import { Widgets } from "./scene_host.js" */

/**
 * @typedef {object} Way  A button that leads out of the player.
 * @property {string} label
 * @property {string=} href  on a static page
 * @property {Texts=} values  in the app, the change to the address
 * @property {string=} page
 *
 * @typedef {object} PlayerScene  It may have more keys, for its widget to read.
 * @property {string} name  as the address has it
 * @property {string} text  with tags, as caption.js describes
 * @property {boolean=} plain  the text is a lecturer's, and has no tags
 * @property {string} shows  a key of the record's exhibits
 * @property {string=} link  the address that the widget is given, as "page?query"
 * @property {string=} chapter  that begins here
 * @property {string=} picture  for drawn_stage.js, as are `slider` and `task`
 * @property {boolean=} slider
 * @property {string=} task
 * @property {Record<string, string>=} choices  the label of a button for each outcome
 * @property {Record<string, string>=} replies  the text for each outcome
 * @property {Way[]=} ways
 *
 * @typedef {object} Exhibit
 * @property {string} widget  a key of the player's widgets
 * @property {unknown} data
 * @property {string} html  that the widget expects in its root
 *
 * @typedef {object} PlayerRecord  From record.py.
 * @property {string} title
 * @property {PlayerScene[]} scenes
 * @property {Record<string, Exhibit>} exhibits
 * @property {string} parameter  of the link, which holds the name of the scene on show
 * @property {Way=} onward  it takes the place of Next in the last scene
 * @property {Way[]=} ways  beside the title
 */

/** @type {(label: string, onclick: () => void, more?: object) => HTMLButtonElement} */
export const playerButton = (label, onclick, more = {}) =>
  element("button", { type: "button", onclick, ...more }, label);

export class ScenePlayer {
  record = /** @type {PlayerRecord} */ (/** @type {unknown} */ (null));
  place = 0;
  /** @type {PlayerScene | null} */
  shown = null;
  /** @type {MountedExhibit | null} */
  mounted = null;
  /** @type {Exhibit | null} */
  exhibit = null;
  /** @type {string | null} the reply that is showing */
  outcome = null;
  solved = false;
  progress = progressOf([], () => {});

  /** @param {HTMLElement} parent @param {Host} host @param {Widgets} widgets */
  constructor(parent, host, widgets) {
    this.host = host;
    this.widgets = widgets;
    this.title = element("h1", { tabIndex: -1 });
    this.count = element("span", { className: "player-count" });
    this.ways = element("span", { className: "player-ways" });
    this.presenter = playerButton("Present", () => this.present(!this.presenting));
    this.tools = element("span", { className: "player-tools" }, this.ways, this.presenter);
    this.words = element("p", { ariaLive: "polite", ariaAtomic: "true" });
    this.words.dataset.caption = "";
    this.answers = element("div", { className: "player-answers" });
    this.screen = element("div", { className: "player-screen" });
    this.back = playerButton("←", () => this.move(-1), { ariaLabel: "Back" });
    this.next = playerButton("Next →", () => this.move(1) || this.leave(this.record.onward));
    this.root = element(
      "section",
      { className: "sgica-player" },
      element("div", { className: "player-heading" }, this.title, this.count, this.tools),
      element("div", { className: "player-guide" }, this.words, this.answers),
      this.screen,
      element("div", { className: "player-steps" }, this.back, this.progress.root, this.next),
    );
    parent.append(this.root);
    host.fillWindow(this.root);
    host.onAddress(() => this.follow());
    host.onTheme(() => this.mounted?.announce("theme"));
    host.onKey((event) => this.onKey(event));
    followGestures(this.root, (direction) => this.move(direction), host);
    this.root.onfullscreenchange = () => document.fullscreenElement || this.present(false);
    // After a mouse click, Space should not press that button again.
    this.root.addEventListener("click", (/** @type {MouseEvent} */ { detail, target }) => {
      if (detail) /** @type {Element} */ (target).closest("button")?.blur();
    });
  }

  /** @param {PlayerRecord} record */
  play(record) {
    this.record = record;
    this.title.textContent = record.title;
    this.ways.replaceChildren(...this.buttonsFor(record.ways));
    const progress = progressOf(record.scenes, (place) => this.go(place));
    this.progress.root.replaceWith(progress.root);
    this.progress = progress;
    this.follow();
  }

  /** A name that no scene has opens the first. */
  follow() {
    const { address, server } = this.host;
    const { scenes, parameter } = this.record;
    const name = address.link.text(parameter);
    // The app's link loses the name on its way to another page.
    const unnamed = server && this.shown === scenes[this.place] ? this.place : 0;
    const named = scenes.findIndex((scene) => scene.name === name);
    this.place = name ? Math.max(named, 0) : unnamed;
    if (scenes[this.place] !== this.shown) this.show(scenes[this.place]);
  }

  /** Whether there was a scene to move to. @param {number} direction */
  move(direction) {
    const exists = Boolean(this.record.scenes[this.place + direction]);
    if (exists) this.go(this.place + direction);
    return exists;
  }

  /** @param {number} place */
  go(place) {
    const { parameter, scenes } = this.record;
    this.host.address.change({ [parameter]: scenes[place].name }, { step: true });
  }

  /** @param {Way=} way */
  leave(way) {
    if (way?.href) location.assign(way.href);
    else if (way) this.host.address.change(way.values ?? {}, { page: way.page });
  }

  /** @param {Way[]} ways */
  buttonsFor(ways = []) {
    return ways.map((way) =>
      way.href
        ? element("a", { href: way.href }, way.label)
        : playerButton(way.label, () => this.leave(way)),
    );
  }

  /** @param {PlayerScene} scene */
  show(scene) {
    const place = placeNamed(scene.link ?? "", this.host.address.link);
    const exhibit = this.record.exhibits[scene.shows];
    this.shown = scene;
    this.outcome = null;
    this.solved = false;
    this.root.dataset.scene = scene.name;
    this.tell(scene);
    if (exhibit === this.exhibit) return this.mounted?.turnTo(scene, place);
    this.exhibit = exhibit;
    this.mounted?.close();
    this.mounted = new MountedExhibit(this.host, scene, place, {
      reply: (outcome, solved) => this.reply(outcome, solved),
    });
    this.mounted.mountIn(this.screen, exhibit, this.widgets);
  }

  /** @type {(outcome: string | null, solved: boolean) => void} */
  reply(outcome, solved) {
    if (!this.shown || (outcome === this.outcome && solved === this.solved)) return;
    this.outcome = outcome;
    this.solved = solved;
    this.tell(this.shown);
  }

  /** The words and the buttons. @param {PlayerScene} scene */
  tell(scene) {
    const { place, answers, record } = this;
    const isLast = place === record.scenes.length - 1;
    const reply = scene.replies?.[this.outcome ?? ""];
    writeCaption(this.words, reply ?? scene.text, scene.plain && !reply);
    const isAsking = Boolean(scene.task) && !this.solved;
    const choices = Object.entries(isAsking ? (scene.choices ?? { done: "Show me" }) : {});
    const hadFocus = answers.contains(document.activeElement);
    answers.replaceChildren(
      ...choices.map(([outcome, label]) =>
        playerButton(label, () => this.mounted?.announce("answer", outcome)),
      ),
      ...this.buttonsFor(scene.ways),
    );
    if (hadFocus) this.next.focus();
    this.count.textContent = `${place + 1} of ${record.scenes.length}`;
    this.progress.show(place);
    this.back.ariaDisabled = `${place === 0}`;
    this.next.ariaDisabled = `${isLast && !record.onward}`;
    this.next.textContent = `${isLast && record.onward ? record.onward.label : "Next"} →`;
    // While a question is open, the eye should go to the picture first.
    this.next.classList.toggle("primary", !isAsking);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (event.key !== "Escape") return false;
    if (this.presenting) this.present(false);
    return Boolean(this.mounted?.press(event));
  }

  get presenting() {
    return this.root.classList.contains("presenting");
  }

  /** Fill the screen, or just the window where a frame forbids that. @param {boolean} on */
  async present(on) {
    const { root } = this;
    root.classList.toggle("presenting", on);
    this.presenter.textContent = on ? "Exit" : "Present";
    if (!on) {
      root.popover = null;
      if (document.fullscreenElement === root) await document.exitFullscreen();
      return;
    }
    try {
      await root.requestFullscreen();
    } catch {
      root.popover = "manual";
      root.showPopover();
    }
  }
}
