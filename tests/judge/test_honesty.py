"""The judge notices a converter that lies: these tests give it an XSD with messages of their own making."""

import argparse
import random
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from documents import Generator
from examples import Examples
from hearing import Hearing
from honesty import Admissions
from messages import COVERED, Message
from oracle import Oracle
from stored_leaks import StoredLeaks
from validators import FOR_XSD_10, FOR_XSD_11, Validators
from verdict import Verdict

XS = "http://www.w3.org/2001/XMLSchema"
EITHER = "element r { attribute x { xsd:int } | attribute y { xsd:int } }"
BOTH = '<xs:attribute name="x" type="xs:int"/><xs:attribute name="y" type="xs:int"/>'
KEY = '<xs:key name="k"><xs:selector xpath="."/><xs:field xpath="@x|@y"/></xs:key>'


def element(name: str, content: str, constraints: str = "", occurs: str = "") -> str:
    return f'<xs:element name="{name}" {occurs}><xs:complexType>{content}</xs:complexType>{constraints}</xs:element>'


def loss(*elements: str, code: str = "attribute-choice", notes: tuple[str, ...] = ("over budget",)) -> Message:
    return Message("warning", code, "the XSD allows more", notes, frozenset(elements))


class HonestyTest(unittest.TestCase):
    jing: Oracle
    validators: Validators

    @classmethod
    def setUpClass(cls) -> None:
        cls.jing, cls.validators = Oracle(), Validators(cold=False)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def faults(self, source: str, xsd: str, *messages: Message, names: list[str] = FOR_XSD_10) -> set[str]:
        (self.folder / "in.rnc").write_text(source)
        (self.folder / "out.xsd").write_text(f'<xs:schema xmlns:xs="{XS}">{xsd}</xs:schema>')
        generator = Generator(self.jing("load-rng", self.folder / "in.rnc", "")[1], self.jing, random.Random(1))
        # The XSDs of these tests allow no white space in an empty element.
        documents = [document for document in generator.documents(30) if "\n" not in document.xml]
        examples, admissions = Examples(list(messages), names[:2], names), Admissions(list(messages), self.jing)
        verdict = Verdict("")
        hearing = Hearing(self.validators, self.jing, self.folder, documents, examples, admissions, verdict)
        hearing.run(names[:1], [])
        return set(verdict.faults)

    def shown_by(self, xml: str, *notes: str) -> Message:
        (path := self.folder / "example.xml").write_text(xml)
        return replace(loss("r", notes=notes), example=path)

    def test_a_leak_needs_a_warning_that_lists_its_own_element(self) -> None:
        source = "element r { element a { attribute x { xsd:int } | attribute y { xsd:int } }, element b { xsd:int } }"
        xsd = element("r", f'<xs:sequence>{element("a", BOTH)}<xs:element name="b" type="xs:int"/></xs:sequence>')
        self.assertEqual(self.faults(source, xsd, loss("a")), set())
        for other in (loss("r"), loss("b"), loss("*"), loss("a", notes=("over budget", COVERED))):
            self.assertEqual(self.faults(source, xsd, other), {"silent in xerces"}, other)

    def test_the_parent_answers_for_same_named_children(self) -> None:
        source = (
            "element r { element p { element a { attribute x { xsd:int } }, element a { attribute y { xsd:int } } } }"
        )
        twice = element("a", BOTH, occurs='minOccurs="2" maxOccurs="2"')
        xsd = element("r", f"<xs:sequence>{element('p', f'<xs:sequence>{twice}</xs:sequence>')}</xs:sequence>")
        self.assertEqual(self.faults(source, xsd, loss("p", code="merged-elements")), set())
        self.assertEqual(self.faults(source, xsd, loss("r", code="merged-elements")), {"silent in xerces"})

    def test_a_wildcard_answers_for_what_is_below_it(self) -> None:
        source = "element r { element * { element a { xsd:int } } }"
        xsd = element("r", '<xs:sequence><xs:any processContents="skip"/></xs:sequence>')
        self.assertEqual(self.faults(source, xsd, loss("r", "*", code="wildcard-content")), set())
        self.assertEqual(self.faults(source, xsd, loss("r", "*", code="wildcard-root")), {"silent in xerces"})

    def test_a_wildcard_that_forgets_a_name_answers_for_the_element_of_that_name(self) -> None:
        source = "element r { (element a { xsd:int } | element * - a { empty })* }"
        xsd = element("r", '<xs:sequence><xs:any processContents="skip" minOccurs="0" maxOccurs="9"/></xs:sequence>')
        content = loss("r", "*", code="wildcard-content")
        self.assertEqual(self.faults(source, xsd, content, loss("r", code="wildcard-names")), set())
        self.assertEqual(self.faults(source, xsd, content), {"silent in xerces"})

    def test_only_a_budget_may_leave_the_example_out(self) -> None:
        self.assertEqual(self.faults(EITHER, element("r", BOTH), loss("r", notes=())), {"no example"})

    def test_an_example_is_invalid_for_jing_and_valid_for_both_validators(self) -> None:
        plain, keyed = element("r", BOTH), element("r", BOTH, KEY)
        self.assertEqual(self.faults(EITHER, plain, self.shown_by('<r x="1" y="1"/>')), set())
        self.assertEqual(self.faults(EITHER, plain, self.shown_by('<r x="1"/>')), {"false example"})
        self.assertEqual(self.faults(EITHER, keyed, self.shown_by('<r x="1" y="1"/>')), {"false example"})

    def test_a_loss_shows_in_just_the_validators_that_its_warning_names(self) -> None:
        both, plain, keyed = '<r x="1" y="1"/>', element("r", BOTH), element("r", BOTH, KEY)
        self.assertEqual(self.faults(EITHER, keyed, self.shown_by(both, "only Xerces-J and the JDK accept it")), set())
        for xsd, names in ((keyed, "libxml2"), (keyed, "Xerces-J and .NET"), (plain, "Xerces-J")):
            message = self.shown_by(both, f"only {names} accept it")
            self.assertEqual(self.faults(EITHER, xsd, message), {"false example"}, names)

    def test_the_example_of_a_rejection_is_valid_for_jing_alone(self) -> None:
        source, xsd = "element * { xsd:int }", '<xs:element name="r" type="xs:int"/>'
        for xml, faults in (("<other>1</other>", set()), ("<r>1</r>", {"false example"}), ("<o/>", {"false example"})):
            message = replace(self.shown_by(xml), code="wildcard-root", headline="the XSD rejects a document element")
            self.assertEqual(self.faults(source, xsd, message), faults, xml)

    def test_a_default_must_keep_the_document_valid(self) -> None:
        xsd = element("r", '<xs:attribute name="x" type="xs:int"/><xs:attribute name="y" type="xs:int" default="1"/>')
        independent = "element r { attribute x { xsd:int }?, attribute y { xsd:int }? }"
        for names in (FOR_XSD_10, FOR_XSD_11):
            self.assertEqual(self.faults(EITHER, xsd, loss("r"), names=names), {"harmful default"})
            self.assertEqual(self.faults(independent, xsd, names=names), set())

    def test_a_stored_leak_may_shrink_but_not_grow(self) -> None:
        args, path = argparse.Namespace(flags=[], documents=None, seed=1), self.folder / "leaks.json"
        StoredLeaks(args, path).store(Verdict("book", leaked=5, invalid=100))
        for leaked, faults in ((4, set()), (5, set()), (6, {"leakier"})):
            StoredLeaks(args, path).check(verdict := Verdict("book", leaked=leaked, invalid=100), set())
            self.assertEqual(set(verdict.faults), faults)
