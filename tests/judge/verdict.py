"""What the judge found for one schema."""

from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Verdict:
    name: str
    faults: dict[str, str] = field(default_factory=dict)  # kind -> first example
    legal: bool = False
    warnings: list[str] = field(default_factory=list)  # their codes, but for those that the rules cover
    measured_by: str = ""  # the validator that the following counts are from
    valid: int = 0
    rejected: int = 0  # valid documents that the XSD rejects
    invalid: int = 0
    leaked: int = 0  # invalid documents that the XSD accepts
    plain: int = 0  # those that a plain sound XSD 1.0 would accept
    ideal: int = 0  # those that it would accept even with every order of children exact
    examples: int = 0  # documents from the converter's warnings that were checked
    over_budget: int = 0  # warnings that have no example, and say that a budget is the reason
    seconds: float = 0
    size: int = 0
    rules_size: int = 0
    load_seconds: dict[str, float] = field(default_factory=dict)  # by validator
    excused: list[str] = field(default_factory=list)  # the known faults of validators that showed


def leaks(verdicts: list[Verdict]) -> str:
    def mean(count: Callable[[Verdict], int]) -> str:
        shares = [100 * count(verdict) / max(1, verdict.invalid) for verdict in verdicts]
        return f"{sum(shares) / max(1, len(shares)):.1f}%"

    yardsticks = f" (plain {mean(lambda v: v.plain)}, ideal {mean(lambda v: v.ideal)})"
    return f"leaks {mean(lambda v: v.leaked)}" + yardsticks * any(verdict.plain for verdict in verdicts)
