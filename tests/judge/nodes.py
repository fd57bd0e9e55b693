"""A generated document as a tree, and how it is written.

Some values depend on the whole document, so they are held with marks until then: `⟦namespace⟧local` is a QName,
`⟪ID a⟫` and `⟪IDREF a⟫` are an ID and a reference, and without the value the writer chooses one.
"""

import itertools
import re
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

from datatypes import ENTITY_TYPES, ID_TYPES, LITERALS
from patterns import Name

XML = "http://www.w3.org/XML/1998/namespace"
XSD = "http://www.w3.org/2001/XMLSchema"
XSI = "http://www.w3.org/2001/XMLSchema-instance"
ENTITIES = '<!NOTATION n SYSTEM "n">' + "".join(f'<!ENTITY {e} SYSTEM "{e}" NDATA n>' for e in LITERALS["ENTITY"])
HAS_ENTITY = "⟪ENTITY⟫"


def marked(kind: str, value: str, is_free: bool) -> str:
    """`is_free` says that any other name would do as well."""
    if kind in ID_TYPES:
        return " ".join(f"⟪{kind.removesuffix('S')} {'' if is_free else name}⟫" for name in value.split())
    return HAS_ENTITY + value if kind in ENTITY_TYPES else value


def resolve_ids(xml: str) -> tuple[str, bool]:
    """Also says whether the IDs are unique, and every reference has its target."""
    numbers, ids, references = itertools.count(), list[str](), list[str]()

    def define(mark: re.Match[str]) -> str:
        ids.append(mark[1] or f"id{next(numbers)}")
        return ids[-1]

    def refer(mark: re.Match[str]) -> str:
        references.append(mark[1] or next(targets))
        return references[-1]

    xml = re.sub("⟪ID (.*?)⟫", define, xml)
    targets = itertools.cycle(ids[::-1] or ["nowhere"])
    xml = re.sub("⟪IDREF (.*?)⟫", refer, xml)
    return xml, len(set(ids)) == len(ids) and set(references) <= set(ids)


@dataclass
class Node:
    name: Name
    attributes: dict[Name, str] = field(default_factory=dict)
    children: list["Node | str"] = field(default_factory=list)
    definition: str = ""  # the one that it was made from

    def elements(self) -> list["Node"]:
        return [child for child in self.children if isinstance(child, Node)]

    def respects_xsi(self) -> bool:
        """No XSD allows content in a nil element, or an xsi:type that names no type."""
        nil = self.attributes.get((XSI, "nil"), "false").strip()
        if nil not in ("false", "0") and (nil not in ("true", "1") or any(self.children)):
            return False
        has_type = not self.attributes.get((XSI, "type"), "").endswith("⟧")
        return has_type and all(child.respects_xsi() for child in self.elements())

    def write(self) -> tuple[str, bool]:
        """The document, and whether it respects its IDs."""
        prefixes = {XML: "xml"}

        def prefix(ns: str) -> str:
            return prefixes.setdefault(ns, f"n{len(prefixes)}") + ":" if ns else ""

        def text(value: str) -> str:
            return re.sub("⟦(.*?)⟧", lambda m: prefix(m[1]), value) if "⟦" in value else value

        def write(node: Node | str) -> str:
            if isinstance(node, str):
                return escape(text(node))
            tag = prefix(node.name[0]) + node.name[1]
            attributes = "".join(
                f" {prefix(ns)}{local}={quoteattr(text(v))}" for (ns, local), v in node.attributes.items()
            )
            return f"<{tag}{attributes}>{''.join(map(write, node.children))}</{tag}>"

        body, root = write(self), prefix(self.name[0]) + self.name[1]
        declarations = "".join(f" xmlns:{p}={quoteattr(ns)}" for ns, p in prefixes.items() if ns != XML)
        xml = f"<{root}{declarations}{body[1 + len(root) :]}"
        if HAS_ENTITY in xml:
            xml = f"<!DOCTYPE {root} [{ENTITIES}]>{xml.replace(HAS_ENTITY, '')}"
        return resolve_ids(xml) if "⟪" in xml else (xml, True)
