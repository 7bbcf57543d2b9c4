// The picture of the frontiers, on the static site.

import { showChart } from "../../../drawing/web/chart.js";
import { byId, onThemeChange, recordOf } from "../../../site/web/page.js";

const showFrontier = () =>
  showChart({ parentElement: byId("frontier"), data: recordOf("frontier") });

showFrontier();
onThemeChange(showFrontier);
