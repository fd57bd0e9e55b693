"""Small random RELAX NG schemas. Few names, so that clashes XSD forbids are common."""

from random import Random

HEADER = 'namespace p = "urn:p"\nnamespace q = "urn:q"\nnamespace local = ""\n'
ELEMENTS = ["a", "b", "c", "d", "a", "b", "c", "e", "p:a", "q:b", "local:c", "(a | d)"]
ATTRIBUTES = ["x", "y", "z", "w", "p:x", "q:y", "xml:lang"]
WILDCARDS = ["*", "p:*", "* - p:*", "* - local:*", "* - (p:* | local:*)", "q:* - q:b", "* - (a | x)"]
DATA = [
    '"u"',
    '"v"',
    '"u" | "v"',
    'string " u"',
    "xsd:int",
    "xsd:boolean",
    "xsd:date",
    "xsd:NCName",
    "token",
    'xsd:int "7"',
    'xsd:int { minInclusive = "1" maxInclusive = "7" }',
    'xsd:string { pattern = "[a-c]+" pattern = ".{2}" }',
    'xsd:token - ("a" | "word")',
    "list { xsd:int+ }",
    "list { xsd:int, xsd:NCName? }",
    'list { ("u" | "v")* }',
    'xsd:int | "u"',
    "xsd:int?",
    'xsd:QName "p:a"',
]


def random_schema(rng: Random) -> dict[str, str]:
    """Return {file name: text}; the entry is main.rnc. Jing may still refuse it."""
    count = rng.randint(1, 4)

    def attribute() -> str:
        if rng.random() < 0.12:
            return f"attribute {rng.choice(WILDCARDS)} {{ text }}*"
        return f"attribute {rng.choice(ATTRIBUTES)} {{ {rng.choice(DATA + ['text'] * 6)} }}{rng.choice(['', '?', '?'])}"

    def element(depth: int) -> str:
        name = rng.choice(WILDCARDS if rng.random() < 0.06 else ELEMENTS)
        roll = rng.random()
        if roll < 0.25:
            body = f"({rng.choice(DATA)})" + (f", {attribute()}" if rng.random() < 0.4 else "")
        elif roll < 0.5 or depth <= 0:
            body = rng.choice(["empty", "text", attribute(), f"d{rng.randrange(count)}?"])
        else:
            body = pattern(depth - 1, 0)
        return f"element {name} {{ {body} }}"

    def pattern(depth: int, first_ref: int) -> str:
        roll = rng.random()
        if depth > 0 and roll < 0.55:
            operator = rng.choice([", ", ", ", " | ", " | ", " & "])
            return (
                "("
                + operator.join(pattern(depth - 1, first_ref) for _ in range(rng.randint(2, 3)))
                + ")"
                + rng.choice(["", "", "", "?", "*", "+"])
            )
        if roll < 0.59:
            return rng.choice(["text", "text", "empty", "notAllowed?", f"mixed {{ {element(0)}* }}"])
        if roll < 0.61:
            return f"grammar {{ start = d0 d0 = element g {{ parent d{count - 1}? }} }}"
        if roll < 0.72 and first_ref < count:
            return f"d{rng.randrange(first_ref, count)}" + rng.choice(["", "", "?", "*"])
        if rng.random() < 0.25:
            return f"({attribute()})"
        return element(depth) + rng.choice(["", "", "?", "*", "+"])

    def header() -> str:
        return HEADER + rng.choice(["", "", 'default namespace = "urn:p"\n'])

    defines = [f"d{i} = {element(2) if rng.random() < 0.5 else pattern(2, i + 1)}\n" for i in range(count)]
    start = f"start = element root {{ {pattern(2, 0)}, {rng.choice(['d0', 'd0?', 'd0*'])} }}\n"
    if rng.random() < 0.7:
        return {"main.rnc": header() + start + "".join(defines)}
    last = f"d{count - 1}"
    include = rng.choice(
        [
            'include "lib.rnc"',
            f'include "lib.rnc" {{ {last} = {element(1)} }}',
            f'include "lib.rnc"\n{last} |= {element(1)}',
            f'include "lib.rnc"\n{last} &= {attribute()}',
        ]
    )
    return {"main.rnc": f"{header()}{start}{include}\n", "lib.rnc": header() + "".join(defines)}
