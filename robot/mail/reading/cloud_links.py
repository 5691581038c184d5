"""Finds links to file hosts, which providers put in the place of large attachments. They are never fetched."""

import re
from collections.abc import Iterable
from itertools import islice

from robot.mail.limits import MAX_CLOUD_LINKS

_LINK = re.compile(
    rb"https?://(?i:(?:[a-z0-9-]{1,63}\.){0,3}(?:"
    rb"(?:cloud|files)\.mail\.ru|(?:disk|docs)\.(?:360\.)?yandex\.[a-z.]{2,6}|yadi\.sk|(?:drive|docs)\.google\.com"
    rb"|(?:files|edisk)\.ukr\.net|fex\.net|dropbox\.com|1drv\.ms|onedrive\.live\.com|sharepoint\.com|icloud\.com"
    rb"|wetransfer\.com|we\.tl|mega\.nz|dropmefiles\.com"
    rb"))/[!#-&(*-;=?-\\^-~]{1,1000}"
)


def find_cloud_links(bodies: Iterable[bytes]) -> list[str]:
    """The distinct links in plain or HTML bodies, in order."""
    links = (
        match[0].decode("ascii").replace("&amp;", "&").rstrip(".,;:!?")
        for body in bodies
        for match in islice(_LINK.finditer(body), 10 * MAX_CLOUD_LINKS)
    )
    return list(dict.fromkeys(links))[:MAX_CLOUD_LINKS]
