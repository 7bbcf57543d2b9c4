// Unmix on the static site. The address names its switches and its stage, as in the app.

import { address, byId, numberInAddress, recordOf, writeAddress } from "../../../site/web/page.js";
import { mountUnmix } from "./standalone.js";

const show = mountUnmix(byId("unmix"), recordOf("unmixing"), ({ view, stage }) => {
  writeAddress({ medium: view.medium, gaussian: +view.gaussian, shuffle: +view.shuffle, stage });
});

function showAddressedView() {
  const state = address();
  const medium = state.get("medium") === "sounds" ? "sounds" : "pictures";
  const [gaussian, shuffle] = [state.get("gaussian") !== "0", state.get("shuffle") === "1"];
  show({ medium, gaussian, shuffle }, numberInAddress("stage", Infinity));
}

addEventListener("hashchange", showAddressedView);
if (`${address()}`) showAddressedView();
