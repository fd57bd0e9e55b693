"""Each leak has its warning: one that lists an element to which the leak can be due."""

from lxml import etree

from changes import WILDCARD, Change
from documents import Document
from mending import attributes, with_entities_declared, with_one_mended
from messages import Message
from nodes import XSI
from oracle import Oracle
from reference import parse

# XSD allows these attributes on every element.
INSTRUCTIONS = rf"\{{{XSI}\}}(type|schemaLocation|noNamespaceSchemaLocation)"
without_one_instruction = with_one_mended(attributes(INSTRUCTIONS, lambda _: [None]))


def change_in(document: Document) -> Change:
    """Nothing says what is wrong with a document that a case brings, so each of its elements is a suspect."""
    if document.change:
        return document.change
    names = [node.tag for node in parse(document.xml).iter(etree.Element)]
    return Change(names[0], [*names, WILDCARD], [])


class Admissions:
    """What the messages admit that the XSD, together with the rules, lets pass."""

    def __init__(self, messages: list[Message], jing: Oracle | None) -> None:
        # The warning about a wildcard as the document element lists `*`, but admits no leak.
        losses = [m for m in messages if m.is_loss and not m.is_covered and m.code != "wildcard-root"]
        self.listed = {name for loss in losses for name in loss.elements}
        self.overlapped = {name for loss in losses if loss.code == "wildcard-overlap" for name in loss.elements}
        self.with_wider_wildcard = {name for loss in losses if loss.code == "wildcard-names" for name in loss.elements}
        self.unchecks_entities = any(m.code == "unchecked-id" and "entity" in m.headline for m in messages)
        self.jing = jing

    def lists(self, change: Change) -> bool:
        return not self.listed.isdisjoint(change.suspects) or any(
            child in self.overlapped or parent in self.with_wider_wildcard for child, parent in change.beside_wildcards
        )

    def admits(self, document: Document) -> bool:
        return self.lists(change_in(document)) or self.is_outside_control(document.xml)

    def is_outside_control(self, xml: str) -> bool:
        """Whether all that is wrong is one xsi:type or schema location, or an entity that a note gave up."""
        mended = without_one_instruction(xml) + (with_entities_declared(xml) if self.unchecks_entities else [])
        return bool(self.jing and any(self.jing.label(mended)))
