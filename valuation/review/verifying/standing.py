"""What a pack's trail says of its submission's standing. It knows of nothing after its last entry."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from valuation.review import pack


@dataclass(frozen=True)
class Superseded:
    """`by` names the later submission. Entries from before version 0.3.0 hold no `reason`."""

    at: datetime
    by: str
    approver: str
    reason: str


def superseded_in(trail: Sequence[dict[str, Any]], number: int) -> Superseded | None:
    """Of the submission with this number, in a trail whose chain is whole."""
    for entry in trail:
        if (entry["action"], entry["subject"]) == (pack.SUPERSEDED, f"Submission {number}"):
            after = entry["after"] or {}
            at = datetime.fromisoformat(entry["at"])
            return Superseded(at, str(after.get("by", "another")), entry["by"], str(after.get("reason", "")))
    return None
