// The picture of the frontiers, on the static site.

import { showChart } from "../chart/chart.js";
import { byId, onThemeChange, recordOf } from "./page.js";

const showFrontier = () =>
  showChart({ parentElement: byId("frontier"), data: recordOf("frontier") });

showFrontier();
onThemeChange(showFrontier);
