// The words, buttons and keys around the picture.

import { CLICKER_STEPS } from "../../../../drawing/web/clicker.js";
import { element } from "../../../../drawing/web/dom.js";
import { isPresenting, setPresenting } from "../../../../drawing/web/present.js";
import { SaveMenu } from "../../../../drawing/web/save_menu.js";
import { written } from "../recording/arithmetic.js";
import { MEDIAN, OPENING_STATE, PARTS, partingOf, partNames, VIEWS } from "../recording/facts.js";
import { VIEW_NAMES } from "../views/views.js";
import { Dials } from "./dials.js";
import { subjectOf } from "./figure.js";
import { part, say } from "./words.js";

/** @import { Stage } from "../stage.js" */

const LONG_READOUT = 150; // characters, which get smaller type
const NO_ROOM = "These cells are too small to show all their numbers. Point at one to read it.";

export class Controls {
  writtenCode = "";
  /** What the owner has to say of the run, before the view's own words. */
  remark = "";
  shownFor = "";

  /** @param {Stage} stage */
  constructor(stage) {
    this.stage = stage;
    this.root = stage.root;
    this.dials = new Dials(stage);
    this.saveMenu = new SaveMenu(stage.host, subjectOf(stage));
    part(this.root, "options").after(this.saveMenu.root);
    this.connectButtons();
    this.connectFields();
    stage.host.onKey((event) => this.onKey(event));
    addEventListener(
      "pointerdown",
      ({ target }) => {
        const options = part(this.root, "options");
        if (!options.contains(target)) options.open = false;
      },
      { signal: stage.host.signal },
    );
    this.root.onfullscreenchange = () => document.fullscreenElement || this.present(false);
  }

  /** @type {(selector: string) => any[]} */
  every(selector) {
    return [...this.root.querySelectorAll(selector)];
  }

  connectButtons() {
    const { stage, root } = this;
    const { player } = stage;
    /** @type {(label: string, onclick: () => void) => HTMLElement} */
    const button = (label, onclick) => element("button", { type: "button", onclick }, label);
    part(root, "tabs").replaceChildren(
      ...VIEWS.map((view) => button(VIEW_NAMES[view], () => this.open(view))),
    );
    part(root, "parts").replaceChildren(
      ...PARTS.map((name, index) =>
        button(name, () => {
          player.stop();
          stage.change({ part: index, allAttempts: false });
        }),
      ),
    );
    const clicks = {
      back: () => player.move(-1),
      next: () => player.move(1),
      play: () => player.toggle(),
      present: () => this.present(!this.presenting),
      parting: () => {
        player.stop();
        stage.choose(partingOf(stage.run));
      },
      zoom: () => stage.choose({ zoom: !stage.facts.zoomed }),
      whole: () => stage.choose({ panel: null }, 0),
      shuffle: () => stage.choose({ reorder: !stage.state.reorder }, 1200),
    };
    for (const [name, onclick] of Object.entries(clicks)) part(root, name).onclick = onclick;
    for (const control of this.every("[data-switch]")) {
      const name = /** @type {"apart" | "allAttempts" | "numbers"} */ (control.dataset.switch);
      control.onclick = () => {
        stage.choose({ [name]: !stage.state[name], pointer: null }, 900);
        const isInVain = name === "numbers" && stage.state.numbers && !stage.scene.showsEveryNumber;
        if (isInVain) say(part(root, "readout"), NO_ROOM);
      };
    }
    for (const control of this.every("[data-jump]")) {
      control.onclick = () =>
        player.go(player.nextWith(control.dataset.jump)?.last ?? stage.state.step);
    }
    // After a mouse click, Space should play and not press that button again.
    root.addEventListener("click", ({ detail, target }) => {
      if (detail) /** @type {Element} */ (target).closest("button")?.blur();
    });
  }

  connectFields() {
    const { stage, root } = this;
    const { player } = stage;
    for (const menu of this.every("[data-choice]")) {
      menu.onchange = () => stage.choose({ [menu.dataset.choice]: JSON.parse(menu.value) });
    }
    part(root, "unit").onchange = () => {
      player.unit = part(root, "unit").value;
    };
    part(root, "speed").onchange = () => {
      player.speed = Number(part(root, "speed").value);
    };
    part(root, "show-code").onchange = () => stage.choose({ code: !stage.state.code });
    part(root, "scrubber").oninput = () => player.go(Number(part(root, "scrubber").value), 0);
    // A hand cannot aim at one step, so the cursor settles on the one that this view shows.
    part(root, "scrubber").onpointerup = () => {
      const { state, facts } = stage;
      const during = state.step >= facts.attempt?.first && state.step <= facts.attempt.last;
      if (during && state.view !== "covariance") player.go(facts.step, 0);
    };
  }

  /** @param {import("../recording/recording.js").ViewName} view */
  open(view) {
    this.stage.player.stop();
    this.stage.choose({ view, part: OPENING_STATE.part, allAttempts: false }, 320);
  }

  /** Whether the stage had a use for the key. @param {KeyboardEvent} event */
  onKey({ key, shiftKey, target }) {
    const { root, stage } = this;
    const { player, run } = stage;
    if (!run) return false;
    if (key === "Escape") return this.escape();
    const direction = CLICKER_STEPS[key];
    /** @type {Record<string, () => void>} */
    const others = {
      " ": () => player.toggle(),
      Home: () => player.go(0),
      End: () => player.go(run.lastStep),
    };
    const inside = target instanceof Node && root.contains(target);
    if (!(direction || others[key]) || !part(root, "transport").checkVisibility()) return false;
    if (!inside && !this.inView()) return false;
    if (direction) player.move(direction, shiftKey ? "attempt" : player.unit);
    else others[key]();
    return true;
  }

  escape() {
    const { stage } = this;
    const options = part(this.root, "options");
    if (options.open) {
      options.open = false;
      options.firstElementChild.focus();
    } else if (this.presenting) this.present(false);
    else if (stage.state.held !== null || stage.state.stretch !== null)
      stage.choose({ held: null, stretch: null });
    // The key may also be meant for a menu of the page.
    return false;
  }

  /** Until the stage is well in view, the keys scroll the page as they do anywhere. */
  inView() {
    const { top, bottom } = this.root.getBoundingClientRect();
    return top < innerHeight / 2 && bottom > innerHeight / 3;
  }

  get presenting() {
    return isPresenting(this.root);
  }

  /** @param {boolean} on */
  present(on) {
    return setPresenting(this.root, part(this.root, "present"), on);
  }

  /** For a new run. */
  load() {
    const { root, stage } = this;
    const { recording, lastStep } = stage.run;
    const turning = Boolean(recording.snapshots);
    // The rotation method's steps are small, so they play faster.
    if (root.classList.contains("turning") !== turning) {
      root.classList.toggle("turning");
      stage.player.speed = part(root, "speed").value = turning ? 4 : 1;
    }
    part(root, "scrubber").max = lastStep;
    part(root, "matrices").classList.toggle("absent", !recording.sampled);
    part(root, "matrices").querySelector("option").disabled = !recording.truth;
    for (const [index, name] of partNames(stage.run).entries())
      say(part(root, "parts").children[index], name);
    part(root, "parting").hidden = !recording.replaced.length;
    part(root, "parting").disabled = recording.parting === null;
    this.writeCode(recording);
    this.shownFor = "";
  }

  /** Under a slider the runs change, and their code does not. */
  /** @param {import("../recording/recording.js").Recording} recording */
  writeCode({ methodName, lines }) {
    const { root } = this;
    const code = JSON.stringify([methodName, lines]);
    if (code === this.writtenCode) return;
    this.writtenCode = code;
    part(root, "method").textContent = methodName;
    part(root, "lines").replaceChildren(
      ...lines.map(({ indent, text }) => {
        const line = element("li", { style: `padding-left: ${0.4 + 0.8 * indent}em` });
        say(line, text);
        return line;
      }),
    );
  }

  show() {
    const { root, stage } = this;
    const { state, scene, facts, player } = stage;
    const again = stage.regions.awaitsSecondTap ? " Tap again to start from it." : "";
    say(part(root, "readout"), scene.readout.trim() + again);
    part(root, "readout").classList.toggle("long", scene.readout.length > LONG_READOUT);
    const lead =
      state.view === "covariance" && !state.reorder && !stage.rules.decision
        ? this.unsortedLead()
        : scene.lead;
    say(part(root, "lead"), `${this.remark} ${lead}`.trim());
    // Nothing below depends on the pointer.
    const shownFor = JSON.stringify([
      { ...state, pointer: null },
      player.playing,
      facts.choice.tried,
      Object.keys(stage.trials.get(facts.index) ?? {}),
    ]);
    if (shownFor === this.shownFor) return;
    this.shownFor = shownFor;

    this.showAlone();
    this.showStep();
    this.showChoices();
    this.dials.show();
    this.showActions();
  }

  /** The words and the marks that tell where the cursor stands. */
  showStep() {
    const { root } = this;
    const { state, run, player } = this.stage;
    const { steps, snapshots } = run.recording;
    const title = snapshots && state.view !== "covariance" ? "Rotation" : VIEW_NAMES[state.view];
    if (part(root, "title").textContent !== title) part(root, "title").textContent = title;
    say(part(root, "caption"), this.caption());
    // A screen reader cannot keep up with play. It hears the step at which play stops.
    for (const name of ["caption", "readout"]) part(root, name).ariaBusy = `${player.playing}`;
    say(part(root, "play"), player.playing ? "Pause" : "Play");
    Object.assign(part(root, "scrubber"), {
      value: state.step,
      ariaValueText: `step ${state.step} of ${run.lastStep}`,
    });
    for (const [index, line] of [...part(root, "lines").children].entries())
      line.ariaCurrent = `${index === steps.line[state.step]}`;
  }

  /** Which buttons are pressed, and which have no use here. */
  showChoices() {
    const { root, stage } = this;
    const { state, facts, player } = stage;
    for (const [index, tab] of [...part(root, "tabs").children].entries())
      tab.ariaPressed = `${VIEWS[index] === state.view}`;
    for (const [index, tab] of [...part(root, "parts").children].entries())
      tab.ariaPressed = `${index === facts.part}`;
    for (const control of this.every("[data-switch]"))
      control.ariaPressed = `${state[/** @type {"apart"} */ (control.dataset.switch)]}`;
    for (const menu of this.every("[data-choice]"))
      menu.value = JSON.stringify(
        menu.dataset.choice === "matrix" ? facts.shownMatrix : state.colour,
      );
    for (const control of this.every("[data-jump]"))
      control.ariaDisabled = `${!player.nextWith(control.dataset.jump)}`;
    const lacking =
      Boolean(stage.rules.decision) || (state.view !== "covariance" && !facts.attempt);
    for (const group of this.every("[data-views]"))
      group.hidden = lacking || group.dataset.views !== state.view;
    part(root, "code").hidden = !state.code;
    part(root, "show-code").checked = state.code;
    part(root, "shuffle").ariaPressed = `${!state.reorder}`;
    Object.assign(part(root, "zoom"), { hidden: !facts.canZoom, ariaPressed: `${facts.zoomed}` });
  }

  /** On a page of the stage's own, one panel takes the whole window. */
  showAlone() {
    const { root, stage } = this;
    const { panel } = stage.state;
    const isAlone = panel !== null && ["page", "file"].includes(root.dataset.embed ?? "");
    if (isAlone) root.dataset.panel = panel;
    else delete root.dataset.panel;
    stage.host.standAlone(isAlone);
  }

  unsortedLead() {
    const remark = this.stage.run.alreadySorted
      ? "In this matrix they happen to be sorted by source."
      : "It is not told which belong together.";
    return `The rows as the solver gets them. ${remark}`;
  }

  caption() {
    const { facts, state, run } = this.stage;
    const { c, epsilon, K, L, tried } = facts.choice;
    if (tried) {
      const kept = `the solver keeps ${K.length} in K and ${L.length} in L.`;
      const asked = epsilon
        ? ` The paper asks for c > ε, which ${c > epsilon ? "holds" : "does not hold"}.`
        : "";
      const values = `c = ${run.meansZero(c) ? 0 : written(c, 2)} and ε = ${written(epsilon, 2)}`;
      return `With ${values}, ${kept}${asked}`;
    }
    const { steps } = run.recording;
    // The caption of step 2 tells of the scale, or of a student's ã, and waits for that part.
    const ofColumn = state.view === "l_sets" && facts.step === facts.attempt?.known.column;
    const telling = run.replaces("combine") ? MEDIAN : PARTS.length - 1;
    if (ofColumn && facts.part < telling) return steps.caption[facts.step - 1];
    const ofInput = state.view === "covariance" && !facts.rules.decision && facts.step > 1;
    if (ofInput) return steps.caption[0];
    const showsRotation = run.recording.snapshots && state.view !== "covariance";
    return steps.caption[showsRotation ? state.step : facts.step];
  }

  /** Buttons are reused, so that the focus stays when their meaning changes. */
  showActions() {
    const { stage } = this;
    const { state, facts, owner } = stage;
    /** @type {{label: string, act: () => void}[]} */
    const offered = [];
    const { try_c: c, try_eps: epsilon } = state;
    if (state.view === "cones" && facts.run.paper && (c !== null || epsilon !== null)) {
      if (owner.request)
        offered.push({
          label: "Use for the whole run",
          act: () => owner.request?.({ thresholds: true }),
        });
      offered.push({ label: "Reset", act: () => stage.choose({ try_c: null, try_eps: null }) });
    }
    const bar = part(this.root, "actions");
    const focused = bar.contains(document.activeElement);
    while (bar.children.length > offered.length) bar.lastChild.remove();
    for (const [index, { label, act }] of offered.entries()) {
      const button = bar.children[index] ?? bar.appendChild(element("button", { type: "button" }));
      Object.assign(button, { textContent: label, onclick: act });
    }
    if (focused && !bar.contains(document.activeElement))
      stage.regions.elements.get("matrix")?.focus();
  }
}
