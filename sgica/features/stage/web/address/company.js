// Finds the other runs that a picture needs, which are called its company. The anchor is the run
// that showed when a slider's drag began. The pinned run stands beside the one on show.

import { Facts } from "../recording/facts.js";
import { momentAt, stepAt } from "./cursor.js";
import { frameKey, holdAt, nameBeside, sharesA } from "./what_if.js";

/** @import { Link } from "../../../../drawing/web/link.js" */
/** @import { Company, Rules, State } from "../recording/facts.js" */
/** @import { Frame, Library } from "./library.js" */

/**
 * @typedef {object} Gathering
 * @property {Company} company
 * @property {Link[]} links  of all the runs that belong in the company
 * @property {Link[]} lacking  those that the library has yet to get
 */

/** @type {(frame: Frame, link: Link, state: State, rules: Rules, library: Library) => Gathering} */
export function gather(frame, link, state, rules, library) {
  const moment = momentAt(frame.run, state.step, frame.whole);
  /** @type {Gathering} */
  const gathering = { company: {}, links: [], lacking: [] };

  /** @param {Link} wanted */
  const find = (wanted) => {
    const found = library.find(wanted);
    gathering.links.push(wanted, wanted.with({ hold: null }));
    // A run that was cut short is only a stand-in, so the whole one is still asked for.
    if (!found?.whole && library.route) gathering.lacking.push(wanted);
    return found;
  };
  /** @type {(other: Frame, company?: Company) => Facts} */
  const factsOf = (other, company) => {
    const index = other.held ?? (other.whole ? moment.attempt : 0);
    const step = other.run === frame.run ? state.step : stepAt(other.run, moment, index);
    return new Facts(other.run, { ...state, step, try_c: null, try_eps: null }, {}, rules, company);
  };

  // The anchor's axes suit only the held pair, so it is not used at any other attempt.
  const atHeldPair = link.text("hold") ? moment.attempt === frame.held : moment.phase === "end";
  if (link.text("anchor") && atHeldPair) {
    const anchor = find(link.second("anchor"));
    if (anchor && anchor.run !== frame.run) gathering.company.anchor = factsOf(anchor);
  }

  if (link.text("pin")) {
    const second = link.second("pin");
    const samePair = moment.phase !== "end" && sharesA(link, second);
    const pairs = frame.held === null && link.text("hold") ? link.text("hold") : null;
    const wanted = second.with({
      hold: samePair ? (pairs ?? holdAt(frame.run, moment.attempt)) : null,
    });
    const isSame = second.runKey === link.runKey;
    const pinned = isSame ? frame : (find(wanted) ?? standIn(wanted, library));
    gathering.company.name = frame.name ?? nameBeside(link, second);
    const name = pinned?.name ?? nameBeside(second, link);
    if (pinned) gathering.company.pinned = factsOf(pinned, { name });
  }
  return gathering;
}

/** Any run of the same problem. It stands in until the one with the right pair has arrived. */
/** @type {(wanted: Link, library: Library) => Frame | undefined} */
function standIn(wanted, { frames }) {
  const whole = frameKey(wanted.with({ hold: null }));
  return frames.get(whole) ?? [...frames.ready].findLast(([key]) => key.startsWith(whole))?.[1];
}
