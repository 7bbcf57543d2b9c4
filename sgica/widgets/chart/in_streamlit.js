// The chart as a Streamlit component.

import { showChart } from "./chart.js";

export default showChart;
