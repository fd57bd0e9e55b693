"""Small random RELAX NG schemas. Few names, so that clashes XSD forbids are common."""

from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from random import Random

from oracle import Oracle
from random_data import RandomData
from syntax import NOTES, Tree, compact_file, xml_file

ELEMENTS = ["a", "b", "c", "d", "a", "b", "c", "e", "p:a", "q:b", "local:c", "a d"]
ATTRIBUTES = ["x", "y", "z", "w", "p:x", "q:y", "xml:lang"]
# Each is a name class, and then those that it leaves out.
WILDCARDS = ["*", "p:*", "* p:*", "* local:*", "* p:* local:*", "q:* q:b", "* a x"]
CHILDREN = ["a", "b", "c", "d", "e", "g", "h", "i", "j", "k", "p:a", "q:b"]
REPEATS = ["", "", "optional", "zeroOrMore", "oneOrMore"]


@dataclass
class RandomSchema:
    files: dict[str, Tree]  # by name without the extension; the entry is `main`
    is_compact: bool
    flags: list[str]

    def write(self, folder: Path) -> Path:
        """Returns the entry file, whose first line has the flags."""
        for stale in folder.glob("*.rn[cg]"):
            stale.unlink()
        extension, write = (".rnc", compact_file) if self.is_compact else (".rng", xml_file)
        for name, file in self.files.items():
            comment = f"flags: {' '.join(self.flags)}" if name == "main" and self.flags else ""
            (folder / name).with_suffix(extension).write_text(write(file, comment), encoding="utf-8")
        return (folder / "main").with_suffix(extension)


def one_name(text: str) -> Tree:
    return (
        Tree("anyName") if text == "*" else Tree("nsName", text=text[:-2]) if "*" in text else Tree("name", text=text)
    )


def any_of(names: list[str]) -> Tree:
    return one_name(names[0]) if len(names) == 1 else Tree("choice", list(map(one_name, names)))


def named(kind: str, names: str, content: Tree) -> Tree:
    return Tree(kind, [any_of(names.split()), content])


def define(name: str, body: Tree, combine: str | None = None) -> Tree:
    return Tree("define", [body], name, combine)


def ref(name: str) -> Tree:
    return Tree("ref", text=name)


class Grammars:
    """`d0` to `d3` are content, `t0` and `t1` data, and `atts` attributes. A schema has only some of the features."""

    def __init__(self, rng: Random) -> None:
        self.rng, self.count = rng, rng.randint(1, 4)
        self.has_ids, self.has_xsi, self.has_defaults, self.has_wildcards, self.has_external = (
            rng.random() < share for share in (0.3, 0.15, 0.4, 0.6, 0.1)
        )
        self.has_traps = rng.random() < 0.2
        self.values = RandomData(rng, self.has_ids)

    def repeat(self, pattern: Tree, kinds: list[str] = REPEATS) -> Tree:
        kind = self.rng.choice(kinds)
        return Tree(kind, [pattern]) if kind else pattern

    def wildcard(self) -> Tree:
        first, *excepted = self.rng.choice(WILDCARDS).split()
        names = one_name(first)
        names.parts = [Tree("except", [any_of(excepted)])] if excepted else []
        return names

    def data(self) -> Tree:
        roll, shared = self.rng.random(), ref(self.rng.choice(["t0", "t1"]))
        if roll < 0.03:
            return Tree("data", [Tree("except", [ref("t0")])], "xsd:token")
        if roll < 0.06:
            return Tree("list", [Tree("oneOrMore", [ref("t0")])])
        if roll < 0.1:
            return Tree("choice", [shared, self.values.item(1)])
        return shared if roll < 0.25 else self.values.pattern()

    def attribute(self) -> Tree:
        rng = self.rng
        if self.has_wildcards and rng.random() < 0.15:
            return Tree("zeroOrMore", [Tree("attribute", [self.wildcard(), Tree("text")])])
        if self.has_ids and rng.random() < 0.5:
            name, kind = rng.choice([("id", "ID"), ("id", "ID"), ("xml:id", "ID"), ("to", "IDREF"), ("all", "IDREFS")])
            attribute = named("attribute", name, Tree("data", text=f"xsd:{kind}"))
        else:
            attribute = named("attribute", rng.choice(ATTRIBUTES), Tree("text") if rng.random() < 0.25 else self.data())
        if self.has_defaults and rng.random() < 0.5:
            attribute.detail = self.values.default(attribute)
        return self.repeat(attribute, ["", "optional", "optional"])

    def xsi_element(self) -> Tree:
        rng, roll = self.rng, self.rng.random()
        if roll < 0.25:  # xsi:type can name only a built-in type here, so the element has nothing else
            kind = rng.choice(["int", "decimal", "token", "date"])
            attribute = self.repeat(named("attribute", "xsi:type", Tree("data", text="xsd:QName")), ["", "optional"])
            return named("element", f"typed-{kind}", Tree("group", [attribute, Tree("data", text=f"xsd:{kind}")]))
        content = self.data() if rng.random() < 0.6 else self.element(0)
        if roll < 0.45:
            name = rng.choice(["xsi:schemaLocation", "xsi:noNamespaceSchemaLocation"])
            body = Tree("group", [Tree("optional", [named("attribute", name, Tree("text"))]), content])
        elif roll < 0.75:
            body = Tree("choice", [named("attribute", "xsi:nil", Tree("value", text="true")), content])
        else:
            nil = Tree("optional", [named("attribute", "xsi:nil", Tree("data", text="xsd:boolean"))])
            body = Tree("group", [nil, self.repeat(content, ["", "optional"])])
        return named("element", rng.choice(ELEMENTS), body)

    def trap(self) -> Tree:
        """An element in a shape that a validator gets wrong, and that chance alone seldom draws."""
        rng = self.rng

        def child(name: str, content: Tree | None = None) -> Tree:
            return named("element", name, content or self.body(0))

        def data(kind: str) -> Tree:
            return self.values.data(kind)

        def optional_branches() -> list[Tree]:
            return [Tree("choice", [self.repeat(child(name), ["", "optional"]) for name in "abc"]), child("d")]

        def united_key_field() -> list[Tree]:
            blank = named("attribute", "xml:lang", Tree("choice", [data("language"), Tree("value", text="")]))
            listed = named("attribute", "xml:lang", data(rng.choice(["NMTOKENS", "ENTITY"])))
            return [child("a", listed), child("b", Tree("choice", [blank, named("attribute", "x", Tree("text"))]))]

        def below_wildcard() -> list[Tree]:
            attributes = Tree("zeroOrMore", [Tree("attribute", [one_name("*"), Tree("text")])])
            content = rng.choice([attributes, attributes, data("ENTITY"), Tree("empty")])
            return [self.attribute(), child("a"), Tree("zeroOrMore", [Tree("element", [self.wildcard(), content])])]

        def awkward_values() -> list[Tree]:
            return [child("a", data("time")), child("b", data("token")), child("c", Tree("value", text="m²"))]

        def optional_all() -> list[Tree]:
            return [Tree("optional", [Tree("interleave", [child("q:b"), child("k")])]), self.attribute()]

        def shared_empty_list() -> list[Tree]:
            names = Tree("list", [Tree("zeroOrMore", [data("NMTOKEN")])])
            return [named("attribute", "x y", names), Tree("empty")]

        shape = rng.choice(
            [optional_branches, united_key_field, below_wildcard, awkward_values, optional_all, shared_empty_list]
        )
        return child(rng.choice(ELEMENTS), Tree("group", shape()))

    def body(self, depth: int) -> Tree:
        rng, roll = self.rng, self.rng.random()
        if roll < 0.28:
            return Tree("group", [self.data(), self.attribute()]) if rng.random() < 0.4 else self.data()
        if roll < 0.36 and depth > 0:
            return self.interleave()
        if roll < 0.55 or depth <= 0:
            recursion = Tree("optional", [ref(f"d{rng.randrange(self.count)}")])
            return rng.choice([Tree("empty"), Tree("text"), self.attribute(), self.attribute(), recursion, ref("atts")])
        content = self.pattern(depth - 1, 0)
        return Tree("group", [ref("atts"), content]) if rng.random() < 0.1 else content

    def element(self, depth: int) -> Tree:
        if self.has_xsi and self.rng.random() < 0.25:
            return self.xsi_element()
        if self.has_traps and self.rng.random() < 0.15:
            return self.trap()
        if self.has_wildcards and self.rng.random() < 0.08:
            return Tree("element", [self.wildcard(), self.body(depth)])
        return named("element", self.rng.choice(ELEMENTS), self.body(depth))

    def interleave(self) -> Tree:
        """Many children, each with a count of its own, as in a configuration file."""
        rng = self.rng
        names = rng.sample(CHILDREN, rng.randint(3, 8))
        parts = [self.repeat(named("element", name, self.body(0)), [*REPEATS, "optional"]) for name in names]
        if rng.random() < 0.3:
            parts[:2] = [self.repeat(Tree(rng.choice(["group", "choice"]), parts[:2]))]
        parts += [rng.choice([Tree("text"), self.attribute()])] if rng.random() < 0.25 else []
        return Tree("interleave", parts)

    def pattern(self, depth: int, first_ref: int) -> Tree:
        rng, roll = self.rng, self.rng.random()
        if depth > 0 and roll < 0.55:
            parts = [self.pattern(depth - 1, first_ref) for _ in range(rng.randint(2, 3))]
            kind = rng.choice(["group", "group", "choice", "choice", "interleave"])
            return self.repeat(Tree(kind, parts), ["", *REPEATS])
        roll = rng.random()
        if roll < 0.09:
            mixed = Tree("mixed", [Tree("zeroOrMore", [self.element(0)])])
            return rng.choice(
                [Tree("text"), Tree("text"), Tree("empty"), Tree("optional", [Tree("notAllowed")]), mixed]
            )
        if roll < 0.12:
            inner = named("element", "g", Tree("optional", [Tree("parentRef", text=f"d{self.count - 1}")]))
            return Tree("grammar", [define("start", ref("d0")), define("d0", inner)])
        if roll < 0.14:
            return self.interleave()
        if roll < 0.25 and self.has_external:
            return Tree("externalRef", text="part")
        if roll < 0.35 and first_ref < self.count:
            return self.repeat(ref(f"d{rng.randrange(first_ref, self.count)}"), REPEATS[:4])
        return self.attribute() if rng.random() < 0.25 else self.repeat(self.element(depth))

    def override(self, original: Tree) -> Tree:
        """Another body for a definition: often a little more or a little less, which xs:redefine can say."""
        rng, body, is_data = self.rng, deepcopy(original.parts[0]), original.text[0] == "t"
        fresh = self.values.item(1) if is_data else self.attribute() if original.text == "atts" else self.element(1)
        if rng.random() < 0.3:
            return fresh
        if body.kind == "data" and body.text.startswith("xsd:"):
            facet = self.values.facet(body.text.removeprefix("xsd:"))
            body.parts = [Tree("param", text=value, detail=name) for name, value in facet] + body.parts[
                rng.randrange(2) :
            ]
            return body
        if body.kind in ("choice", "group", "optional", "zeroOrMore") and rng.random() < 0.5:
            return rng.choice(body.parts)
        return Tree("choice" if is_data else rng.choice(["group", "choice"]), [body, fresh])

    def customize(self, definitions: list[Tree]) -> list[Tree]:
        rng, include, combined = self.rng, Tree("include", text="lib"), []
        for original in rng.sample(definitions, rng.choice([0, 1, 1, 2])):
            name = original.text
            if rng.random() < 0.6:
                include.parts.append(define(name, self.override(original)))
            elif name[0] == "t":
                combined.append(define(name, self.values.item(1), "choice"))
            elif name == "atts" or rng.random() < 0.4:
                combined.append(define(name, self.attribute(), "interleave"))
            else:
                combined.append(define(name, self.element(1), "choice"))
        return [include, *combined]

    def files(self) -> dict[str, Tree]:
        rng = self.rng
        definitions = [
            define(f"d{i}", self.element(2) if rng.random() < 0.5 else self.pattern(2, i + 1))
            for i in range(self.count)
        ]
        attributes = Tree(rng.choice(["group", "group", "choice"]), [self.attribute(), self.attribute()])
        definitions += [
            define("atts", attributes),
            define("t0", self.values.item(1)),
            define("t1", self.values.pattern()),
        ]
        content = Tree("group", [self.pattern(2, 0), self.repeat(ref("d0"), ["", "optional", "zeroOrMore"])])
        start = define("start", named("element", "root", content))
        if rng.random() < 0.15:
            start.parts = [Tree("choice", [*start.parts, named("element", rng.choice(ELEMENTS), self.body(1))])]
        if rng.random() < 0.6:
            files = {"main": [start, *([Tree("div", definitions)] if rng.random() < 0.2 else definitions)]}
        elif rng.random() < 0.5:
            files = {"main": [start, *self.customize(definitions)], "lib": definitions}
        else:
            files = {"main": self.customize(definitions), "lib": [start, *definitions]}
        if self.has_external:
            files["part"] = [define("start", named("element", rng.choice(ELEMENTS), self.values.pattern()))]
        return {name: Tree("file", parts, rng.choice(["", "", "urn:p"])) for name, parts in files.items()}


def random_flags(rng: Random, has_include: bool) -> list[str]:
    flags = [rng.choice(["", "", "", "", "--xsd-version=1.1", "--xsd-version=1.1", "--schematron={}.sch"])]
    flags += ["--schematron-binding=xslt1"] * (flags[0].startswith("--schematron") and rng.random() < 0.5)
    flags += ["--globals=start"] * (rng.random() < 0.2) + ["--overrides=redefine"] * (
        rng.random() < 0.6 and has_include
    )
    return [flag for flag in flags if flag]


def project_flags(rng: Random, earlier: list[str]) -> list[str]:
    """The flags that fit the output to a code generator or a shared folder."""
    for_generators = ["--profile=codegen", "--jaxb-bindings={}.xjb"] * (rng.random() < 0.2)
    return for_generators + ["--bundle"] * (rng.random() < 0.2 and "--overrides=redefine" not in earlier)


def is_usable(oracle: Oracle, path: Path) -> bool:
    """Whether Jing takes the schema, and it allows some document."""
    ok, simplified = oracle("load-rng", path, "")
    return ok and "<define" in simplified


def random_schema(rng: Random, oracle: Oracle, folder: Path) -> RandomSchema:
    """Draws until there is a correct one. The folder holds the attempts."""
    while True:
        files = Grammars(rng).files()
        share = rng.choice([0, 0, 0.02, 0.1])
        for node in (node for file in files.values() for node in file.walk()[1:] if share):
            node.notes = [note for note in NOTES if rng.random() < share]
        schema = RandomSchema(files, rng.random() < 0.6, random_flags(rng, "lib" in files))
        if is_usable(oracle, schema.write(folder)):
            schema.flags += project_flags(rng, schema.flags)
            return schema
