// Hands the stage all that it needs besides its recording.

/** @param {any} component */
export default function ({ data }) {
  Object.assign(window, { sgicaStageData: data });
  dispatchEvent(new Event("sgica-stage-data"));
}
