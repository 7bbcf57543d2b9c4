// What surrounds the stage in a game: the score, the question, the buttons and New game.

import { element } from "../../../drawing/web/dom.js";
import { part, say } from "../../stage/web/controls/words.js";

/** @import { Values } from "../../../drawing/web/link.js" */
/** @import { Rules } from "../../stage/web/recording/facts.js" */
/** @import { Stage } from "../../stage/web/stage.js" */

/**
 * @typedef {object} GameData  From record.py.
 * @property {Uint8Array} bytes  the recording
 * @property {string} embed
 * @property {string} link  of this position
 * @property {string} parameter  that holds the moves
 * @property {import("../../stage/web/recording/recording.js").ViewName} view
 * @property {Rules & {limit: number}} rules
 * @property {string} question  or how the game has ended
 * @property {string} told  what the last step showed, or the verdict
 * @property {string} bin  "line" or "cone"
 * @property {{sentence: string, pair: number[] | null, slope: number | null} | null} hint
 * @property {{who: string, columns: string, wrong: string, attempts: string}[]} standings
 * @property {Values | null} undo
 * @property {Record<string, string>} levels  with their descriptions
 *
 * @typedef {{pair?: number[], slope?: number, accept?: boolean}} Move
 * @typedef {{play: (move: Move) => void, change: (values: Values) => void}} Referee
 */

const DEALS = 10 ** 6;

/** The second click of a double click does nothing. */
/** @type {(label: string, act: () => void, className?: string) => HTMLButtonElement} */
function gameButton(label, act, className = "") {
  const onclick = (/** @type {MouseEvent} */ { detail }) => detail < 2 && act();
  return element("button", { type: "button", className, onclick }, label);
}

export class GameControls {
  /** @type {GameData | null} */
  data = null;
  hadFocus = false;
  question = element("p", { className: "game-question" });
  told = element("p", { className: "game-told" });
  score = element("div", { className: "game-score", role: "group", ariaLabel: "Score" });
  levels = element("div", { className: "game-levels", popover: "auto" });

  /** @param {Stage} stage @param {Referee} referee */
  constructor(stage, { play, change }) {
    const { root } = stage;
    this.stage = stage;
    this.undo = gameButton("Undo", () => change(this.data?.undo ?? {}));
    this.hint = gameButton("Hint", () => this.showHint());
    this.finish = gameButton("Finish for me", () => change({ finished: true }));
    this.decline = gameButton("Decline", () => play({ accept: false }), "primary");
    this.accept = gameButton("Accept â", () => play({ accept: true }), "primary");
    this.choose = gameButton("", () => play({ slope: stage.state.held ?? 0 }), "primary");
    this.newGame = element("button", { popoverTargetElement: this.levels }, "New game");
    this.question.dataset.caption = "";

    const title = element("h1", {}, "Be the algorithm");
    const ends = element("span", {}, this.newGame, part(root, "present"));
    root.prepend(
      element("div", { className: "game-heading" }, title, this.score, ends, this.levels),
      element("div", { className: "game-words", role: "status" }, this.question, this.told),
    );
    const help = element("span", {}, this.undo, this.hint, this.finish);
    // Each move has a place of its own, so a second tap on one cannot land on the next.
    const moves = element("span", {}, this.decline, this.accept, this.choose);
    root.append(element("div", { className: "game-buttons" }, help, moves));
    part(root, "tools").append(part(root, "zoom"));
    // Nor must Enter, if it is held down, go on from one move to the next.
    const stopRepeat = (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" || !event.repeat) return;
      event.preventDefault();
      event.stopPropagation();
    };
    root.addEventListener("keydown", stopRepeat, { capture: true });
  }

  /** @param {GameData} data */
  show(data) {
    const { decision } = data.rules;
    const moves = [this.choose, this.accept, this.decline, this.finish];
    this.hadFocus = moves.some((button) => button === document.activeElement);
    if (!this.data) this.listLevels(data.levels);
    this.data = data;
    this.stage.root.dataset.decision = decision ?? "none";
    // A dealt matrix is small enough to show all its numbers anyway.
    part(this.stage.root, "tools").hidden = data.parameter === "plays";
    say(this.question, data.question);
    say(this.told, data.told);
    this.choose.textContent = `Choose this ${data.bin}`;
    this.undo.ariaDisabled = `${!data.undo}`;
    this.hint.ariaDisabled = `${!decision}`;
    this.finish.disabled = !decision;
    for (const button of [this.accept, this.decline]) button.disabled = decision !== "verdict";
    this.newGame.className = decision ? "" : "primary";
    const cells = data.standings.flatMap(({ who, columns, wrong, attempts }) => [
      element("span", {}, who),
      element("b", {}, columns, element("em", {}, wrong && ` ✗ ${wrong}`)),
      element("span", {}, attempts),
    ]);
    this.score.replaceChildren(...cells);
  }

  /** @param {number | null} held  the slope of the cone in the player's hand */
  showChoice(held) {
    this.choose.disabled = this.data?.rules.decision !== "cone" || held === null;
  }

  /** Someone who plays by the keyboard goes on from the button that has gone. */
  restoreFocus() {
    if (!this.hadFocus) return;
    const matrix = this.stage.regions.elements.get("matrix");
    const decision = this.data?.rules.decision;
    (decision === "verdict" ? this.accept : decision ? matrix : this.newGame)?.focus();
  }

  showHint() {
    const hint = this.data?.hint;
    if (!hint) return;
    say(this.told, `Hint: ${hint.sentence}`);
    const [i, k] = hint.pair ?? [];
    if (hint.pair) this.stage.point({ pointer: { zone: "matrix", i, k } });
    if (hint.slope) this.stage.change({ held: hint.slope });
  }

  /** @param {Record<string, string>} levels */
  listLevels(levels) {
    /** @type {(name: string, about: string, values: () => Values) => HTMLElement} */
    const option = (name, about, values) => {
      const button = gameButton("", () => {
        this.levels.hidePopover();
        this.stage.host.address.change({ ...values(), finished: null });
      });
      button.append(element("b", {}, name), " ", element("small", {}, about));
      return button;
    };
    const dealt = Object.entries(levels).map(([level, about]) => {
      const name = level[0].toUpperCase() + level.slice(1);
      return option(name, about, () => ({ level, deal: Math.ceil(DEALS * Math.random()) }));
    });
    this.levels.append(
      ...dealt,
      element("small", {}, "Matrices are drawn until one can be won."),
      option("Your own problem", "as on Home", () => ({ level: "own", moves: null })),
    );
  }
}
