/* exported View */

// Paints the graph on a canvas, and finds what lies under the pointer. Lengths are in CSS pixels.
class View {
  // With more links than this, they are left out while the map moves.
  static QUICK_LINKS = 6000;
  static PAUSE_MS = 160;
  static MOST_LABELS = 32;
  static LARGE_DOTS = 1000;
  static MOST_RADIUS = 20;

  constructor(canvas, graph) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
    this.graph = graph;
    this.data = graph.data;
    this.selection = {}; // has a vertex or a link
    this.found = [];
    this.largestFirst = [...this.data.radii.keys()].sort((a, b) => this.data.radii[b] - this.data.radii[a]);
    this.medianRadius = this.data.radii[this.largestFirst[graph.count >> 1]] ?? 1;
    this.resize();
  }

  // Large dots are painted first, so that they hide no small one. The rest go by colour, since changing that is slow.
  setColoring(coloring) {
    const groups = new Map([...coloring.symbols, coloring.other].map((symbol) => [symbol, []]));
    for (const v of this.largestFirst.slice(View.LARGE_DOTS)) groups.get(coloring.symbolOf(v)).push(v);
    this.paintOrder = this.largestFirst.slice(0, View.LARGE_DOTS).concat(...groups.values());
    this.coloring = coloring;
    this.request();
  }

  resize() {
    const wasWhole = this.scale === this.wholeScale;
    ({ clientWidth: this.width, clientHeight: this.height } = this.canvas);
    const [across, up] = [this.data.x, this.data.y].map((values) => {
      const [low, high] = [Math.min, Math.max].map((best) => values.reduce((a, b) => best(a, b), 0));
      return { middle: (low + high) / 2, length: high - low + 3 };
    });
    this.wholeCenter = [across.middle, up.middle];
    this.wholeScale = Math.max(1e-9, 0.94 * Math.min(this.width / across.length, this.height / up.length));
    if (wasWhole) this.fit();
    this.request();
  }

  fit() {
    this.lookAt(this.wholeCenter, this.wholeScale);
  }

  lookAt(center, scale) {
    this.center = center;
    this.scale = scale;
    this.request(true);
  }

  // The point under (x, y) stays there.
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = Math.min(Math.max(this.scale * factor, this.wholeScale / 2), Math.max(300, this.wholeScale));
    const shift = 1 / this.scale - 1 / scale;
    const [cx, cy] = this.center;
    this.lookAt([cx + (x - this.width / 2) * shift, cy - (y - this.height / 2) * shift], scale);
  }

  pan(dx, dy) {
    this.lookAt([this.center[0] - dx / this.scale, this.center[1] + dy / this.scale], this.scale);
  }

  x(v) {
    return (this.data.x[v] - this.center[0]) * this.scale + this.width / 2;
  }

  y(v) {
    return (this.center[1] - this.data.y[v]) * this.scale + this.height / 2;
  }

  // The nearest vertices are about 1 apart. The median dot fills most of that, until a close view uncovers the links.
  radius(v) {
    const median = Math.max(1.1, Math.min(0.36 * this.scale, 2.5 + 0.1 * this.scale));
    return Math.min(median / this.medianRadius, View.MOST_RADIUS) * this.data.radii[v];
  }

  isInView(v) {
    const beyondSides = Math.abs(this.x(v) - this.width / 2) - this.width / 2;
    return beyondSides < View.MOST_RADIUS && Math.abs(this.y(v) - this.height / 2) < this.height / 2 + View.MOST_RADIUS;
  }

  pick(x, y) {
    const nearest = (count, distance, reach) => {
      let best;
      for (let k = 0; k < count; k++) {
        const away = distance(k);
        if (away < reach) [best, reach] = [k, away];
      }
      return best;
    };
    const toVertex = (v) => Math.sqrt((this.x(v) - x) ** 2 + (this.y(v) - y) ** 2) / (this.radius(v) + 2);
    const vertex = nearest(this.graph.count, toVertex, 1);
    if (vertex !== undefined) return { vertex };
    return { link: nearest(this.graph.passing, (link) => this.distanceToLink(link, x, y), 5) };
  }

  distanceToLink(link, x, y) {
    const a = this.data.links.src[link];
    const b = this.data.links.dst[link];
    const dx = this.x(b) - this.x(a);
    const dy = this.y(b) - this.y(a);
    const px = x - this.x(a);
    const py = y - this.y(a);
    const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
    return Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2);
  }

  // Paints at the next frame. A large map that is moving gets its links once it pauses.
  request(isMoving = false) {
    this.isBrief = isMoving && this.graph.passing > View.QUICK_LINKS;
    clearTimeout(this.pause);
    if (this.isBrief) this.pause = setTimeout(() => this.request(), View.PAUSE_MS);
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.paint();
    });
  }

  paint() {
    const { context, canvas } = this;
    const themed = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);
    const [paper, ink, edge, accent] = ["paper", "ink", "edge", "accent"].map(themed);
    const [width, height] = [this.width, this.height].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, this.width, this.height);
    const { links, vertices } = this.highlighted();
    if (!this.isBrief) this.paintLinks(edge);
    Object.assign(context, { strokeStyle: paper, lineWidth: 0.7 });
    this.paintDots(this.paintOrder);
    if (vertices.length) {
      context.globalAlpha = 0.55;
      context.fillStyle = paper;
      context.fillRect(0, 0, this.width, this.height);
      context.globalAlpha = 1;
      Object.assign(context, { strokeStyle: accent, lineWidth: 1.5 });
      for (const link of links) this.strokeLink(link);
      context.strokeStyle = ink;
      this.paintDots(vertices, true);
    }
    this.paintLabels(vertices.length ? vertices : this.data.labelOrder, vertices.length > 0, paper, ink);
  }

  highlighted() {
    const { vertex, link } = this.selection;
    if (link !== undefined) return { links: [link], vertices: [this.data.links.src[link], this.data.links.dst[link]] };
    if (vertex === undefined) return { links: [], vertices: this.found };
    const links = this.graph.linksAt[vertex].filter((k) => k < this.graph.passing);
    return { links, vertices: [vertex, ...links.map((k) => this.graph.otherEnd(k, vertex))] };
  }

  paintLinks(color) {
    const { context } = this;
    const { src, dst, strength } = this.data.links;
    const shown = [];
    let length = 0; // of them all, in widths of the canvas
    for (let link = 0; link < this.graph.passing; link++) {
      const [a, b] = [src[link], dst[link]];
      if (!this.isInView(a) && !this.isInView(b)) continue;
      shown.push(link);
      length += Math.min(0.5, Math.hypot(this.x(a) - this.x(b), this.y(a) - this.y(b)) / this.width);
    }
    context.strokeStyle = color;
    context.globalAlpha = Math.min(0.6, Math.max(0.03, 3.5 / Math.sqrt(length)));
    const widest = shown.length < View.QUICK_LINKS ? Math.min(4, this.scale / 8) : 0;
    for (const link of shown) {
      context.lineWidth = Math.max(1 / devicePixelRatio, (widest * strength[link]) / strength[0]);
      this.strokeLink(link);
    }
    context.globalAlpha = 1;
  }

  strokeLink(link) {
    const { src, dst } = this.data.links;
    this.context.beginPath();
    this.context.moveTo(this.x(src[link]), this.y(src[link]));
    this.context.lineTo(this.x(dst[link]), this.y(dst[link]));
    this.context.stroke();
  }

  paintDots(vertices, isChosen = false) {
    const { context } = this;
    let last;
    for (const v of vertices) {
      if (!this.isInView(v)) continue;
      const isLinked = this.graph.component[v] >= 0;
      const { fill, shape } = this.coloring.symbolOf(v);
      const x = this.x(v);
      const y = this.y(v);
      const radius = this.radius(v);
      const half = 0.9 * radius; // of the side of a square of the same area
      if (fill !== last) context.fillStyle = last = fill;
      context.globalAlpha = isLinked || isChosen ? 0.92 : 0.3;
      if (radius < (this.isBrief ? 4 : 2) && !isChosen) {
        context.fillRect(x - half, y - half, 2 * half, 2 * half); // far quicker, and at this size it looks alike
        continue;
      }
      context.beginPath();
      if (shape === 0) context.arc(x, y, radius, 0, 2 * Math.PI);
      else if (shape === 1) context.rect(x - half, y - half, 2 * half, 2 * half);
      else for (const [dx, dy] of [[0, -1.2], [1.2, 1], [-1.2, 1]]) context.lineTo(x + dx * radius, y + dy * radius);
      context.closePath();
      context.fill();
      if (isChosen || radius > 4) context.stroke();
    }
    context.globalAlpha = 1;
  }

  // A label is left out if it would cover an earlier one.
  paintLabels(vertices, isChosen, paper, ink) {
    const { context } = this;
    const height = 15;
    Object.assign(context, { font: "11.5px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    Object.assign(context, { strokeStyle: paper, fillStyle: ink, lineWidth: 3, lineJoin: "round" });
    const padding = isChosen || this.graph.count <= View.MOST_LABELS ? 2 : 14;
    const boxes = [];
    const isWanted = (v) => isChosen || this.graph.component[v] >= 0 || !this.graph.passing || !this.data.degrees[v];
    for (const v of vertices.filter((v) => isWanted(v) && this.isInView(v)).slice(0, 8 * View.MOST_LABELS)) {
      const letters = [...this.graph.name(v)];
      const text = letters.length > 36 ? `${letters.slice(0, 35).join("")}…` : letters.join("");
      const width = context.measureText(text).width;
      const x = Math.min(Math.max(this.x(v), width / 2), this.width - width / 2);
      const inColumn = boxes.filter((box) => Math.abs(box.x - x) < (box.width + width) / 2 + padding);
      const places = [-1, 1].map((side) => this.y(v) + side * (this.radius(v) + height / 2));
      const y = places.find((y) => inColumn.every((box) => Math.abs(box.y - y) >= height + padding));
      if (y === undefined) continue;
      context.strokeText(text, x, y);
      context.fillText(text, x, y);
      if (boxes.push({ x, y, width }) === View.MOST_LABELS) break;
    }
  }
}
