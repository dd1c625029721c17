"""``make demo``: s-line graphs of DisGeNET, beside HyperNetX's own."""

from __future__ import annotations

from functools import partial

import slinego

from . import data, peers
from .timing import best


def main() -> None:
    H = data.disgene()
    print(f"DisGeNET, with diseases as hyperedges of genes: {H}\n")
    print(f"{'':2} {'slinego':>20} {'HyperNetX':>28}")
    print(f"{'s':>2} {'edges':>10} {'time':>9} {'edges':>18} {'time':>9} {'faster':>9}")
    for s in (1, 2, 4, 8):
        ours = best(partial(slinego.s_linegraph, H, s))
        theirs = best(lambda other, s=s: other.get_linegraph(s), 600, partial(peers.to_hypernetx, H), repeat_for=0)
        L, graph = ours.result, theirs.result
        same = graph.number_of_edges() == L.num_edges and all(map(graph.has_edge, L.labels[L.src], L.labels[L.dst]))
        print(
            f"{s:2} {L.num_edges:10,} {ours!s:>9} {graph.number_of_edges():18,} {theirs!s:>9} {theirs.over(ours):>9}",
            end="",
        )
        print("  same edges" if same else "  DIFFERENT EDGES", flush=True)
        if not same:
            raise SystemExit(1)
    print("\nThe diseases that share most genes:")
    print(L.to_pandas(labels=True).nlargest(5, "weight").to_string(index=False))


if __name__ == "__main__":
    main()
