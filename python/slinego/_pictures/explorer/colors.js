/* exported Coloring, SHAPES */

const SHAPES = ["●", "■", "▲"];

// The colour and the shape of each vertex, for categories or for numbers.
class Coloring {
  static GRADES = 48;
  static VIRIDIS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];

  // color has values by vertex, and either the names of its categories or the limits of its numbers.
  constructor(color, palette, isDark) {
    this.color = color;
    // The darkest colours would vanish on a dark page.
    const shown = (hex) => Coloring.mix(hex, "#ffffff", isDark ? 0.25 : 0);
    const { colors, most } = palette;
    if (color.names) {
      const count = color.names.length <= most ? color.names.length : most - 1;
      this.symbols = Array.from({ length: count }, (_, k) => ({
        fill: shown(colors[k % colors.length]),
        shape: Math.floor(k / colors.length),
      }));
    } else {
      this.symbols = Array.from({ length: Coloring.GRADES }, (_, k) => ({
        fill: shown(Coloring.graded(k / Coloring.GRADES)),
        shape: 0,
      }));
    }
    this.other = { fill: isDark ? "#777c84" : palette.grey, shape: 0 };
  }

  symbolOf(v) {
    const value = this.color.values[v];
    if (value === null) return this.other;
    if (this.color.names) return this.symbols[value] ?? this.other;
    const [low, high] = this.color.limits;
    const share = (Math.min(Math.max(value, low), high) - low) / (high - low || 1);
    return this.symbols[Math.round(share * (Coloring.GRADES - 1))];
  }

  static graded(share) {
    const place = share * (Coloring.VIRIDIS.length - 1);
    const before = Math.floor(place);
    return Coloring.mix(Coloring.VIRIDIS[before], Coloring.VIRIDIS[before + 1], place - before);
  }

  static mix(from, to, share) {
    const channel = (at) => {
      const [a, b] = [from, to].map((hex) => parseInt(hex.slice(at, at + 2), 16));
      return Math.round(a + share * (b - a)).toString(16).padStart(2, "0");
    };
    return `#${[1, 3, 5].map(channel).join("")}`;
  }
}
