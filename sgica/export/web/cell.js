// The first script in a notebook's frame. The page travels compressed, and this unpacks it.

import { bytesOf, inflated } from "../../drawing/web/dom.js";

// A frame shares its history with the notebook around it, whose Back button must stay its own.
History.prototype.pushState = () => {};
History.prototype.replaceState = () => {};

async function unpackPage() {
  const packed = document.getElementById("page")?.textContent ?? "";
  const page = await inflated(bytesOf(packed)).text();
  // Unlike innerHTML, this runs the page's scripts.
  document.open();
  document.write(page);
  document.close();
}

addEventListener("DOMContentLoaded", unpackPage, { once: true });
