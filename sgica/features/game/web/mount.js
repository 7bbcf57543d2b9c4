// Be the algorithm: the stage stops wherever the solver has a choice, and the player makes it.
// A move is written into the address, and Python answers with the run that it leads to.

import { optionsIn } from "../../stage/web/address/cursor.js";
import { unpack } from "../../stage/web/recording/recording.js";
import { Run } from "../../stage/web/recording/run.js";
import { Stage } from "../../stage/web/stage.js";
import { drawView } from "../../stage/web/views/views.js";
import { GameControls } from "./controls.js";

/** @import { Host, Mount } from "../../../drawing/web/host.js" */
/** @import { Values } from "../../../drawing/web/link.js" */
/** @import { Facts } from "../../stage/web/recording/facts.js" */
/** @import { Scene } from "../../stage/web/scene/scene.js" */
/** @import { GameData, Move } from "./controls.js" */

// With the run's own parameters, these decide the position.
const OF_THE_POSITION = ["level", "deal", "plays", "finished"];

class GameWidget {
  /** @param {HTMLElement} root @param {GameData} data @param {Host} host */
  constructor(root, data, host) {
    this.root = root;
    this.host = host;
    this.data = data;
    this.latest = data;
    this.stage = new Stage(root, host, {
      draw: (scene, facts) => this.draw(scene, facts),
      request: (move) => this.play(move),
      changed: () => this.writeOptions(),
    });
    this.controls = new GameControls(this.stage, {
      play: (move) => this.play(move),
      change: (values) => this.change(values),
    });
    host.onAddress(() => this.follow());
    this.update(data);
  }

  /** @param {GameData} data */
  async update(data) {
    this.latest = data;
    const run = new Run(await unpack(data.bytes));
    if (data !== this.latest || this.host.signal.aborted) return;
    this.data = data;
    // The words come first, since the picture takes the room that they leave.
    this.controls.show(data);
    this.stage.load(run, { ...this.options, view: data.view, step: data.rules.limit }, data.rules);
    this.controls.restoreFocus();
    this.follow();
  }

  /** The few switches of the stage that a game has. */
  get options() {
    const { held, numbers, zoom } = optionsIn(this.host.address.link);
    return { held, numbers, zoom };
  }

  writeOptions() {
    const { held, numbers, zoom } = this.stage.state;
    // Back undoes a whole move, so these add nothing to the history.
    if (!this.isWaiting) this.host.address.change({ cone: held, numbers, zoom }, { step: true });
  }

  /** Whether the address has gone on to a position that Python has yet to send. */
  get isWaiting() {
    const { link } = this.host.address;
    const shown = link.read(this.data.link);
    const differs = (/** @type {string} */ name) => link.meaning(name) !== shown.meaning(name);
    return link.runKey !== shown.runKey || OF_THE_POSITION.some(differs);
  }

  follow() {
    const { root, stage } = this;
    if (this.isWaiting) root.dataset.waiting = "Running…";
    else delete root.dataset.waiting;
    if (!this.isWaiting) stage.point(this.options);
  }

  /** A gesture on a position that is already past would be a move that nobody has seen. */
  /** @param {Values} values */
  change(values) {
    if (!this.isWaiting) this.host.address.change(values);
  }

  /** @param {Move} move */
  play({ pair, slope, accept }) {
    const { parameter } = this.data;
    const moves = this.host.address.link.text(parameter).split(";").filter(Boolean);
    if (pair) {
      // An attempt that ended at once would only end so again: this is a double click.
      if (moves.at(-1) === pair.join()) return;
      moves.push(pair.join());
    } else {
      const [i1, i2, chosen] = moves.pop()?.split(",") ?? [];
      const decided = slope ? [Number(slope.toPrecision(9))] : [chosen, Number(accept)];
      moves.push([i1, i2, ...decided].join());
    }
    this.change({ [parameter]: moves.join(";") });
  }

  /** The stage's own picture, in which a zero cannot be picked. @param {Scene} scene @param {Facts} facts */
  draw(scene, facts) {
    const { run, matrix, state, rules } = facts;
    drawView(scene, facts);
    this.controls.showChoice(state.held);
    if (rules.decision !== "pair" || state.pointer?.zone !== "matrix") return;
    const { i, k } = state.pointer;
    if (i !== k && run.counts(matrix.at(i, k), i, k)) return;
    const why = i === k ? "An attempt needs two rows." : "It counts as zero, so pick another.";
    scene.readout += ` ${why}`;
    for (const region of scene.regions) if (region.name === "matrix") region.choose = () => null;
  }
}

/** @type {Mount<GameData>} */
export function mount(parent, data, host) {
  const root = /** @type {HTMLElement} */ (parent.querySelector(".sgica-stage"));
  root.dataset.embed = data.embed;
  host.fillWindow(root);
  const widget = new GameWidget(root, data, host);
  return (later) => void widget.update(later);
}
