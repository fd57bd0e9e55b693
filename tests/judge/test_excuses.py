"""An excuse holds for the fault that it names, and for no other cause in the same document."""

import tempfile
import unittest
from pathlib import Path

from excuses import Excuses, Rejection
from oracle import Oracle
from validators import Validators

XS = "http://www.w3.org/2001/XMLSchema"


def restricted(base: str, **facets: str) -> str:
    listed = "".join(f'<xs:{name} value="{value}"/>' for name, value in facets.items())
    return f'<xs:simpleType><xs:restriction base="xs:{base}">{listed}</xs:restriction></xs:simpleType>'


def datatype(base: str, **facets: str) -> tuple[str, str]:
    """In the compact syntax, and as the XSD that says the same."""
    params = " ".join(f'{name} = "{value}"' for name, value in facets.items())
    rest = f'"{facets["enumeration"]}"' if "enumeration" in facets else f"{{ {params} }}"
    return f"xsd:{base} {rest}", restricted(base, **facets)


class ExcusesTest(unittest.TestCase):
    """The source and the XSD each give a type to the attribute `a`, and differ on `b`: that is the other cause."""

    jing: Oracle
    validators: Validators

    @classmethod
    def setUpClass(cls) -> None:
        cls.jing, cls.validators = Oracle(), Validators(cold=False)

    def errors(self, validator: str, xml: str) -> list[str]:
        (document := self.xsd.with_name("document.xml")).write_text(xml, encoding="utf-8")
        result = self.validators.run(validator, self.xsd, [document])
        self.assertEqual(result.refusal, "")
        return result.errors[0]

    def load(self, source: str, content: str) -> Excuses:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "in.rnc").write_text(f"element r {{ {source} }}", encoding="utf-8")
        self.assertTrue(self.jing("load-rng", folder / "in.rnc", "")[0])
        self.xsd = folder / "out.xsd"
        root = f'<xs:element name="r"><xs:complexType>{content}</xs:complexType></xs:element>'
        self.xsd.write_text(f'<xs:schema xmlns:xs="{XS}">{root}</xs:schema>', encoding="utf-8")
        return Excuses(self.xsd, self.validators, self.jing)

    def load_attributes(self, source_a: str, xsd_a: str, source_b: str, xsd_b: str) -> Excuses:
        source = f"attribute a {{ {source_a} }}, attribute b {{ {source_b} }}?"
        return self.load(
            source, f'<xs:attribute name="a">{xsd_a}</xs:attribute><xs:attribute name="b">{xsd_b}</xs:attribute>'
        )

    def excuses_leak(self, excuses: Excuses, validator: str, xml: str) -> bool:
        self.assertEqual((self.jing.label([xml]), self.errors(validator, xml)), ([False], []), "this is no leak")
        return excuses.excuses_leak(validator, xml)

    def excuses_rejection(self, excuses: Excuses, validator: str, xml: str) -> bool:
        errors = self.errors(validator, xml)
        self.assertTrue(self.jing.label([xml])[0] and errors, "this is no wrong rejection")
        return excuses.unexcused(validator, [Rejection(xml, errors)]) == [""]

    def test_a_leak_with_another_cause_beside_the_fault_is_not_excused(self) -> None:
        for fault, validator, (source, xsd), value in [
            ("jing-nine-digit-year", "xerces", datatype("gYear"), "2147483647"),
            ("jing-day-is-not-24-hours", "xerces", datatype("duration", enumeration="P2D"), "PT48H"),
            ("jing-counts-trailing-zeros", "xerces", datatype("decimal", totalDigits="1"), "2.00"),
            ("jing-keeps-space-in-binary", "xerces", datatype("base64Binary", pattern=".{4}"), " YWJj "),
            ("xsd-1.1-has-more-values", "xmlschema", datatype("float"), "+INF"),
            ("xsd-1.1-has-more-values", "xmlschema", datatype("anyURI"), "see this: x"),
            ("xmlschema-unchecked-entity", "xmlschema", datatype("ENTITY"), "picture"),
            ("xmlschema-line-separator-as-space", "xmlschema", datatype("NCName"), "b\u2028"),
        ]:
            with self.subTest(fault):
                excuses = self.load_attributes(source, xsd, "xsd:boolean", restricted("string"))
                self.assertFalse(self.excuses_leak(excuses, validator, f'<r a="{value}" b="zzz"/>'))
                self.assertFalse(self.excuses_leak(excuses, validator, f'<r a="{value}" b="{value}"/>'))
                self.assertEqual(excuses.used, set())
                self.assertTrue(self.excuses_leak(excuses, validator, f'<r a="{value}" b="true"/>'))
                self.assertEqual(excuses.used, {fault})

    def test_a_lost_pattern_is_not_taken_for_a_count_of_digits(self) -> None:
        digits = restricted("decimal", totalDigits="3")
        excuses = self.load_attributes('xsd:decimal { pattern = "[0-9]+" }', restricted("decimal"), "text", digits)
        self.assertFalse(self.excuses_leak(excuses, "xerces", '<r a="1.0"/>'))

    def test_a_rejection_with_another_cause_beside_the_fault_is_not_excused(self) -> None:
        new_year = datatype("dateTime", enumeration="1999-12-31T23:59:59Z")
        for fault, validator, (source, xsd), value in [
            ("plus-before-unsigned", "xmllint", datatype("unsignedInt"), "+3"),
            ("libxml2-24-digits", "xmllint", datatype("decimal"), "0." + "3" * 30),
            ("libxml2-space-around-date", "xmllint", datatype("date"), " 2000-01-01 "),
            ("libxml2-uri-port", "xmllint", datatype("anyURI"), "file://C:/x"),
            ("xmlschema-zone-across-years", "xmlschema", new_year, "2000-01-01T01:59:59+02:00"),
            ("xmlschema-line-separator-as-space", "xmlschema", datatype("token", length="2"), "b\u2028"),
        ]:
            with self.subTest(fault):
                excuses = self.load_attributes(source, xsd, "text", restricted("boolean"))
                self.assertFalse(self.excuses_rejection(excuses, validator, f'<r a="{value}" b="zzz"/>'))
                self.assertFalse(self.excuses_rejection(excuses, validator, f'<r a="{value}" b="{value}"/>'))
                self.assertEqual(excuses.used, set())
                self.assertTrue(self.excuses_rejection(excuses, validator, f'<r a="{value}" b="true"/>'))
                self.assertEqual(excuses.used, {fault})

    def test_one_value_can_meet_two_faults(self) -> None:
        excuses = self.load_attributes(*datatype("unsignedInt"), *datatype("string"))
        self.assertTrue(self.excuses_rejection(excuses, "xmllint", '<r a=" +3"/>'))
        self.assertEqual(excuses.used, {"plus-before-unsigned", "libxml2-space-around-integer"})

    def test_a_wrong_bound_behind_the_fault_is_not_excused(self) -> None:
        excuses = self.load_attributes("xsd:unsignedInt", restricted("unsignedInt", maxInclusive="2"), "text", "")
        self.assertFalse(self.excuses_rejection(excuses, "xmllint", '<r a="+3"/>'))

    def test_an_entity_excuses_no_other_wrong_value(self) -> None:
        children = '<xs:element name="a" type="xs:ENTITY"/><xs:element name="b" type="xs:int"/>'
        excuses = self.load("element a { xsd:ENTITY }, element b { text }", f"<xs:sequence>{children}</xs:sequence>")
        start = '<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "e" NDATA n>]><r><a>e</a>'
        self.assertFalse(self.excuses_rejection(excuses, "xmllint", f"{start}<b>zzz</b></r>"))
        self.assertTrue(self.excuses_rejection(excuses, "xmllint", f"{start}<b>1</b></r>"))
