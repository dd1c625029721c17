/* exported Graph */

// The line graph above a threshold. Its links are sorted from the strongest, so those that pass come first.
class Graph {
  constructor(data) {
    this.data = data;
    this.links = data.links;
    this.count = data.labels.length;
    this.linksAt = data.labels.map(() => []);
    this.links.src.forEach((a, link) => {
      this.linksAt[a].push(link);
      this.linksAt[this.links.dst[link]].push(link);
    });
    this.searchable = data.labels.map((label, v) => Graph.folded(`${this.name(v)}\n${label}`));
    this.setThreshold(data.least);
  }

  name(v) {
    return this.data.names?.[v] || this.data.labels[v];
  }

  otherEnd(link, v) {
    return this.links.src[link] + this.links.dst[link] - v;
  }

  // The links hold a maximum spanning forest, so these are the components of the whole line graph.
  setThreshold(threshold) {
    const { src, dst, strength } = this.links;
    const parents = Int32Array.from(this.linksAt.keys());
    const rootOf = (v) => {
      while (parents[v] !== v) v = parents[v] = parents[parents[v]];
      return v;
    };
    for (this.passing = 0; strength[this.passing] >= threshold; this.passing++) {
      parents[rootOf(src[this.passing])] = rootOf(dst[this.passing]);
    }
    const roots = parents.map(rootOf);
    const sizes = new Int32Array(this.count);
    for (const root of roots) sizes[root]++;
    const bySize = [...sizes.keys()].filter((root) => sizes[root] > 1).sort((a, b) => sizes[b] - sizes[a]);
    const numbers = new Int32Array(this.count).fill(-1);
    bySize.forEach((root, number) => (numbers[root] = number));
    // Components are numbered from the largest. A vertex with no link is in none, and has -1.
    this.component = roots.map((root) => numbers[root]);
    this.componentSizes = bySize.map((root) => sizes[root]);
  }

  // The slider's values. Similarities step by 0.01. Overlaps step by 3%, and by at least 1.
  stops() {
    const { least, measure } = this.data;
    const next = (value) => measure === "s" ? Math.ceil(value * 1.03) : Math.floor(value * 100 + 1.000001) / 100;
    const strongest = this.links.strength[0] ?? least;
    const stops = [least];
    while (next(stops.at(-1)) < strongest) stops.push(next(stops.at(-1)));
    const last = measure === "s" ? strongest : Math.floor(strongest * 100 + 0.000001) / 100;
    return last > stops.at(-1) ? [...stops, last] : stops;
  }

  // The nodes that a link's ends share. A large page holds only the first few.
  sharedNodes(link) {
    const { offsets, members, nodes } = this.data.sets;
    const [a, b] = [this.links.src[link], this.links.dst[link]].map((v) => members.slice(offsets[v], offsets[v + 1]));
    const inB = new Set(b);
    return a.filter((node) => inB.has(node)).map((node) => nodes[node]);
  }

  // Exact matches come first, and then the larger vertices.
  search(text) {
    const wanted = Graph.folded(text).trim();
    if (!wanted) return [];
    const words = wanted.split(" ");
    const isExact = (v) => this.searchable[v].split("\n").includes(wanted);
    const found = [...this.searchable.keys()].filter((v) => words.every((word) => this.searchable[v].includes(word)));
    found.sort((a, b) => this.data.radii[b] - this.data.radii[a]);
    return [...new Set([...found.filter(isExact), ...found])];
  }

  // Case and accents do not count in a search.
  static folded(text) {
    return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  }
}
