// The chart as a Streamlit component.

import { showChart } from "../../drawing/web/chart.js";

export default showChart;
