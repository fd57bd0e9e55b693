"""Random data patterns, over every built-in datatype and facet."""

from random import Random

from datatypes import ENTITY_TYPES, ID_TYPES, INTEGER_TYPES, LITERALS, MEASURED_TYPES, NUMBER_TYPES, TIME_TYPES
from syntax import Tree

COMMON_TYPES = ["int", "boolean", "date", "NCName", "token", "string", "decimal"]
TEXT_PATTERNS = [
    "[a-c]+",
    ".{2}",
    r"\i\c*",
    "[^u]*",
    "$[0-9]",
    "a|word|",
    r"\p{L}+",
    "[a-z-[e]]+",
    r"\S+( \S+)*",
    "^?a.*",
]
NUMBER_PATTERNS = ["[0-9]+", r"\d{1,2}", "[^+]*", r"-?\d+(\.\d)?", "0.*"]
TIME_PATTERNS = [".*Z", "[^Z]*", r".*\d"]
# Jing refuses them, and XPath casts them.
NEARLY_TIMES = {"date": ["-0004-02-29", "2000-01-01-14:00"], "time": ["24:00:00", "12:00:00-13:30"], "gYear": ["0000"]}


class RandomData:
    """Draws from a few types, so that the branches of a choice and the sides of an `except` overlap."""

    def __init__(self, rng: Random, has_ids: bool) -> None:
        self.rng = rng
        others = [kind for kind in LITERALS if kind not in ID_TYPES]
        self.kinds = rng.sample(COMMON_TYPES, 2) + rng.sample(others, rng.randint(1, 3))
        self.kinds += rng.sample(ID_TYPES, 2) if has_ids and rng.random() < 0.4 else []

    def facet(self, kind: str) -> list[tuple[str, str]]:
        rng = self.rng
        patterns = NUMBER_PATTERNS if kind in NUMBER_TYPES else TIME_PATTERNS if kind in TIME_TYPES else TEXT_PATTERNS
        facets = [[("pattern", rng.choice(["[01]", "true|false", "1|false"] if kind == "boolean" else patterns))]]
        if kind in NUMBER_TYPES or kind in TIME_TYPES:
            low, high = rng.choices(LITERALS[kind], k=2)
            if kind in NUMBER_TYPES and float(low) > float(high):
                low, high = high, low
            lower, upper = (
                (f"min{rng.choice(['In', 'Ex'])}clusive", low),
                (f"max{rng.choice(['In', 'Ex'])}clusive", high),
            )
            facets += [[lower], [upper], [lower, upper]]
        if kind in INTEGER_TYPES or kind == "decimal":
            fraction = ("fractionDigits", rng.choice("012") if kind == "decimal" else "0")
            facets += [[("totalDigits", rng.choice("1235"))], [fraction]]
        if kind in MEASURED_TYPES:
            facets += [[(name, rng.choice("011247"))] for name in ("length", "minLength", "maxLength")]
        return rng.choice(facets)

    def data(self, kind: str) -> Tree:
        params = [param for _ in range(self.rng.choice([0, 0, 0, 1, 1, 2])) for param in self.facet(kind)]
        is_built_in = kind in ("string", "token") and not params and self.rng.random() < 0.5
        parts = [Tree("param", text=value, detail=name) for name, value in params]
        return Tree("data", parts, kind if is_built_in else f"xsd:{kind}")

    def value(self, kind: str) -> Tree:
        if kind in ENTITY_TYPES or self.rng.random() < 0.35:  # no schema can declare the entity that a value names
            return Tree(
                "value",
                text=self.rng.choice(["u", "v", "a", "1", " u", ""]),
                detail=self.rng.choice([None, None, "string"]),
            )
        return Tree("value", text=self.rng.choice(LITERALS[kind]), detail=f"xsd:{kind}")

    def item(self, depth: int, kind: str = "") -> Tree:
        """What matches one string. Mostly of the type `kind`, if that is given."""
        rng = self.rng
        kind = kind if kind and rng.random() < 0.7 else rng.choice(self.kinds)
        roll = rng.random()
        if depth and roll > 0.9 and kind in NEARLY_TIMES:
            params = [Tree("param", text=rng.choice(NEARLY_TIMES[kind]), detail="pattern")]
            return Tree("data", [*params, Tree("except", [Tree("data", text=f"xsd:{kind}")])], "xsd:token")
        if depth and roll < 0.25:
            return Tree("choice", [self.item(depth - 1, kind) for _ in range(rng.randint(2, 3))])
        if depth and roll < 0.4:
            data = self.data(kind)
            data.parts.append(Tree("except", [self.item(depth - 1, kind)]))
            return data
        return self.value(kind) if rng.random() < 0.4 else self.data(kind)

    def items(self, depth: int) -> Tree:
        rng = self.rng
        if depth and rng.random() < 0.5:
            inner = Tree(rng.choice(["group", "group", "choice"]), [self.items(depth - 1) for _ in range(2)])
        else:
            inner = self.item(1)
        suffix = rng.choice(["", "", "optional", "zeroOrMore", "oneOrMore"])
        return Tree(suffix, [inner]) if suffix else inner

    def pattern(self) -> Tree:
        roll = self.rng.random()
        if roll < 0.15:
            return Tree("list", [self.items(2)])
        if roll < 0.19:
            return Tree("choice", [Tree("list", [self.items(1)]), self.item(1)])
        return Tree("optional", [self.item(1)]) if roll < 0.25 else self.item(2)

    def default(self, pattern: Tree) -> str:
        """A literal of a type or value in the pattern. The pattern need not allow it."""
        leaves = [node for node in pattern.walk() if node.kind in ("data", "value")]
        leaf = self.rng.choice(leaves or [Tree("value", text="word")])
        return leaf.text if leaf.kind == "value" else self.rng.choice(LITERALS[leaf.text.removeprefix("xsd:")])
