"""A RELAX NG schema as a tree, written in either syntax with comments and annotations wherever it has them."""

from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

PREFIXES = {
    "p": "urn:p",
    "q": "urn:q",
    "xs": "http://www.w3.org/2001/XMLSchema",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "a": "http://relaxng.org/ns/compatibility/annotations/1.0",
    "f": "urn:foreign",
}
OPERATORS = {"group": ", ", "choice": " | ", "interleave": " & "}
SUFFIXES = {"optional": "?", "zeroOrMore": "*", "oneOrMore": "+"}
COMBINE = {"": "=", "choice": "|=", "interleave": "&="}
COMMENT = "a remark - <b> & ]]>"
DOCUMENTATION = "Says <what> & -- why."
# Each stands before its node, except the last two.
NOTES = ["comment", "documentation", "foreign attribute", "foreign element", "comment after", "element after"]


@dataclass
class Tree:
    """`kind` is the element of the XML syntax, or `file` for a top-level grammar.

    `text` is a name, a prefix, a literal or a file's default namespace. `detail` is the type of a value, the name of
    a parameter, the default of an attribute or the method of combining. A name's prefix `local` means no namespace.
    """

    kind: str
    parts: list["Tree"] = field(default_factory=list)
    text: str = ""
    detail: str | None = None
    notes: list[str] = field(default_factory=list)

    def walk(self) -> list["Tree"]:
        return [self, *(node for part in self.parts for node in part.walk())]


def literal(text: str) -> str:
    escaped = "".join(c if c.isprintable() else f"\\x{{{ord(c):x}}}" for c in text)
    return " ~ '\"' ~ ".join(f'"{piece}"' for piece in escaped.split('"'))


def datatype(name: str) -> str:
    return name if name in ("string", "token") else f"xsd:{name.removeprefix('xsd:')}"


def compact(node: Tree, is_operand: bool = False) -> str:
    """With `is_operand`, in parentheses unless it can stand beside any operator."""
    notes, is_component = node.notes, node.kind in ("define", "include", "div", "param")
    text = bare_compact(node)
    brackets = (
        [f"a:defaultValue={literal(node.detail)}"] if node.kind == "attribute" and node.detail is not None else []
    )
    brackets += ['f:mark="1"'] * ("foreign attribute" in notes) + ['f:note ["x"]'] * ("foreign element" in notes)
    before = f"\n## {DOCUMENTATION}\n" * ("documentation" in notes) + f"[{' '.join(brackets)}] " * bool(brackets)
    has_follower = "element after" in notes and not is_component
    is_open = node.kind in OPERATORS or any(part.kind == "except" for part in node.parts)
    if is_open and (is_operand or before or has_follower) or node.kind in SUFFIXES and before:
        text = f"({text})"
    text = before + text + " >> f:after []" * has_follower
    return f"# {COMMENT}\n" * ("comment" in notes) + text + f" # {COMMENT}\n" * ("comment after" in notes)


def primary(node: Tree) -> str:
    """As an operand that can take a suffix or follow `-`."""
    needs_parentheses = node.kind in SUFFIXES or "element after" in node.notes
    return f"({compact(node)})" if needs_parentheses else compact(node, is_operand=True)


def bare_compact(node: Tree) -> str:
    kind, parts, text = node.kind, node.parts, node.text
    excepted = "".join(f" - {primary(part.parts[0])}" for part in parts if part.kind == "except")
    if kind in OPERATORS:
        return OPERATORS[kind].join(compact(part, is_operand=True) for part in parts)
    if kind in SUFFIXES:
        return primary(parts[0]) + SUFFIXES[kind]
    if kind in ("element", "attribute"):
        return f"{kind} {compact(parts[0])} {{ {compact(parts[1])} }}"
    if kind in ("list", "mixed"):
        return f"{kind} {{ {compact(parts[0])} }}"
    if kind == "data":
        params = " ".join(compact(part) for part in parts if part.kind == "param")
        return datatype(text) + f" {{ {params} }}" * bool(params) + excepted
    if kind in ("grammar", "div", "include"):
        head = f'include "{text}.rnc"' if kind == "include" else kind
        return f"{head} {{\n{components(node)}}}" if parts or kind != "include" else head
    if kind == "define":
        return f"{text} {COMBINE[node.detail or '']} {compact(parts[0])}"
    return {
        "value": f"{datatype(node.detail)} {literal(text)}" if node.detail else literal(text),
        "param": f"{node.detail} = {literal(text)}",
        "anyName": f"*{excepted}",
        "nsName": f"{text}:*{excepted}",
        "parentRef": f"parent {text}",
        "externalRef": f'external "{text}.rnc"',
    }.get(kind, text or kind)


def components(node: Tree) -> str:
    return "".join(f"{compact(part)}\n" for part in node.parts)


def used_prefixes(body: str) -> dict[str, str]:
    return {prefix: uri for prefix, uri in PREFIXES.items() if f"{prefix}:" in body}


def compact_file(file: Tree, comment: str) -> str:
    body = components(file)
    prefixes = used_prefixes(body) | ({"local": ""} if "local:" in body else {})
    declarations = [f'namespace {prefix} = "{uri}"\n' for prefix, uri in prefixes.items()]
    declarations += [f'default namespace = "{file.text}"\n'] * bool(file.text)
    return f"# {comment}\n" * bool(comment) + "".join(declarations) + body


def xml_attributes(node: Tree, is_attribute_name: bool) -> dict[str, str | None]:
    kind, text = node.kind, node.text
    if kind in ("data", "value"):
        name = (text if kind == "data" else node.detail) or ""
        return {
            "type": name.removeprefix("xsd:") or None,
            "datatypeLibrary": "" if name in ("string", "token") else None,
        }
    if kind == "name":
        return {"ns": "" if text.startswith("local:") or is_attribute_name and ":" not in text else None}
    tables: dict[str, dict[str, str | None]] = {
        "attribute": {"a:defaultValue": node.detail},
        "param": {"name": node.detail},
        "nsName": {"ns": PREFIXES.get(text, "")},
        "define": {"name": None if text == "start" else text, "combine": node.detail},
        **dict.fromkeys(["ref", "parentRef"], {"name": text}),
        **dict.fromkeys(["include", "externalRef"], {"href": f"{text}.rng"}),
    }
    return dict(tables.get(kind, {}))


def xml(node: Tree, is_attribute_name: bool = False) -> str:
    notes, tag = node.notes, "start" if (node.kind, node.text) == ("define", "start") else node.kind
    attributes = xml_attributes(node, is_attribute_name) | {"f:mark": "1" if "foreign attribute" in notes else None}
    annotations = f"<a:documentation>{escape(DOCUMENTATION)}</a:documentation>" * ("documentation" in notes)
    annotations += "<f:note>x</f:note>" * ("foreign element" in notes)
    after = "<f:after/>" * ("element after" in notes) + f"<!-- {COMMENT} -->" * ("comment after" in notes)
    if tag in ("name", "value", "param"):  # these hold only text, so their annotations follow them
        content, after = escape(node.text.removeprefix("local:")), annotations + after
    else:
        names = [is_attribute_name or tag == "attribute" and i == 0 for i in range(len(node.parts))]
        content = annotations + "".join(map(xml, node.parts, names))
    start = tag + "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items() if value is not None)
    element = f"<{start}>{content}</{tag}>" if content else f"<{start}/>"
    return f"<!-- {COMMENT} -->" * ("comment" in notes) + element + after + "\n" * (tag in ("define", "start"))


def xml_file(file: Tree, comment: str) -> str:
    body = "".join(map(xml, file.parts))
    attributes = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in used_prefixes(body).items())
    attributes += ' datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"' + f' ns="{file.text}"' * bool(
        file.text
    )
    # A comment cannot hold the `--` of a flag, and a processing instruction can.
    head = f"<?judge {comment}?>\n" * bool(comment)
    return f'{head}<grammar xmlns="http://relaxng.org/ns/structure/1.0"{attributes}>\n{body}</grammar>\n'
