"""A tree as SVG, with the root on the left and each leaf on a row of its own."""

from html import escape

import numpy as np

from treerank._arrays import Floats, Integers

MOST_NODES = 1000
MOST_LETTERS = 60

# In pixels.
MARGIN = 16
ROW = 18
LETTER = 8
LEVEL = 40
MOST_SPAN = 600


def _printable(name: str) -> str:
    name = name if len(name) <= MOST_LETTERS else name[: MOST_LETTERS - 1] + "…"
    return "".join(letter if letter.isprintable() else "\ufffd" for letter in name)


def _width(text: str) -> int:
    return LETTER * sum(1 if letter < "\u1100" else 2 for letter in text)


def _distances(parents: list[int], lengths: list[float]) -> list[float]:
    distances = [0.0] * len(parents)
    for node in range(1, len(parents)):
        distances[node] = distances[parents[node]] + lengths[node]
    return distances


def _xs(parents: list[int], lengths: Floats) -> list[float]:
    """By the lengths if every edge has one that can be drawn, and otherwise by depth."""
    depths, distances = (_distances(parents, e) for e in ([1.0] * len(parents), lengths.tolist()))
    if not ((lengths[1:] >= 0).all() and 0 < max(distances) < np.inf):
        distances = depths
    span, farthest = min(LEVEL * max(depths), MOST_SPAN), max(distances) or 1.0
    return [distance / farthest * span for distance in distances]


def _ys(parents: list[int], leaves: list[int]) -> list[float]:
    """A parent stands midway between its first and its last child."""
    spans = {leaf: (row * ROW * 1.0, row * ROW * 1.0) for row, leaf in enumerate(leaves)}
    ys = [0.0] * len(parents)
    for node in reversed(range(len(parents))):
        y = ys[node] = sum(spans[node]) / 2
        spans[parents[node]] = (y, spans.get(parents[node], (y, y))[1])
    return ys


def svg(all_parents: Integers, names: list[str], lengths: Floats) -> str:
    """The picture of a tree in preorder. Of a large one it shows the first nodes, and says so."""
    parents: list[int] = all_parents[:MOST_NODES].tolist()
    forks = set(parents)
    leaves = [node for node in range(len(parents)) if node not in forks]
    xs, ys = _xs(parents, lengths[:MOST_NODES]), _ys(parents, leaves)

    path = "".join(
        f"M{xs[parent]:.1f} {ys[parent]:.1f}V{ys[node]:.1f}H{xs[node]:.1f}"
        for node, parent in enumerate(parents)
        if node > 0
    )
    # Each is where the text begins, and the text. A fork's stands above the edge that leads to it.
    texts = [
        (x - 3 - _width(text), y - 3, text) if node in forks else (x + 5, y + 4, text)
        for node, (x, y, name) in enumerate(zip(xs, ys, names, strict=False))
        if (text := _printable(name))
    ]
    rows = len(leaves)
    if len(names) > MOST_NODES:
        texts.append((0, rows * ROW + 4, f"the first {MOST_NODES:,} of {len(names):,} nodes"))
        rows += 1

    left = min([0.0] + [x for x, _, _ in texts]) - MARGIN
    width = max(xs + [x + _width(text) for x, _, text in texts]) + MARGIN - left
    height = (rows - 1) * ROW + 2 * MARGIN
    return "".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" ',
            f'viewBox="{left:.0f} {-MARGIN} {width:.0f} {height}" style="background:white" ',
            'font-family="monospace" font-size="13">',
            f'<path d="{path}" fill="none" stroke="dimgray"/>',
            *(f'<text x="{x:.1f}" y="{y:.1f}">{escape(text)}</text>' for x, y, text in texts),
            "</svg>",
        ]
    )
