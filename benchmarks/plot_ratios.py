#!/usr/bin/env python3
"""Draws the table that compare_hypre.py prints, read from standard input."""

import argparse
import sys

from matplotlib import rcParams
from matplotlib.figure import Figure

COLOURS = {"Cold": "#9ecae1", "Warm": "#08519c"}
BAR = 0.4


def read_table(lines: list[str]) -> list[dict[str, str]]:
    rows = [
        [cell.strip() for cell in line.strip().strip("|").split("|")]
        for line in lines
        if line.startswith("| ")
    ]
    return [dict(zip(rows[0], row)) for row in rows[1:]]


def draw(rows: list[dict[str, str]]) -> Figure:
    counts = sorted({row["Ranks"] for row in rows}, key=int)
    systems = list(dict.fromkeys(row["System"] for row in rows))
    figure = Figure(figsize=(8, 1.3 + 0.42 * len(systems)), layout="constrained")
    panels = figure.subplots(1, len(counts), sharex=True, sharey=True, squeeze=False)[0]
    for panel, ranks in zip(panels, counts):
        shown = [row for row in rows if row["Ranks"] == ranks]
        for shift, (state, colour) in zip((-BAR / 2, BAR / 2), COLOURS.items()):
            places = [systems.index(row["System"]) + shift for row in shown]
            ratios = [float(row[f"{state} / hypre"]) for row in shown]
            bars = panel.barh(places, ratios, BAR, color=colour, label=state)
            panel.bar_label(bars, fmt="%.2f", padding=2, fontsize=8)
        panel.axvline(1, color="grey", linewidth=1, zorder=0)
        panel.margins(x=0.12)
        panel.set_title("1 rank" if ranks == "1" else f"{ranks} ranks")
        panel.set_xlabel("Time over hypre's")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_yticks(range(len(systems)), systems)
    panels[0].invert_yaxis()
    panels[-1].legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", help="an .svg or .png file")
    picture = parser.parse_args().picture
    rows = read_table(sys.stdin.readlines())
    if not rows:
        sys.exit("standard input holds no table")
    rcParams["svg.fonttype"] = "none"
    draw(rows).savefig(picture)


if __name__ == "__main__":
    main()
