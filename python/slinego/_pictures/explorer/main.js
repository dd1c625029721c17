/* global Coloring, Graph, Panel, View, counted, element, formatted */

// Connects the controls to the graph, the canvas and the side panel.

const part = (id) => document.getElementById(id);
const data = JSON.parse(part("data").textContent);
const graph = new Graph(data);
const view = new View(part("map"), graph);
const panel = new Panel(graph, goTo);
const stops = graph.stops();
// Until the user chooses, communities give way to components as the threshold rises, so that the splitting can be seen.
let followsThreshold = data.color.isDefault;

function setThreshold(threshold) {
  graph.setThreshold(threshold);
  const sizes = graph.componentSizes;
  const unlinked = graph.count - sizes.reduce((a, b) => a + b, 0);
  part("count").textContent = part("count").title = [
    counted(sizes.length, "component"),
    sizes.length ? `, the largest of ${counted(sizes[0], "vertex", "vertices")}` : "",
    unlinked ? `; ${formatted(unlinked)} unlinked` : "",
  ].join("");
  part("slider").ariaValueText = threshold;
  if (followsThreshold) part("coloring").selectedIndex = threshold > data.least ? 1 : 0;
  recolor();
  select(view.selection.link >= graph.passing ? {} : view.selection);
  view.request(true);
}

function recolor() {
  const names = graph.componentSizes.map((size) => counted(size, "vertex", "vertices"));
  const color = part("coloring").selectedIndex ? { values: graph.component, names, lacking: "unlinked" } : data.color;
  view.setColoring(new Coloring(color, data.palette, document.documentElement.className === "dark"));
  part("legend").replaceChildren(...panel.legend(view.coloring));
}

function describe(selection) {
  part("details").replaceChildren(...panel.details(selection));
}

function select(selection) {
  view.selection = selection;
  describe(selection);
  view.request();
}

function goTo(selection) {
  const { vertex } = selection;
  if (vertex !== undefined) view.lookAt([data.x[vertex], data.y[vertex]], Math.max(view.scale, 45));
  select(selection);
  const side = part("details").parentElement; // a long list of matches may have pushed the details out of view
  side.scrollTop = Math.max(0, part("details").offsetTop - side.offsetTop - side.clientHeight / 3);
}

function watchThreshold() {
  const isOverlap = data.measure === "s";
  part("measure").textContent = isOverlap ? `Shared ${data.unit}s, s ≥` : `${data.measure} ≥`;
  Object.assign(part("threshold"), { value: data.least, min: data.least, step: isOverlap ? 1 : "any" });
  Object.assign(part("slider"), { max: stops.length - 1, value: 0 });
  part("slider").oninput = ({ target }) => setThreshold((part("threshold").value = stops[target.valueAsNumber]));
  part("threshold").onchange = ({ target }) => {
    const typed = Math.max(data.least, target.valueAsNumber || 0); // the page has no weaker edges
    const threshold = isOverlap ? Math.ceil(typed) : typed;
    target.value = threshold;
    part("slider").value = stops.findLastIndex((stop) => stop <= threshold);
    setThreshold(threshold);
  };
}

// In a notebook the page follows the notebook's theme, and elsewhere the system's.
function watchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const notebook = frameElement?.ownerDocument;
  const isDark = () => {
    if (!notebook) return system.matches;
    const { jpThemeLight } = notebook.body.dataset; // JupyterLab's. Elsewhere, light text means a dark page
    return jpThemeLight ? jpThemeLight === "false" : getComputedStyle(frameElement).color.match(/[\d.]+/g)[1] > 128;
  };
  system.onchange = () => {
    document.documentElement.className = isDark() ? "dark" : "";
    recolor();
  };
  const observer = new MutationObserver(system.onchange);
  for (const root of notebook ? [notebook.documentElement, notebook.body] : []) {
    observer.observe(root, { attributes: true });
  }
  window.onpagehide = () => observer.disconnect();
  system.onchange();
}

function watchSearch() {
  part("search").oninput = ({ target }) => {
    view.found = graph.search(target.value);
    part("found").replaceChildren(...(target.value ? panel.found(view.found) : []));
    select({});
  };
  part("search").onkeydown = ({ key }) => {
    if (key === "Enter" && view.found.length) goTo({ vertex: view.found[0] });
  };
}

function watchPointer(canvas) {
  const isSomething = ({ vertex, link }) => (vertex ?? link) !== undefined;
  let drag = null;
  canvas.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    drag = { x: offsetX, y: offsetY, length: 0 };
  };
  canvas.onpointermove = ({ offsetX: x, offsetY: y }) => {
    if (drag) {
      view.pan(x - drag.x, y - drag.y);
      drag = { x, y, length: drag.length + Math.hypot(x - drag.x, y - drag.y) };
      return;
    }
    const picked = view.pick(x, y);
    canvas.style.cursor = isSomething(picked) ? "pointer" : "";
    if (!isSomething(view.selection)) describe(picked);
  };
  canvas.onpointerup = ({ offsetX, offsetY }) => {
    if (drag?.length < 4) select(view.pick(offsetX, offsetY));
    drag = null;
  };
  canvas.onpointercancel = () => (drag = null);
  canvas.onwheel = (event) => {
    // In a notebook the wheel scrolls the page, until the map has been clicked.
    if (window !== top && !event.ctrlKey && !document.hasFocus()) return;
    event.preventDefault();
    view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
  };
  part("zoom-in").onclick = () => view.zoom(1.6);
  part("zoom-out").onclick = () => view.zoom(1 / 1.6);
  part("zoom-fit").onclick = () => view.fit();
}

const caption = [data.title, data.leftOut, "The components count every edge, drawn or not."];
part("caption").textContent = caption.filter(Boolean).join(". ");
part("coloring").append(element("option", {}, data.color.title), element("option", {}, "component now"));
part("coloring").onchange = () => {
  followsThreshold = false;
  recolor();
};
watchTheme();
new ResizeObserver(() => view.resize()).observe(part("map"));
watchThreshold();
watchSearch();
watchPointer(part("map"));
setThreshold(data.least);
