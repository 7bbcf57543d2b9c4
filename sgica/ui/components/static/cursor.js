// Tells the player which step the link holds.

export default function ({ data }) {
  const { dataset } = document.documentElement;
  if (dataset.sgicaStep === String(data.step)) return;
  dataset.sgicaStep = data.step;
  dispatchEvent(new Event("sgica-step"));
}
