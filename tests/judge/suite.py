"""Test cases in the format of the RELAX NG test suites: correct or incorrect schemas, with instances."""

import shlex
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from documents import Document
from reference import parse
from trial import Judge
from verdict import Verdict


def body(node: etree._Element) -> str:
    child = next(node.iterchildren(etree.Element), None)
    return node.text or "" if child is None else etree.tostring(child, encoding="unicode", with_tail=False)


def unpack(node: etree._Element, folder: Path) -> None:
    for resource in node.findall("resource"):
        (folder / resource.get("name")).write_text(body(resource))
    for inner in node.findall("dir"):
        (folder / inner.get("name")).mkdir()
        unpack(inner, folder / inner.get("name"))


def suite(judge: Judge) -> Iterator[Verdict]:
    for path in sorted(Path(judge.args.dir).glob("*.xml")):
        for index, case in enumerate(etree.parse(path).iter("testCase"), 1):
            name = f"{path.stem}-{case.get('number', index)}"
            if judge.wants(name) and (verdict := judge_case(judge, name, case, is_conversion=path.stem == "toxsd")):
                yield verdict


def judge_case(judge: Judge, name: str, case: etree._Element, is_conversion: bool) -> Verdict | None:
    """None where Jing and the suite disagree. The conversion suite also calls incorrect what Trang cannot convert."""
    compact, folder = case.find("compact"), judge.folder(name)
    holder, schema = (case, folder / "in.rng") if compact is None else (compact, folder / "in.rnc")
    unpack(holder, folder)
    is_correct = holder.find("correct") is not None
    schema.write_text(body(holder.find("correct" if is_correct else "incorrect")))
    loads, message = judge.oracle("load-rng", schema, "")
    if not loads and not is_correct:
        status, _ = judge.convert(schema, folder, *shlex.split(judge.args.strict))
        return Verdict(name, {} if status == 1 else {"accepted": f"an incorrect schema ended with status {status}"})
    if not loads and is_conversion and message == 'missing "start" element':
        return judge.judge(name, schema, [], folder)
    if not loads or not (is_correct or is_conversion):
        return None
    given = [Document(body(n), tag == "valid") for tag in ("valid", "invalid") for n in case.findall(tag)]
    made = judge.documents(schema, "", 10)
    roots = {parse(document.xml).tag for document in made}  # XSD cannot restrict the document element
    return judge.judge(
        name, schema, [document for document in given if parse(document.xml).tag in roots] + made, folder
    )
