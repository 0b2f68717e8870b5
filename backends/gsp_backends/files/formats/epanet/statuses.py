"""The section [STATUS], which opens and closes single links and ranges of them."""

import re

from gsp_backends.files.formats.epanet.links import STATUSES, UPSTREAM, Connection
from gsp_backends.files.formats.epanet.syntax import (
    Sections,
    keyword,
    number_in,
    rows,
    warn_ignored,
)
from gsp_backends.files.listing import Attributes, Options

_LEADING_NUMBER = re.compile(r"\+?[0-9]{1,18}")


def _leading_number(name: str) -> int:
    return int(found[0]) if (found := _LEADING_NUMBER.match(name)) else 0


def _named(names: list[str], links: dict[str, Connection]) -> list[Attributes]:
    """Return one link, or those from a first id to a last, which leave check valves out.

    If both ids begin with a positive number, that is compared, and otherwise the text.
    """
    if len(names) < 2:
        return [links[name][2] for name in names if name in links]
    first, last = names[:2]
    if (low := _leading_number(first)) and (high := _leading_number(last)):
        within = [name for name in links if low <= _leading_number(name) <= high]
    else:
        within = [name for name in links if first <= name <= last]
    return [links[name][2] for name in within if links[name][2]["status"] != "cv"]


def _new_status(link: Attributes, word: str, options: Options) -> str | None:
    """A number is a pump's speed or a valve's setting. An open check valve is still one."""
    if status := keyword(word, STATUSES):
        if status == "active" and link["kind"] != "valve":
            return None
        return "cv" if (link["status"], status) == ("cv", "open") else status
    setting = number_in(word, options)
    if setting is None or setting < 0 or link["kind"] == "pipe":
        return None
    if link["kind"] == "valve":
        return "active"
    return "open" if setting else "closed"


def set_statuses(links: dict[str, Connection], sections: Sections, options: Options) -> None:
    """Apply the rows in their order."""
    ignored = []
    for _, line, (*names, word) in rows(sections, "status"):
        changes = [(link, _new_status(link, word, options)) for link in _named(names, links)]
        for link, status in changes:
            link["status"] = status or link["status"]
        if not any(status for _, status in changes):
            ignored.append(line)
    for _, _, link in links.values():
        if (link["kind"], link["status"]) == ("valve", "open"):  # It is then a plain pipe.
            link.pop(UPSTREAM, None)
    warn_ignored(ignored, "STATUS", "a link and its status", options)
