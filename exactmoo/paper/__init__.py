"""The method of Malinowska and Torres (2008), replayed in exact arithmetic.

Its Step 7 can conclude wrongly. `exactmoo.check` gives the true answer, and `audit` sets the two
side by side.
"""

from exactmoo.paper.calls import glm, nonessential, step1, step2, step3, step4, step5, step6, step7
from exactmoo.paper.method import replay
from exactmoo.paper.printed import Example, examples
from exactmoo.paper.records import Replay, Step
from exactmoo.paper.truth import Audit, audit

__all__ = [
    "Audit",
    "Example",
    "Replay",
    "Step",
    "audit",
    "examples",
    "glm",
    "nonessential",
    "replay",
    "step1",
    "step2",
    "step3",
    "step4",
    "step5",
    "step6",
    "step7",
]
