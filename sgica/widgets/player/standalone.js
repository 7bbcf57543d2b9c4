// The player in a file of its own, with the recording inside it.

import { Player } from "./player.js";
import { unpack } from "./recording.js";

const container = /** @type {any} */ (document.querySelector(".sgica-player"));
const embedded = /** @type {HTMLElement} */ (document.getElementById("recording"));
const bytes = Uint8Array.from(atob(embedded.textContent ?? ""), (letter) => letter.charCodeAt(0));
container.player = new Player(container, await unpack(bytes), Number(embedded.dataset.step));
matchMedia("(prefers-color-scheme: dark)").onchange = () => container.player.refit();
