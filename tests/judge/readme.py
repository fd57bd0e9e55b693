"""The README's example: its schema passes the judge, and the README quotes the warnings that were confirmed."""

import re
from collections.abc import Iterator

from lxml import etree

from messages import Message, read_messages
from reference import parse
from trial import HERE, Judge
from verdict import Verdict

ROOT = HERE.parent.parent
# A warning as the README shows it, up to the next warning or the end of its block: the text and the schema.
QUOTED = re.compile(r"(?ms)^(warning\[.*?┌─ ([^:\n]+):.*?)(?=^warning\[|^```)")


def outline(node: etree._Element) -> tuple[object, ...]:
    """What a fragment shows of an element, which leaves namespaces out."""
    attributes = sorted((re.sub(".*[}:]", "", name), value) for name, value in node.attrib.items())
    words = "".join(node.xpath("text()")).split()
    return re.sub(".*[}:]", "", node.tag), attributes, words, [outline(child) for child in node]


def misquotation(quote: str, messages: list[Message]) -> str:
    """What is wrong with a quoted warning, or ''."""
    headline = quote.partition("\n")[0]
    for message in messages:
        is_quoted = str(message) == headline and all(text in quote for text in (message.fragment, *message.notes))
        if is_quoted and message.example:
            document = parse(message.example.read_text(encoding="utf-8"))
            if outline(parse(message.fragment)) in map(outline, document.iter(etree.Element)):
                return ""
            return f"{message.fragment} is not a part of {message.example}, which the validators saw"
    return f"the converter does not print this with its example and notes: {headline}"


def readme(judge: Judge) -> Iterator[Verdict]:
    """A README that quotes no warning gives no verdict, which fails the run."""
    quotes: dict[str, list[str]] = {}
    for quote, path in QUOTED.findall((ROOT / "README.md").read_text(encoding="utf-8")):
        quotes.setdefault(path, []).append(quote)
    for path in filter(judge.wants, quotes):
        schema = ROOT / path
        verdict = judge.one(schema.stem, schema, 300)
        messages = read_messages((judge.out / schema.stem / "stderr.txt").read_text())
        if wrong := next(filter(None, (misquotation(quote, messages) for quote in quotes[path])), ""):
            verdict.faults["misquoted"] = wrong
        yield verdict
