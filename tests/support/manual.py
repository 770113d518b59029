"""Reads the README and the manual."""

import re

from harness import SOURCE

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").rglob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NUMBER = re.compile(r"(\d+(?:\.(\d+))?(?:e([-+]?\d+))?)")


def examples(page, language="lua"):
    """The blocks in that language, of a page that is named from docs."""
    text = (SOURCE / "docs" / page).read_text()
    return [code for kind, code in FENCED.findall(text) if kind == language]


def typed(page):
    """The commands that the page shows at the prompt."""
    return re.findall(r"^gcfe> (.*)$", "".join(examples(page, "")), re.MULTILINE)


def unkept_promises(code, output):
    """The numbers after each "-->" in the code that no number in the output rounds to."""
    printed = [float(text) for text, _, _ in NUMBER.findall(output)]
    promised = NUMBER.findall(" ".join(re.findall(r"-->(.*)", code)))
    return [text for text, decimals, exponent in promised
            if not any(abs(number - float(text)) <= 0.6 * 10.0 ** (int(exponent or 0) - len(decimals))
                       for number in printed)]
