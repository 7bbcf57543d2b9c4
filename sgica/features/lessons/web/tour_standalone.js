// The tour on the static site.

import { address, onThemeChange, recordOf, writeAddress } from "../../../site/web/page.js";
import { Tour } from "./tour.js";

const WAYS_OUT = { home: "index.html", lesson: "lesson-1.html" };

const tourRoot = /** @type {any} */ (document.querySelector(".sgica-stage"));
const tour = new Tour(tourRoot, recordOf("tour"), {
  moved: (name) => writeAddress({ tour: name }),
  leave: (page) => location.assign(WAYS_OUT[page]),
});
const openAddressed = () => tour.open(address().get("tour"));
const fillWindow = () =>
  tourRoot.style.setProperty("--top", `${tourRoot.getBoundingClientRect().top + scrollY}px`);

tourRoot.stage = tour.stage;
addEventListener("hashchange", openAddressed);
addEventListener("resize", fillWindow);
onThemeChange(() => tour.stage.refit());
fillWindow();
openAddressed();
