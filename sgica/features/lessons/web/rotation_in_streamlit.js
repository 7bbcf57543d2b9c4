// Lesson 1's picture as a Streamlit component.

import { RotationPicture } from "./rotation.js";

/** @param {any} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const slot = parentElement.querySelector(".rotation-slot");
  slot.send = setTriggerValue;
  slot.reported ??= [];
  slot.picture ??= new RotationPicture(slot, data.record, (degrees) => {
    slot.reported.push(degrees);
    slot.send("turn", degrees);
  });
  // An angle that the hand reported comes back late, when the hand may have moved on.
  const asked = `${data.dial} ${data.turn} ${data.cue}`;
  if (asked === slot.asked) return;
  slot.asked = asked;
  const echo = slot.reported.indexOf(data.turn);
  slot.reported = echo < 0 ? [] : slot.reported.slice(echo + 1);
  if (echo < 0) slot.picture.goTo(data.turn ?? data.record.angles[data.dial]);
}
