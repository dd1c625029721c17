/* global SHAPES */
/* exported Panel, counted, element, formatted */

// Strings become text nodes, so a label is never read as HTML.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const WHOLE = new Intl.NumberFormat("en");
const ROUNDED = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

function formatted(value) {
  if (value === null) return "missing";
  if (value && Math.abs(value) < 1e-4) return value.toExponential(2);
  return (Math.abs(value) < 1000 ? ROUNDED : WHOLE).format(value);
}

function counted(count, singular, plural = `${singular}s`) {
  return `${formatted(count)} ${count === 1 ? singular : plural}`;
}

// Makes the contents of the side panel. select takes an object with a vertex or a link.
class Panel {
  static MOST_FOUND = 8;

  constructor(graph, select) {
    this.graph = graph;
    this.data = graph.data;
    this.select = select;
  }

  vertexButton(vertex) {
    return element("button", { onclick: () => this.select({ vertex }) }, this.graph.name(vertex));
  }

  found(vertices) {
    const rows = vertices.slice(0, Panel.MOST_FOUND).map((v) => element("li", {}, this.vertexButton(v)));
    const among = counted(this.graph.count, "vertex", "vertices");
    const summary = `${counted(vertices.length, "match", "matches")} among the ${among}`;
    return [element("small", {}, summary), element("ol", {}, ...rows)];
  }

  details({ vertex, link }) {
    if (vertex !== undefined) return this.vertex(vertex);
    if (link !== undefined) return this.link(link);
    return [element("small", {}, "Point at a vertex or a link, or click it. Drag to pan, and scroll to zoom.")];
  }

  vertex(v) {
    const { labels, sets, size, color, degrees, unit, measure, least, bestNeighbors } = this.data;
    const component = this.graph.componentSizes[this.graph.component[v]];
    const facts = new Map([[size.title, formatted(size.values[v])]]);
    if (sets) facts.set(`size (${unit}s)`, formatted(sets.sizes[v]));
    facts.set(color.title, color.names ? color.names[color.values[v]] ?? "missing" : formatted(color.values[v]));
    facts.set(`degree at ${measure} ≥ ${least}`, formatted(degrees[v]));
    facts.set("its component now", component ? counted(component, "vertex", "vertices") : "none");
    const neighbors = this.graph.linksAt[v].slice(0, bestNeighbors).map((link) => {
      const strength = element("button", { title: `The shared ${unit}s`, onclick: () => this.select({ link }) });
      strength.append(formatted(this.data.links.strength[link]));
      const row = element("li", {}, this.vertexButton(this.graph.otherEnd(link, v)), strength);
      row.style.opacity = link < this.graph.passing ? 1 : 0.55;
      return row;
    });
    const by = measure === "s" ? "overlap" : measure;
    return [
      element("h2", {}, this.graph.name(v)),
      this.graph.name(v) === labels[v] ? "" : element("p", {}, labels[v]),
      Panel.table(facts),
      element("h3", {}, neighbors.length ? `Best neighbours, by ${by}` : "No neighbours"),
      element("ol", {}, ...neighbors),
    ];
  }

  link(link) {
    const { links, sets, measure, unit } = this.data;
    const shared = sets ? this.graph.sharedNodes(link) : [];
    const rest = links.overlap[link] - shared.length;
    const reason = sets ? `and ${formatted(rest)} that this page lacks` : "To list them, give explore() hypergraph=";
    return [
      ...[links.src[link], links.dst[link]].map((v) => element("h2", {}, this.vertexButton(v))),
      Panel.table(measure === "s" ? [] : [[measure, formatted(links.strength[link])]]),
      element("h3", {}, `They share ${counted(links.overlap[link], unit)}`),
      element("p", { id: "shared" }, shared.join(shared.some((name) => name.includes(",")) ? "; " : ", ")),
      element("small", {}, rest ? reason : ""),
    ];
  }

  legend({ color, symbols, other }) {
    const sizes = element("p", {}, element("small", {}, `A dot's area follows its ${this.data.size.title}.`));
    if (!color.names) {
      const bar = element("div", { className: "bar" });
      bar.style.background = `linear-gradient(to right, ${symbols.map((symbol) => symbol.fill)})`;
      return [bar, Panel.table([color.limits.map(formatted)]), sizes];
    }
    const key = ({ fill, shape }, name) => {
      const mark = element("span", {}, SHAPES[shape]);
      mark.style.color = fill;
      return element("span", {}, mark, ` ${name}`);
    };
    const used = new Set(color.values);
    const keys = symbols.flatMap((symbol, k) => (used.has(k) ? [key(symbol, color.names[k])] : []));
    const others = [...used].filter((k) => k >= symbols.length).length;
    if (others) keys.push(key(other, `${formatted(others)} more`));
    if (used.has(-1)) keys.push(key(other, color.lacking ?? "missing"));
    return [element("p", { className: "keys" }, ...keys), sizes];
  }

  static table(facts) {
    const row = ([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value));
    return element("dl", {}, ...[...facts].map(row));
  }
}
