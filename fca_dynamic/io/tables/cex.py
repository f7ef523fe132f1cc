"""ConExp's XML."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element, SubElement, tostring

from ...kernel.bits import members
from ...model.data import TableData
from .. import markup
from ..source import Source, brief
from .checks import from_intents, require_names

_FITS = re.compile(r"(?!\s)[^\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]+(?<!\s)")


def is_marked(source: Source) -> bool:
    """Return whether the text begins as XML does."""
    return bool(
        re.match(r"<(\?xml|conceptuals|html|table\b|!doctype|!--)", source.head, re.IGNORECASE)
    )


def read(source: Source, *, sheet: str | int | None = None) -> TableData:
    """Read a context. `sheet` is its number from 1, and is needed where the file has several."""
    if re.search(r"<(!doctype )?html|<table", source.head[:1000], re.IGNORECASE):
        raise source.error("this is a web page. Read its table with pandas.read_html.")
    root = markup.parse(source)
    if root.tag != "ConceptualSystem":
        what = "ToscanaJ's" if root.tag == "conceptualSchema" else f"XML of {brief(root.tag)}"
        raise source.error(
            f"this file is {what}, and not ConExp's. Export its table as CXT or CSV."
        )
    contexts = root.findall("Contexts/Context")
    if not contexts:
        raise source.error("there is no ConceptualSystem/Contexts/Context element")
    chosen = [c for i, c in enumerate(contexts, 1) if sheet is None or str(sheet) == str(i)]
    if len(chosen) != 1:
        raise source.error(f"pass sheet= to choose among its contexts, from 1 to {len(contexts)}")
    if chosen[0].get("Type", "Binary") != "Binary":
        raise source.error("the context is not of the type Binary")
    attributes = chosen[0].findall("Attributes/Attribute")
    objects = chosen[0].findall("Objects/Object")
    identifiers = [attribute.get("Identifier", "") for attribute in attributes]
    if len(set(identifiers)) < len(identifiers):
        raise source.error("two attributes have the same Identifier")
    intents = (
        [has.get("AttributeIdentifier", "?") for has in g.findall("Intent/HasAttribute")]
        for g in objects
    )
    data = from_intents(source, [_name(source, g) for g in objects], identifiers, intents)
    return data._replace(properties=[_name(source, attribute) for attribute in attributes])


def _name(source: Source, element: Element) -> str:
    if not (name := element.findtext("Name", "").strip()):
        raise source.error(f"an {element.tag} has no Name")
    return name


def dumps(data: TableData) -> str:
    """Write one context, without lattices."""
    require_names(data, "cex", _FITS.fullmatch)
    root = Element("ConceptualSystem")
    SubElement(root, "Version", MajorNumber="1", MinorNumber="0")
    context = SubElement(SubElement(root, "Contexts"), "Context", Identifier="0", Type="Binary")
    attributes = SubElement(context, "Attributes")
    objects = SubElement(context, "Objects")
    for a, name in enumerate(data.properties):
        SubElement(SubElement(attributes, "Attribute", Identifier=str(a)), "Name").text = str(name)
    for name, row in zip(data.objects, data.rows, strict=True):
        element = SubElement(objects, "Object")
        SubElement(element, "Name").text = str(name)
        intent = SubElement(element, "Intent")
        for a in members(row):
            SubElement(intent, "HasAttribute", AttributeIdentifier=str(a))
    SubElement(root, "RecalculationPolicy", Value="Clear")
    SubElement(root, "Lattices")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root).decode("ascii")}\n'
