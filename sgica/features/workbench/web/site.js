// The workbench on the static site. The address names the one slider that has been moved.

import { address, byId, onThemeChange, recordOf, writeAddress } from "../../../site/web/page.js";
import { linkKey } from "./frames.js";
import { Workbench } from "./workbench.js";

// A step of the opening run is shown by the four views.
if (address().has("step") && !byId("watch")) location.replace(`deflation.html#${address()}`);

const { setup, prefetched, experiments } = recordOf("bench");
const bench = new Workbench(byId("bench"), {
  explain: (box, link) => box.add(experiments[link] ?? {}),
});
const start = new URLSearchParams(setup.frame.link);

function standAsAddressed() {
  const state = address();
  const sliders = [...bench.sliders.values()];
  const slider = sliders.find((each) => state.has(each.record.name)) ?? bench.moved;
  if (!slider) return;
  const { name, stops } = slider.record;
  const known = stops.some((/** @type {any} */ stop) => stop.value === state.get(name));
  slider.stand(slider.record, (known ? state : start).get(name));
  bench.move(slider);
}

function tellAddress() {
  const values = [...bench.sliders].map(([name, { stop }]) => {
    return [name, stop.value === start.get(name) ? null : stop.value];
  });
  writeAddress(Object.fromEntries(values));
}

/** Unpacking takes a moment, so the frame that a slider stands on jumps the queue. */
async function unpackAhead() {
  await bench.show(setup);
  standAsAddressed();
  while (prefetched.length) {
    const { moved } = bench;
    const wanted = moved && linkKey(bench.linkAt(moved, moved.stop.value));
    const place = prefetched.findIndex(
      (/** @type {any} */ record) => record.frame && linkKey(record.frame.link) === wanted,
    );
    await bench.add(prefetched.splice(Math.max(place, 0), 1)[0]);
  }
  bench.root.dataset.ahead = "done";
}

unpackAhead();
bench.root.addEventListener("change", tellAddress);
addEventListener("hashchange", standAsAddressed);
onThemeChange(() => bench.pictures.repaint());
