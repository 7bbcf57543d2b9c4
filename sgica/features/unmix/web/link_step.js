// Tells Unmix which stage the link holds.

/** @param {any} component */
export default function ({ data }) {
  const [{ dataset }, stage] = [document.documentElement, JSON.stringify(data.stage)];
  if (dataset.sgicaStage === stage) return;
  dataset.sgicaStage = stage;
  dispatchEvent(new Event("sgica-stage"));
}
