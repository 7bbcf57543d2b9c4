// The player: one picture and a sentence or two at a time. The picture is a widget, which stays
// mounted for as long as the scenes show the same exhibit.
//
//   export function mount(root, record, host) {
//     const player = new ScenePlayer(root, host, { proof: mountProof });
//     player.play(record);
//     return (later) => player.play(later);
//   }

import { element } from "../../../drawing/web/dom.js";
import { connectPresent } from "../../../drawing/web/present.js";
import { writeCaption } from "./caption.js";
import { followGestures } from "./gestures.js";
import { glossaryOf } from "./glossary.js";
import { atSetting, isWithin, placeIn, placeOfPicture } from "./position.js";
import { progressOf } from "./progress.js";
import { MountedExhibit, placeNamed } from "./scene_host.js";

/** @import { Change, Place } from "../../../drawing/web/address.js" */
/** @import { Host } from "../../../drawing/web/host.js" */
/** @import { Texts, Values } from "../../../drawing/web/link.js" */
/** @import { SaveMenu } from "../../../drawing/web/save_menu.js" */
/** @import { Widgets } from "./scene_host.js" */

/**
 * @typedef {object} Way  A button that leads out of the player.
 * @property {string} label
 * @property {string=} href  on a static page
 * @property {Texts=} values  in the app, the change to the address
 * @property {string[]=} carries  and the parameters that it takes along from the picture
 * @property {string=} page  by default the picture's view, if it carries any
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
 * @property {Record<string, string>=} choices  the label of a button for each outcome of the task.
 *   Without a task they are a prediction, which the link keeps as `guess` for the next scene
 * @property {Record<string, string>=} replies  the text for each outcome, or for each guess
 * @property {{label: string, link: string, text: string}[]=} settings  of which `dial` picks one
 * @property {string=} setting_name
 * @property {number=} dial  the setting that the scene shows, if it offers none
 * @property {string=} absence  what to say while the record lacks the scene's exhibit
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
 * @property {Texts=} at  what else the link must say. Until the next record comes, the player waits
 * @property {string[]=} shared  the parameters of a picture that the page's link keeps too
 * @property {Record<string, string>=} glossary
 * @property {Way=} onward  it takes the place of Next in the last scene
 * @property {Way[]=} ways  beside the title
 */

/** The clicker's keys go from scene to scene, so these take their place inside a picture. */
/** @type {Record<string, string | undefined>} */
const KEYS_WITHIN = { ArrowDown: "ArrowRight", ArrowUp: "ArrowLeft" };
const KEYS_OF_PICTURES = ["Escape", " ", "Home", "End"];

/** @type {(label: string, onclick: () => void, more?: object) => HTMLButtonElement} */
export const playerButton = (label, onclick, more = {}) =>
  element("button", { type: "button", onclick, ...more }, label);

/** @type {(name: string, ...parts: HTMLElement[]) => HTMLElement} */
const barOf = (name, ...parts) => element("div", { className: `with-buttons ${name}` }, ...parts);

export class ScenePlayer {
  /** It is set by `play`. A talk with no scenes has none. */
  record = /** @type {PlayerRecord} */ (/** @type {unknown} */ (null));
  place = 0;
  /** What each part was last made for. */
  madeFor = { picture: "", words: "", frame: "" };
  writing = false;
  /** The feature may add to each picture's Save menu. @type {(menu: SaveMenu) => void} */
  onMenu = () => {};
  /** @type {MountedExhibit | null} */
  mounted = null;
  /** @type {Exhibit | undefined} */
  exhibit = undefined;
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
    this.present = element("button", { type: "button" });
    this.tools = element("span", { className: "player-tools" }, this.ways, this.present);
    this.words = element("p", { ariaLive: "polite", ariaAtomic: "true" });
    this.words.dataset.caption = "";
    this.answers = element("div", { className: "player-answers" });
    this.screen = element("div", { className: "player-screen" });
    this.back = playerButton("← Back", () => this.move(-1), { ariaLabel: "Back" });
    this.next = playerButton("Next →", () => this.move(1) || this.leave(this.record.onward));
    this.root = element(
      "section",
      { className: "screen sgica-player" },
      barOf("player-heading", this.title, this.count, this.tools),
      barOf("player-guide", this.words, this.answers),
      this.screen,
      barOf("player-steps", this.back, this.progress.root, this.next),
    );
    connectPresent(this.root, this.present, host);
    parent.append(this.root);
    host.fillWindow(this.root);
    host.onAddress(() => this.follow());
    host.onTheme(() => this.mounted?.announce("theme"));
    host.onKey((event) => this.onKey(event));
    followGestures(this.root, (direction) => this.move(direction), host);
    // After a mouse click, Space should not press that button again.
    this.root.addEventListener("click", (/** @type {MouseEvent} */ { detail, target }) => {
      if (detail) /** @type {Element} */ (target).closest("button")?.blur();
    });
  }

  /** @param {PlayerRecord} record */
  play(record) {
    const { title, ways, glossary, scenes } = record;
    this.record = record;
    this.title.textContent = title;
    // A talk's record comes again as its pictures arrive, and must not take a control from the hand.
    const frame = JSON.stringify([ways, glossary, scenes.map(({ chapter }) => chapter)]);
    if (frame !== this.madeFor.frame) {
      this.ways.replaceChildren(...this.buttonsFor(ways), glossary ? glossaryOf(glossary) : "");
      const progress = progressOf(scenes, (place) => this.go(place));
      this.progress.root.replaceWith(progress.root);
      this.progress = progress;
    }
    this.madeFor.frame = frame;
    this.follow();
  }

  get scene() {
    return atSetting(this.record.scenes[this.place], this.host.address.link);
  }

  follow() {
    const { record, root, madeFor } = this;
    const { link } = this.host.address;
    if (!record) return;
    this.place = Math.min(this.place, record.scenes.length - 1);
    root.toggleAttribute("data-leaving", !isWithin(record, link));
    if (!isWithin(record, link)) return;
    this.place = placeIn(record, link);
    const { scene } = this;
    const place = placeOfPicture(scene, link, record.shared);
    const picture = [scene.name, scene.shows, scene.picture, place.page, place.link].join();
    const isNew = picture !== madeFor.picture || record.exhibits[scene.shows] !== this.exhibit;
    madeFor.picture = picture;
    if (isNew && !this.writing) this.show(scene, place);
    this.tell();
  }

  /** Whether there was a scene to move to. @param {number} direction */
  move(direction) {
    const exists = Boolean(this.record?.scenes[this.place + direction]);
    if (exists) this.go(this.place + direction);
    return exists;
  }

  /** The picture comes back from wherever the visitor has taken it. */
  /** @param {number} place @param {Values} chosen  by a deliberate gesture */
  go(place, chosen = {}) {
    const { address } = this.host;
    const { parameter, scenes, shared = [] } = this.record;
    if (!isWithin(this.record, address.link)) return;
    const { name, dial } = scenes[place];
    const values = Object.fromEntries(shared.map((each) => [each, null]));
    /** @type {Values} */
    const setting = dial === undefined ? {} : { dial };
    const step = Object.keys(chosen).length === 0;
    address.change({ ...values, ...setting, [parameter]: name, ...chosen }, { step });
  }

  /** What the visitor has done to the picture goes into the page's link. @param {Change} change */
  share({ step }) {
    const { mounted, scene, record, host } = this;
    if (!record.shared || !mounted) return;
    const { link } = mounted.address;
    const own = placeNamed(scene.link ?? "", link).link;
    // Under a slider the cursor is one of another run, and would mislead after a reload.
    if (link.runKey !== own.runKey || link.text("hold") !== own.text("hold")) return;
    this.writing = true;
    host.address.change(
      { ...link.values(record.shared), [record.parameter]: scene.name },
      { step },
    );
    this.writing = false;
  }

  /** @param {Way=} way */
  leave(way) {
    if (!way) return;
    if (way.href) return location.assign(way.href);
    const shown = way.carries && this.mounted?.address.link;
    const carried = shown ? { ...shown.values(way.carries ?? []), view: null } : {};
    const page = way.page ?? shown?.text("view");
    this.host.address.change({ ...carried, ...way.values }, { page });
  }

  /** @param {Way[]} ways */
  buttonsFor(ways = []) {
    return ways.map((way) =>
      way.href
        ? element("a", { href: way.href }, way.label)
        : playerButton(way.label, () => this.leave(way)),
    );
  }

  /** @param {PlayerScene} scene @param {Place} place */
  show(scene, place) {
    const exhibit = this.record.exhibits[scene.shows];
    this.outcome = null;
    this.solved = false;
    this.root.dataset.scene = scene.name;
    if (exhibit && exhibit === this.exhibit) return this.mounted?.turnTo(scene, place);
    this.exhibit = exhibit;
    this.mounted?.close();
    this.mounted?.menu?.root.remove();
    this.mounted = null;
    if (!exhibit) return;
    this.mounted = new MountedExhibit(this.host, scene, place, {
      reply: (outcome, solved) => this.reply(outcome, solved),
      changed: (change) => this.share(change),
    });
    this.mounted.mountIn(this.screen, exhibit, this.widgets);
    const { menu } = this.mounted;
    if (!menu) return;
    this.present.before(menu.root);
    this.onMenu(menu);
  }

  /** @type {(outcome: string | null, solved: boolean) => void} */
  reply(outcome, solved) {
    this.outcome = outcome;
    this.solved = solved;
    this.tell();
  }

  /** The words and the buttons. They are rewritten only if new, so that they are spoken once. */
  tell() {
    const { place, scene, record, answers } = this;
    const { link } = this.host.address;
    const reply = scene.replies?.[(scene.task ? this.outcome : link.text("guess")) ?? ""];
    const words = JSON.stringify([scene, record.scenes.length, reply, this.solved]);
    if (words === this.madeFor.words) return;
    this.madeFor.words = words;
    writeCaption(this.words, reply ?? scene.text, scene.plain && !reply);
    if (!this.mounted)
      this.screen.replaceChildren(element("p", { role: "status" }, scene.absence ?? ""));
    const hadFocus = answers.contains(document.activeElement);
    const choices = this.choiceButtons(scene);
    answers.replaceChildren(
      ...choices,
      ...this.settingButtons(scene),
      ...this.buttonsFor(scene.ways),
    );
    if (hadFocus) (answers.querySelector('[aria-pressed="true"]') ?? this.next).focus();

    const isLast = place === record.scenes.length - 1;
    this.count.textContent = `${place + 1} of ${record.scenes.length}`;
    this.progress.show(place);
    this.back.ariaDisabled = `${place === 0}`;
    this.next.ariaDisabled = `${isLast && !record.onward}`;
    this.next.textContent = `${isLast && record.onward ? record.onward.label : "Next"} →`;
    // While a question is open, the eye should go to that first.
    this.next.classList.toggle("primary", choices.length === 0);
  }

  /** @param {PlayerScene} scene */
  choiceButtons({ task, choices = task ? { done: "Show me" } : {} }) {
    const choose = (/** @type {string} */ choice) =>
      task ? this.mounted?.announce("answer", choice) : this.go(this.place + 1, { guess: choice });
    const offered = Object.entries(this.solved ? {} : choices);
    return offered.map(([choice, label]) => playerButton(label, () => choose(choice)));
  }

  /** @param {PlayerScene} scene */
  settingButtons({ settings, setting_name }) {
    if (!settings) return [];
    const chosen = this.host.address.link.number("dial") ?? 0;
    const buttons = settings.map(({ label }, dial) =>
      playerButton(label, () => this.go(this.place, { dial }), {
        ariaPressed: `${dial === chosen}`,
      }),
    );
    return [element("span", {}, `${setting_name}:`), ...buttons];
  }

  /** Whether the picture had a use for the key. @param {KeyboardEvent} event */
  onKey(event) {
    if (event.key === "Escape") this.ways.querySelector("details")?.removeAttribute("open");
    const key = KEYS_WITHIN[event.key];
    if (key) return Boolean(this.mounted?.press(new KeyboardEvent("keydown", { key })));
    return KEYS_OF_PICTURES.includes(event.key) && Boolean(this.mounted?.press(event));
  }
}
