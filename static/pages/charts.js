// Draws each [data-chart] from the Plotly figure in the JSON beside it.

const tokens = getComputedStyle(document.documentElement);
const token = (name) => tokens.getPropertyValue(name).trim();

const AXIS = {
  automargin: true,
  fixedrange: true,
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

function drawCharts(root) {
  for (const place of root.querySelectorAll("[data-chart]:not(.js-plotly-plot)")) {
    if (!place.checkVisibility()) continue;
    const figure = JSON.parse(place.nextElementSibling.textContent);
    Plotly.newPlot(place, figure.data, { template: TEMPLATE, ...figure.layout }, CONFIG);
  }
}

// The figures come first: let the browser paint them before the charts take the thread.
requestAnimationFrame(() => setTimeout(() => drawCharts(document)));
document.addEventListener("htmx:afterSettle", () => drawCharts(document));
document.addEventListener("toggle", (event) => drawCharts(event.target), true);
