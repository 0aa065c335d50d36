"""A table as LaTeX and as Markdown, in which users' labels stay text."""

import re
from collections.abc import Callable
from pathlib import Path

from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.report.study.tables import Cell, Table

_LATEX = {letter: f"\\{letter}" for letter in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a line break, these two would be its arguments
    "*": "{*}",
    "−": "$-$",
    "–": "--",
    "±": r"$\pm$",
}
_MARKDOWN = re.compile(r"[\\`*_\[\]<>|&~$]")


def write_typeset(table: Table, stem: Path) -> None:
    write_atomically(stem.with_suffix(".tex"), latex(table))
    write_atomically(stem.with_suffix(".md"), markdown(table))


def latex(table: Table) -> str:
    def escape(text: str) -> str:
        return "".join(_LATEX.get(letter, letter) for letter in " ".join(text.split()))

    sides = "".join("l" if n in table.words else "r" for n in range(len(table.columns)))
    lines = [r"% Needs \usepackage{booktabs}", rf"\begin{{tabular}}{{{sides}}}", r"\toprule"]
    lines.append(" & ".join(map(escape, table.columns)) + r" \\")
    for heading, rows in table.groups:
        lines.append(r"\midrule")
        if heading:
            lines.append(rf"\multicolumn{{{len(sides)}}}{{l}}{{\emph{{{escape(heading)}}}}} \\")
        lines += (" & ".join(_text(cell, escape) for cell in row) + r" \\" for row in rows)
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def markdown(table: Table) -> str:
    def escape(text: str) -> str:
        return _MARKDOWN.sub(r"\\\g<0>", " ".join(text.split()))

    count = len(table.columns)
    lines = [
        [*map(escape, table.columns)],
        ["---" if n in table.words else "--:" for n in range(count)],
    ]
    for heading, rows in table.groups:
        lines += [[f"**{escape(heading)}**", *[""] * (count - 1)]] * bool(heading)
        lines += ([_text(cell, escape) for cell in row] for row in rows)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _text(cell: Cell, escape: Callable[[str], str]) -> str:
    return escape(
        cell.text + (cell.margin and f" ± {cell.margin}") + (cell.note and f" ({cell.note})")
    )
