"""Users' names can be in any script, and Matplotlib's own font has few."""

import sys
from functools import cache

from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text


def fit_fonts(figure: Figure) -> None:
    """Fall back on installed fonts for the letters that need it."""
    for text in figure.findobj(Text):
        if not (words := text.get_text()).isascii():
            families = dict.fromkeys(filter(None, map(_family_for, words.replace("\n", ""))))
            text.set_fontfamily([*text.get_fontfamily(), *families])


@cache
def _family_for(letter: str) -> str | None:
    if get_font(findfont(FontProperties())).get_char_index(ord(letter)):
        return None
    for font in sorted(fontManager.ttflist, key=lambda one: (one.weight != 400, one.name)):
        try:
            if "Last Resort" not in font.name and get_font(font.fname).get_char_index(ord(letter)):
                return font.name
        except (OSError, RuntimeError):  # a font that cannot be scaled, or is gone
            continue
    _warn()
    return None


@cache
def _warn() -> None:
    message = "No installed font has all letters of your names, so the figures show boxes for some."
    print(f"Warning: {message} Install one, such as Noto.", file=sys.stderr)
