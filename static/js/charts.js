// Draws the Plotly figures that the server builds, in the page's font and colour scheme.

const CONFIG = { displayModeBar: false, displaylogo: false, showSendToCloud: false, showTips: false };
const darkScheme = matchMedia("screen and (prefers-color-scheme: dark)");
const figures = new WeakMap();
const widths = new WeakMap();
const linked = new WeakSet();
let loading;

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    // Drawing changes the height, which an observer may not do within its own frame.
    if (target.clientWidth !== widths.get(target)) requestAnimationFrame(() => redraw(target));
  }
});

/** A copy with the colours swapped. Text that merely looks like a colour is left alone. */
function recoloured(value, swaps, isColour = false) {
  if (Array.isArray(value)) return value.map((item) => recoloured(item, swaps, isColour));
  if (value === null || typeof value !== "object") return isColour ? (swaps[value] ?? value) : value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, recoloured(item, swaps, key.includes("color"))]),
  );
}

/** Plotly is 5 MB and holds up a page for most of a second, so it waits for the first chart. */
function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = new URL("../plotly/plotly.min.js", import.meta.url);
    script.onload = resolve;
    script.onerror = () => {
      loading = undefined; // The next chart tries again.
      reject(new Error("Plotly could not be fetched."));
    };
    document.head.append(script);
  });
  return loading;
}

async function redraw(element) {
  widths.set(element, element.clientWidth);
  if (!element.clientWidth) return;
  await loadPlotly();
  if (!element.clientWidth) return;
  const figure = figures.get(element);
  const { data, layout } = recoloured(figure, darkScheme.matches ? figure.layout.meta.dark : {});
  layout.font.family = getComputedStyle(element).fontFamily;
  layout.width = element.clientWidth;
  await window.Plotly.react(element, data, layout, CONFIG);
  if (!linked.has(element) && data.some((trace) => trace.customdata)) followLinks(element);
}

/** A mark's `customdata` is the address of the rows behind it. */
function followLinks(element) {
  const address = ({ points }) => points[0]?.customdata;
  linked.add(element);
  element.on("plotly_hover", (event) => element.classList.toggle("on-link", Boolean(address(event))));
  element.on("plotly_unhover", () => element.classList.remove("on-link"));
  element.on("plotly_click", (event) => address(event) && location.assign(address(event)));
}

/** Draws a figure in an element, in place of any drawn there before. A hidden element is drawn once it shows. */
export function drawChart(element, figure) {
  element.classList.add("chart-plot");
  figures.set(element, figure);
  resizing.observe(element);
  return redraw(element);
}

darkScheme.addEventListener("change", () => {
  for (const element of document.querySelectorAll(".chart-plot")) {
    if (figures.has(element)) redraw(element);
  }
});

for (const source of document.querySelectorAll(".chart > script")) {
  drawChart(source.nextElementSibling, JSON.parse(source.textContent));
}
