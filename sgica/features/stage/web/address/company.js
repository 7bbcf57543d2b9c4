// The other runs in a picture: the one from which a slider set out, and the pinned one.

import { Facts } from "../recording/facts.js";
import { momentAt, stepAt } from "./cursor.js";
import { frameKey, holdAt, nameBeside, sharesA } from "./what_if.js";

/** @import { Link } from "../../../../drawing/web/link.js" */
/** @import { Company, Rules, State } from "../recording/facts.js" */
/** @import { Frame, Library } from "./library.js" */

/**
 * @typedef {object} Gathering
 * @property {Company} company
 * @property {Link[]} links  of all the runs that belong in it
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
    // A run that was cut short stands in for the whole one, which a reload would show.
    if (!found?.whole && library.route) gathering.lacking.push(wanted);
    return found;
  };
  /** @type {(other: Frame, company?: Company) => Facts} */
  const factsOf = (other, company) => {
    const index = other.held ?? (other.whole ? moment.attempt : 0);
    const step = other.run === frame.run ? state.step : stepAt(other.run, moment, index);
    return new Facts(other.run, { ...state, step, try_c: null, try_eps: null }, {}, rules, company);
  };

  // At another attempt, the anchor's axes would be those of another pair.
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

/** Until the run with the right pair has come, another of the same problem keeps its place. */
/** @type {(wanted: Link, library: Library) => Frame | undefined} */
function standIn(wanted, { frames }) {
  const whole = frameKey(wanted.with({ hold: null }));
  return frames.get(whole) ?? [...frames.ready].findLast(([key]) => key.startsWith(whole))?.[1];
}
