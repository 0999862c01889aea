// Draws each [data-chart] from the Plotly figure in the JSON beside it.

const tokens = getComputedStyle(document.documentElement);
const token = (name) => tokens.getPropertyValue(name).trim();

const AXIS = {
  automargin: true,
  fixedrange: true,
  exponentformat: "none",
  separatethousands: true, // An axis of years has a format of its own.
  ticklabelstandoff: 4,
  gridcolor: token("--rule-light"),
  zerolinecolor: token("--rule"),
  title: { standoff: 8, font: { size: 12, color: token("--muted") } },
};

const TEMPLATE = {
  layout: {
    font: { family: token("--font"), size: 12, color: token("--ink") },
    margin: { t: 24, r: 12, b: 8, l: 8 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    modebar: { bgcolor: "transparent", color: token("--control"), activecolor: token("--accent") },
    colorway: [token("--accent")],
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    xaxis: { ...AXIS, showgrid: false },
    yaxis: AXIS,
  },
};

const CONFIG = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtons: [["toImage"]],
};

const PLOTLY = document.currentScript.dataset.plotly;
let loading;

// Plotly holds the thread for a moment as it starts, so it waits until the figures are painted and a chart needs it.
function plotly() {
  return (loading ??= new Promise((loaded, failed) => {
    const script = Object.assign(document.createElement("script"), { src: PLOTLY, onload: loaded, onerror: failed });
    requestAnimationFrame(() => setTimeout(() => document.head.append(script)));
  }));
}

async function drawCharts(root) {
  const undrawn = () => [...root.querySelectorAll("[data-chart]:not(.js-plotly-plot)")].filter((at) => at.checkVisibility());
  if (!undrawn().length) return;
  await plotly();
  for (const place of undrawn()) {
    const figure = JSON.parse(place.nextElementSibling.textContent);
    Plotly.newPlot(place, figure.data, { template: TEMPLATE, ...figure.layout }, CONFIG);
  }
}

drawCharts(document);
document.addEventListener("htmx:afterSettle", () => drawCharts(document));
document.addEventListener("live:updated", () => drawCharts(document));
document.addEventListener("toggle", (event) => drawCharts(event.target), true);
