"""python_runner.py NAME: a validator with a Python API, behind the protocol of validators.py."""

import base64
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterable
from typing import Any

from lxml import etree, isoschematron

Check = Callable[[str], Iterable[str]]  # from a document's path to its errors

PARSER = etree.XMLParser(collect_ids=False)  # or it refuses an xml:id that is no name


def lxml(path: str) -> Check:
    schema = etree.XMLSchema(file=path)
    return lambda document: [] if schema(etree.parse(document, PARSER)) else [e.message for e in schema.error_log]


def xmlschema(path: str) -> Check:
    from xmlschema import XMLSchema11

    schema = XMLSchema11(path)
    return lambda document: (str(error.reason) for error in schema.iter_errors(document))


def xmlschema_defaults(path: str) -> Check:
    """In place of errors, the attributes that xmlschema takes from the defaults of each element's type."""
    from xmlschema import XMLResource, XMLSchema11

    schema = XMLSchema11(path)

    def check(document: str) -> list[str]:
        resource, added = XMLResource(document), []
        indexes = {node: index for index, node in enumerate(resource.root.iter())}

        def note(node: Any, declaration: Any) -> None:  # noqa: ANN401
            uses = getattr(declaration.get_alternative_type(node), "attributes", {})
            for name, use in uses.items():
                if name and name not in node.attrib and use.default is not None:
                    fields = (str(indexes[node]), name, use.default)
                    added.append(" ".join(base64.b64encode(field.encode()).decode() for field in fields))

        list(schema.iter_errors(resource, extra_validator=note))
        return added

    return check


def failures(report: etree._Element) -> list[str]:
    """The messages of an SVRL report."""
    failed = report.iter("{*}failed-assert", "{*}successful-report")
    return ["Schematron: " + " ".join("".join(node.itertext()).split()) for node in failed]


def lxml_rules(path: str) -> Check:
    rules = isoschematron.Schematron(file=path, store_report=True)

    def check(document: str) -> list[str]:
        rules.validate(etree.parse(document, PARSER))
        return failures(rules.validation_report.getroot())

    return check


def saxon_rules(path: str) -> Check:
    """Jing runs XPath 2.0 in its mode for 1.0. The skeleton in lxml copies expressions unread, so it can do without."""
    from saxonche import PySaxonProcessor

    schema = etree.parse(path).getroot()
    isoschematron.schematron_schema_valid.assertValid(schema)
    schema.set("queryBinding", "xslt")
    stylesheet = isoschematron.iso_svrl_for_xslt1(isoschematron.iso_abstract_expand(schema)).getroot()
    stylesheet.set("version", "2.0")
    text = etree.tostring(stylesheet, encoding="unicode")
    rules = (
        PySaxonProcessor(license=False)
        .new_xslt30_processor()
        .compile_stylesheet(stylesheet_text=text, encoding="UTF-8")
    )
    return lambda document: failures(etree.fromstring(rules.transform_to_string(source_file=document).encode()))


def line(errors: Iterable[str]) -> str:
    return "\t".join(re.sub(r"[\t\r\n]", " ", error) for error in errors)


def answer(load: Callable[[str], Check], schema: str, *documents: str) -> None:
    started = time.process_time()
    try:
        check = load(schema)
    except Exception as error:
        print(line([f"{type(error).__name__}: {str(error).strip()[:300]}"]))
        return
    print(round(1000 * (time.process_time() - started)))
    for document in documents:
        try:
            print(line(check(document)))
        except Exception as error:
            print(line([f"it stopped: {error}"]))


def main() -> None:
    warnings.simplefilter("ignore")
    load = {load.__name__: load for load in (lxml, xmlschema, lxml_rules, saxon_rules)}[sys.argv[1]]
    for request in sys.stdin:
        fields = request.rstrip("\n").split("\t")
        if fields[0] == "defaults":
            answer(xmlschema_defaults, *fields[1:])
        else:
            answer(load, *fields)
        sys.stdout.flush()


if __name__ == "__main__":
    main()
