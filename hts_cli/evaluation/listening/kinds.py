"""The kinds of test: what each asks, and what an answer's number means.

In a pair, a positive number favours the sample that was played as B.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    task: str
    question: str
    players: tuple[str, ...]
    choices: dict[int, str]


KINDS = {
    "preference": Kind(
        "You will hear each sentence in two versions, A and B, and choose the one that sounds more natural.",
        "Which sounds more natural?",
        ("A", "B"),
        {-1: "A", 1: "B", 0: "No preference"},
    ),
    "mos": Kind(
        "You will hear one sentence at a time, and rate how natural it sounds.",
        "How natural does it sound?",
        ("the sample",),
        {5: "5: Excellent", 4: "4: Good", 3: "3: Fair", 2: "2: Poor", 1: "1: Bad"},
    ),
    "ccr": Kind(
        "You will hear each sentence in two versions, A and B, and rate the quality of B against that of A.",
        "Compared with A, the quality of B is",
        ("A", "B"),
        {
            3: "Much better",
            2: "Better",
            1: "Slightly better",
            0: "About the same",
            -1: "Slightly worse",
            -2: "Worse",
            -3: "Much worse",
        },
    ),
}


def choices_offered(kind: str, no_preference: bool) -> dict[int, str]:
    forced = kind == "preference" and not no_preference
    return {value: label for value, label in KINDS[kind].choices.items() if value or not forced}
