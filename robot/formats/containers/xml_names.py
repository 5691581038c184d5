"""Names in the XML of documents and workbooks."""

from xml.etree.ElementTree import Element


def local_name(element: Element) -> str:
    """Without its namespace."""
    return element.tag.rpartition("}")[2]
