"""ISO Schematron on tools that share no code with the converter: the ISO skeleton, run by Saxon."""

import re
from functools import cache
from pathlib import Path

from lxml import etree, isoschematron
from saxonche import PySaxonProcessor

from oracle import Check
from verdict import Verdict

COVERED = "the Schematron rules cover this"
CRASH = "Schematron stopped"
FAILED_ASSERTION = "{http://purl.oclc.org/dsdl/svrl}failed-assert"


@cache
def saxon() -> PySaxonProcessor:
    return PySaxonProcessor(license=False)


def to_xslt(schema: etree._Element) -> str:
    """The skeleton that lxml ships is for XSLT 1.0, but it copies the expressions without reading them."""
    schema.set("queryBinding", "xslt")
    stylesheet = isoschematron.iso_svrl_for_xslt1(schema).getroot()
    stylesheet.set("version", "2.0")
    return str(etree.tostring(stylesheet, encoding="unicode"))


def load_schematron(path: Path) -> tuple[list[str], Check]:
    """The errors in the schema, and how to check a document if there are none."""

    def check(document: str) -> str:
        try:
            report = executable.transform_to_string(xdm_node=saxon().parse_xml(xml_text=document, encoding="UTF-8"))
        except Exception as error:
            return f"{CRASH}: {str(error).strip()}"
        failed = etree.fromstring(report.encode()).find(FAILED_ASSERTION)
        return "" if failed is None else "Schematron: " + " ".join("".join(failed.itertext()).split())

    try:
        schema = etree.parse(path).getroot()
        isoschematron.schematron_schema_valid.assertValid(schema)
        executable = (
            saxon().new_xslt30_processor().compile_stylesheet(stylesheet_text=to_xslt(schema), encoding="UTF-8")
        )
    except Exception as error:
        return [f"Schematron: {str(error).strip().splitlines()[0]}"], check
    return [], check


def with_rules(check_xsd: Check, check_rules: Check, verdict: Verdict) -> Check:
    """Checks a document against both. The rules see invalid documents too, which must not stop them."""

    def check(document: str) -> str:
        error = check_rules(document)
        if error.startswith(CRASH):
            verdict.faults.setdefault("illegal", error)
        return check_xsd(document) or error

    return check


def leaves_losses(stderr: str) -> bool:
    """Whether there is a warning that does not say that the rules cover it."""
    return any(COVERED not in warning for warning in re.split(r"\bwarning\[", stderr)[1:])
