// The stage as a widget. It shows the run and the cursor that the address names, and writes each
// gesture back there. Under a slider it shows the link that a release would lead to.

import { addToTalk } from "../../../drawing/web/my_talk.js";
import { gather } from "./address/company.js";
import { momentAt, optionsIn, optionValues, stepAt } from "./address/cursor.js";
import { Library, unpackedFrame } from "./address/library.js";
import { valuesOfRequest } from "./address/requests.js";
import {
  frameKey,
  frameQuery,
  holdAt,
  lastPair,
  replacesA,
  sharesA,
  valuesAt,
} from "./address/what_if.js";
import { FOLLOWING } from "./paint/motion.js";
import { openingStep, stepShown, VIEWS } from "./recording/facts.js";
import { Stage } from "./stage.js";

/** @import { Cause } from "../../../drawing/web/address.js" */
/** @import { Host, Mount } from "../../../drawing/web/host.js" */
/** @import { Link, Texts, Values } from "../../../drawing/web/link.js" */
/** @import { Slider, SliderRecord } from "../../../drawing/web/slider.js" */
/** @import { Gathering } from "./address/company.js" */
/** @import { Moment } from "./address/cursor.js" */
/** @import { Frame, PackedFrame } from "./address/library.js" */
/** @import { Rules, State, Trials } from "./recording/facts.js" */
/** @import { ViewName } from "./recording/recording.js" */

/**
 * @typedef {object} StageData  From panel.py, or from standalone.py.
 * @property {PackedFrame[]} frames  the page's own comes first
 * @property {Uint8Array=} bytes  its recording, in the app
 * @property {string} embed
 * @property {ViewName=} view  unless the page is a view, or the link names one
 * @property {Texts[]=} openings  the cursor until the stage is touched, for each value of `dial`
 * @property {Texts=} fixed  parameters that are the page's, whatever the address says
 * @property {Rules=} rules
 * @property {SliderRecord[]=} sliders
 * @property {string=} hold  the only pairs that can be held, where the frames were made ahead
 * @property {string=} newHold  and those in the A that a slider would draw
 * @property {string=} pin  the only second run, where the frames are of recorded traces
 * @property {string=} note  about the sizes that have no slider
 * @property {{there: Texts, back: Texts}=} example
 * @property {string | null=} recordings  a route
 * @property {string=} trials  a route
 */

const NEW_A = "This slider has drawn a new A, which it now keeps.";

class StageWidget {
  /** @type {{frame: Frame, link: Link, cursor: string} | null} what the stage was last given */
  shown = null;
  /** @type {Moment | null} where the visitor last put the cursor. It holds from run to run */
  moment = null;
  /** @type {Slider | null} */
  hand = null;
  /** The pairs that a slider would hold, and whether it would need whole runs. */
  departure = { hold: "", whole: false };
  /** @type {Gathering | null} */
  gathering = null;
  waiting = true;
  keyOfNewA = "";
  trialsRoute = "";
  stopTrials = () => {};
  writing = false;

  /** @param {HTMLElement} root @param {StageData} data @param {Host} host */
  constructor(root, data, host) {
    this.root = root;
    this.data = data;
    this.latest = data;
    this.host = host;
    this.library = new Library(root, host, () => this.onFrame());
    this.stage = new Stage(root, host, {
      changed: (deliberate) => this.writeCursor(deliberate),
      rest: () => this.prefetch(),
      company: (state) => this.company(state),
      request: host.server ? (request) => this.request(request) : undefined,
      trials: host.server ? (attempt, add) => this.fetchTrials(attempt, add) : undefined,
    });
    if (host.server && data.embed === "page")
      this.stage.controls.saveMenu.add(addToTalk(() => host.address.place));
    host.onAddress((cause) => this.onAddress(cause));
    this.update(data);
  }

  /** @param {StageData} data */
  async update(data) {
    this.latest = data;
    const { library } = this;
    const [own, ...others] = data.frames;
    const frame = await unpackedFrame(own, data.bytes);
    if (data !== this.latest || this.host.signal.aborted) return;
    this.data = data;
    library.route = data.recordings ?? "";
    // The rules and the cursor of a lesson go with its own run alone.
    if (!library.route) library.frames.keepOnly([]);
    if (data.fixed) this.moment = null;
    library.frames.put(library.keyOf(own), frame);
    this.root.dataset.embed = data.embed;
    this.stage.controls.dials.offer(data.sliders ?? [], {
      move: (slider) => this.move(slider),
      release: (slider, continued) => this.release(slider, slider.stop.value, { step: continued }),
      type: library.route
        ? (slider, text) => this.release(slider, text, { typed: true })
        : undefined,
    });
    // The address may name one of these, and the stage then waits for it.
    const adding = others.map((packed) => library.add(packed));
    this.follow();
    this.prefetch();
    await Promise.all(adding);
    if (!this.host.server) this.root.dataset.ahead = "done";
  }

  /** The address as it bears on this stage. */
  get addressed() {
    const { openings = [], fixed = {} } = this.data;
    const link = this.host.address.link.with(fixed);
    const isUntouched = (/** @type {string} */ name) =>
      !link.text("view") && link.text(name) === link.table.rows[name].default;
    const opening = openings[Math.min(link.number("dial") ?? 0, openings.length - 1)] ?? {};
    return link.with(
      Object.fromEntries(Object.entries(opening).filter(([name]) => isUntouched(name))),
    );
  }

  /** The link whose picture should show. */
  get wanted() {
    const { addressed, hand, data, library } = this;
    const link = hand ? addressed.changed(this.valuesFor(hand.record, hand.stop.value)) : addressed;
    if (this.host.server || library.find(link) || library.frames.unpacking.size) return link;
    // Without a server, an address that names no frame gets the nearest that there is.
    const held = link.with({ hold: data.hold ?? null });
    const own = link.read(data.frames[0].link);
    return library.find(held)
      ? held
      : link.with({ ...own.scenario, ...own.values(["truth", "hold"]) });
  }

  /** @param {Link} link @returns {ViewName} */
  viewIn(link) {
    const { embed, view = "deflation" } = this.data;
    const named = embed === "page" ? this.host.address.page : link.text("view");
    return VIEWS.find((each) => each === named) ?? view;
  }

  /** @type {(frame: Frame, link: Link, view: ViewName) => number} */
  stepIn({ run, held }, link, view) {
    const named = link.number("step");
    if (named !== null) return Math.min(named, run.lastStep);
    const { moment } = this;
    if (moment && (link.text("hold") || link.text("anchor") || moment.phase === "end"))
      return stepAt(run, moment, held ?? 0);
    const attempt = held === null ? null : run.recording.attempts[held];
    return attempt ? stepShown(run, view, attempt.first) || attempt.first : openingStep(run, view);
  }

  /** @param {Cause} cause */
  onAddress(cause) {
    if (this.writing) return;
    const { link } = this.host.address;
    const differences = this.shown?.link.differencesFrom(link) ?? [];
    const isFreshStart = ["moves", "mixing", "dial", "lesson"].some((name) =>
      differences.includes(name),
    );
    if (cause === "history" || isFreshStart) this.moment = null;
    if (cause !== "answer") this.stage.player.stop();
    this.follow();
    // Something else on the page, such as the verdict, has sent the stage to a step.
    if (cause === "gesture" && link.text("step") && differences.includes("step"))
      this.root.scrollIntoView({ block: "nearest" });
  }

  onFrame() {
    const lacked = this.gathering?.lacking.length;
    if (this.host.signal.aborted) return;
    if (this.waiting || this.hand) this.follow();
    // Without a server nothing counts as lacking, but the frame may be the pinned run or the anchor.
    const hasCompany = this.shown?.link.text("pin") || this.shown?.link.text("anchor");
    if (lacked || (!this.host.server && hasCompany)) this.stage.show({}, FOLLOWING);
    this.showReadiness();
  }

  /** Bring the stage to the link that is wanted, if its run is at hand. */
  follow() {
    const { stage, data, hand, shown } = this;
    const link = this.wanted;
    const frame = this.library.find(link);
    const view = this.viewIn(link);
    this.waiting = !frame;
    stage.controls.dials.stand(link);
    if (!frame) return this.awaitRun(link, view);
    delete this.root.dataset.waiting;
    const step = this.stepIn(frame, link, view);
    const state = { ...optionsIn(link), view, step };
    const cursor = this.cursorText(link, state);
    this.shown = { frame, link, cursor };
    if (frame.run !== stage.run) {
      const duration = hand ? FOLLOWING : undefined;
      stage.load(frame.run, state, data.rules ?? {}, frame.trials, duration);
      this.trialsRoute = "";
    } else if (cursor !== shown?.cursor) stage.show(state);
    const isCarried = link.number("step") === null && this.moment && !hand;
    if (!hand && !isCarried) this.moment = momentAt(frame.run, step, frame.whole);
    // A reload has to find the cursor where it was carried to.
    if (isCarried && step !== openingStep(frame.run, view))
      this.write({ step, row: state.row }, { step: true });
    this.showHolding();
  }

  /** The old picture stays, dimmed, and can still change its view. @param {Link} link @param {ViewName} view */
  awaitRun(link, view) {
    const { hand, library, stage } = this;
    const isQuick =
      hand?.stop.prefetched && !library.slow[hand.record.name]?.includes(hand.stop.value);
    this.root.dataset.waiting = hand && !isQuick ? "Release to run this" : "Running…";
    library.fetch(isQuick ? [link] : []);
    if (stage.run && this.data.embed === "page" && view !== stage.state.view) stage.show({ view });
  }

  /** It changes with all that the picture depends on, besides its run. */
  /** @type {(link: Link, state: Partial<State>) => string} */
  cursorText(link, state) {
    const whole = { ...this.stage.state, ...state };
    const seconds = link.values(["hold", "anchor", "pin"]);
    return JSON.stringify([optionValues(whole), whole.view, whole.step, seconds, this.data.rules]);
  }

  /** @param {State} state */
  company(state) {
    const { shown, library, root } = this;
    if (!shown) return {};
    this.gathering = gather(shown.frame, shown.link, state, this.data.rules ?? {}, library);
    const { company, lacking } = this.gathering;
    // Under the hand, the next stop must not wait behind a whole run.
    if (!this.waiting) library.fetch(lacking, !this.hand);
    const view = this.data.embed === "page" ? null : state.view;
    root.dataset.shown = `${shown.link.with({ ...optionValues(state), view, step: state.step })}`;
    root.toggleAttribute("data-incomplete", lacking.length > 0);
    const problem = lacking.map((link) => library.problems.get(frameKey(link))).find(Boolean);
    const remarks = [
      shown.link.runKey === this.keyOfNewA ? NEW_A : "",
      shown.frame.remark,
      problem ? `The second run could not be made: ${problem}.` : "",
    ];
    this.stage.controls.remark = remarks.filter(Boolean).join(" ");
    return company;
  }

  /** @type {(values: Values, how?: import("../../../drawing/web/address.js").How) => void} */
  write(values, how) {
    this.writing = true;
    this.host.address.change(values, how);
    this.writing = false;
  }

  /** @param {boolean} deliberate */
  writeCursor(deliberate) {
    const { stage, shown, data } = this;
    const { state } = stage;
    if (!shown) return;
    this.moment = momentAt(stage.run, state.step, shown.frame.whole);
    const isPage = data.embed === "page";
    const cursor = {
      ...optionValues(state),
      view: isPage ? null : state.view,
      // A step of the old run would mean nothing in the one that is on its way.
      ...(!this.waiting && !this.hand && { step: state.step }),
    };
    const { link } = this.host.address;
    const next = link.with(cursor);
    // What is unchanged is left out, unless the change would make the link forget it.
    const isNeeded = (/** @type {string} */ name) =>
      next.text(name) !== link.text(name) || next.text(name) !== link.table.rows[name].default;
    const values = next.values(Object.keys(cursor).filter(isNeeded));
    this.write(values, { step: !deliberate, page: isPage ? state.view : undefined });
    shown.cursor = this.cursorText(shown.link, state);
  }

  /** @param {import("./address/requests.js").Request} request */
  request(request) {
    if (this.waiting) return;
    const { address } = this.host;
    address.change(valuesOfRequest(address.link, request));
  }

  /** Note which pairs a slider would hold from here. At the end of a run it holds none. */
  noteDeparture() {
    const { shown, moment, data } = this;
    if (!shown || this.hand) return;
    const { frame } = shown;
    const index = frame.run.attemptIndex(this.stage.state.step);
    const whole = moment?.phase === "end" || (index < 0 && !shown.link.text("hold"));
    const addressed = this.addressed.text("hold");
    // A pair that has ceased to exist stays held, so that it comes back with its rows.
    const staysHeld = addressed && (this.waiting || frame.held === null || frame.held === index);
    const hold = staysHeld ? addressed : holdAt(frame.run, index);
    this.departure = { hold: data.hold ?? (whole ? "" : hold), whole };
  }

  /** @type {(slider: SliderRecord, value: string) => Values} */
  valuesFor(slider, value) {
    const { addressed: link, departure, data } = this;
    if (link.with({ [slider.name]: value }).meaning(slider.name) === link.meaning(slider.name))
      return {};
    const newHold = departure.whole ? "" : this.library.newHold;
    if (this.host.server)
      return valuesAt(link, slider, value, replacesA(link, slider) ? newHold : departure.hold);
    // The frames were made along one slider at a time, so a second puts the first back.
    const own = link.read(data.frames[0].link);
    // A page that was saved after a slider had moved keeps the axes that it was saved with.
    const keepsAnchor = link.text("anchor") && sharesA(own, link.second("anchor"));
    const anchor = keepsAnchor ? own.naming(link.second("anchor")) : null;
    const start = link.with({ ...own.scenario, ...own.values(["hold"]), anchor });
    const hold = replacesA(start, slider) ? (data.newHold ?? "") : departure.hold;
    return { ...own.scenario, ...valuesAt(start, slider, value, hold) };
  }

  /** @param {Slider} slider */
  move(slider) {
    this.noteDeparture();
    this.stage.player.stop();
    this.hand = slider;
    if (replacesA(this.addressed, slider.record)) this.keyOfNewA = this.wanted.runKey;
    this.follow();
  }

  /** @type {(slider: Slider, value: string, how: {step?: boolean, typed?: boolean}) => void} */
  release({ record }, value, how) {
    this.noteDeparture();
    this.stage.player.stop();
    this.hand = null;
    const values = this.valuesFor(record, value);
    if (replacesA(this.addressed, record)) this.keyOfNewA = this.addressed.changed(values).runKey;
    if (Object.keys(values).length) this.write({ ...values, step: null }, how);
    this.follow();
    this.stage.showTimeline();
    this.prefetch();
  }

  prefetch() {
    const { library, data, addressed } = this;
    if (!library.route || !data.sliders?.length || this.hand || this.waiting) return;
    this.noteDeparture();
    const { hold, whole } = this.departure;
    library.prefetch(addressed.with({ hold }), whole);
    const inUse = [addressed, addressed.with({ hold: null }), ...(this.gathering?.links ?? [])];
    const along = data.sliders.flatMap((slider) => this.linksAlong(slider));
    library.frames.keepOnly([library.keyOf(data.frames[0]), ...[...inUse, ...along].map(frameKey)]);
    this.showReadiness();
  }

  /** @param {SliderRecord} slider */
  linksAlong(slider) {
    const { addressed } = this;
    return slider.stops.map(({ value }) => addressed.changed(this.valuesFor(slider, value)));
  }

  showReadiness() {
    const { library, stage } = this;
    library.frames.showReady(stage.controls.dials.sizes.values(), (slider) => {
      this.noteDeparture();
      return this.linksAlong(slider).map((link) => Boolean(library.find(link)));
    });
  }

  /** The buttons beside the sliders. */
  showHolding() {
    const { shown, data, host } = this;
    if (!shown) return;
    const { link } = shown;
    const [first, second] = lastPair(link.text("hold"));
    const held = second ? `rows ${first} and ${second}` : link.text("anchor") && "the axes";
    const canPin = Boolean(data.sliders?.length || data.pin || link.text("pin"));
    this.stage.controls.dials.showButtons({
      note: data.note ?? "",
      holding:
        held && data.sliders?.length ? { label: `Holding ${held}`, act: () => this.letGo() } : null,
      pin: canPin
        ? { label: link.text("pin") ? "Unpin" : "Pin", act: () => this.togglePin() }
        : null,
      example: data.example ? exampleButton(data.example, host) : null,
    });
  }

  /** The stage goes back to the problem's own run, and stays where it is if that run comes there. */
  letGo() {
    const { host, data, addressed, library, shown } = this;
    // A static page has no such run but its own.
    const scenario = host.server ? {} : addressed.read(data.frames[0].link).scenario;
    const own = library.find(addressed.with({ ...scenario, hold: null }));
    const stays = own && own.run === shown?.frame.run;
    if (this.moment?.phase !== "end") this.moment = null;
    const step = stays ? this.stage.state.step : null;
    host.address.change({ ...scenario, hold: null, anchor: null, step });
  }

  /** A pinned run also holds the pair, so that the next change starts from the same place. */
  togglePin() {
    const { addressed, host } = this;
    if (addressed.text("pin")) return host.address.change({ pin: null });
    if (this.data.pin) return host.address.change({ pin: this.data.pin });
    this.noteDeparture();
    const hold = host.server ? this.departure.hold : addressed.text("hold");
    const anchor = hold === addressed.text("hold") ? addressed.text("anchor") : null;
    const isOwnRun = this.library.find(addressed.with({ hold }))?.run === this.stage.run;
    const step = isOwnRun ? this.stage.state.step : null;
    host.address.change({ pin: addressed.naming(addressed), hold, anchor, step });
  }

  /** @type {(attempt: number, add: (trials: Trials) => void) => void} */
  fetchTrials(attempt, add) {
    const { shown, root, host, stage } = this;
    if (!shown || this.hand || this.waiting || !host.server) return;
    const { try_c, try_eps } = stage.state;
    const link = shown.link
      .read(frameQuery(shown.link))
      .with({ try_c, try_eps, own: shown.link.text("own") });
    const query = new URLSearchParams({ link: `${link}`, attempt: `${attempt}` });
    const route = `${this.data.trials}&${query}`;
    if (route === this.trialsRoute) return;
    this.stopTrials();
    this.trialsRoute = route;
    delete root.dataset.trials;
    this.stopTrials = host.server.follow(route, add, (problem) => {
      root.dataset.trials = problem ? "broken" : "done";
      if (problem) this.trialsRoute = ""; // The next change asks again.
    });
  }
}

/** To the worked example, and from there back to the visitor's own problem. */
/** @type {(ways: {there: Texts, back: Texts}, host: Host) => {label: string, act: () => void}} */
function exampleButton({ there, back }, { address, server }) {
  const { link } = address;
  if (link.with(there).runKey !== link.runKey)
    return { label: "Worked example", act: () => address.change({ ...there, pin: null }) };
  const act = () => address.change({ ...back, ...(server && address.randomScenario), pin: null });
  return { label: "Random matrix", act };
}

/** A link to a step opens at the stage, however far down a static page that is. */
/** @param {HTMLElement} root */
function scrollToStage(root) {
  // What stands above has yet to settle its height, and would push the stage out of view.
  const settling = new ResizeObserver(() => (root.closest("#watch") ?? root).scrollIntoView());
  settling.observe(document.body);
  for (const name of ["wheel", "pointerdown", "keydown"])
    addEventListener(name, () => settling.disconnect(), { once: true, passive: true });
}

/** @type {Mount<StageData>} */
export function mount(parent, data, host) {
  const root = /** @type {HTMLElement} */ (parent.querySelector(".sgica-stage"));
  root.dataset.embed = data.embed;
  if (data.embed === "page") host.fillWindow(root);
  else if (!host.server && root.closest("#watch") && host.address.link.text("step"))
    scrollToStage(root);
  const widget = new StageWidget(root, data, host);
  return (later) => void widget.update(later);
}
