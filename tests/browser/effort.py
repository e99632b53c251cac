"""Counts what a person does, from the events that the browser itself reports."""

import json

# The list is in the tab's storage, so that it outlives each page.
_LISTENERS = """
const note = (kind, what) =>
  sessionStorage.setItem("effort", JSON.stringify([...JSON.parse(sessionStorage.effort || "[]"), [kind, what]]));
addEventListener("click", ({ target }) => note("click", target.name || target.textContent.trim()), true);
addEventListener("input", ({ target }) => {
  if (target.matches("select")) note("click", target.name);
  else if (!target.matches("[type=checkbox], [type=radio], [type=file]")) note("typed", target.name);
}, true);
"""


class Effort:
    """Every click, tick, choice from a list and typed value on a page, from now on."""

    def __init__(self, page):
        self.page = page
        page.add_init_script(_LISTENERS)
        page.reload()

    def of(self, kind):
        return [what for one, what in json.loads(self.page.evaluate("sessionStorage.effort")) if one == kind]
