"""What LP files add to the grammar of expressions: attributes, and rows that end with a line."""

from collections.abc import Sequence
from fractions import Fraction

from exactmoo.errors import ModelError
from exactmoo.formats.common.solver_conventions import ATTRIBUTES
from exactmoo.model.expressions import SIGNS, Parser
from exactmoo.model.linear import NOT_LINEAR, Linear, Row, Side, direction, row_of
from exactmoo.model.numbers import parse
from exactmoo.model.tokens import LineError


class LpParser(Parser):
    """Reads the objectives or constraints of one statement."""

    def at_assignment(self) -> bool:
        """Whether `name =` comes next."""
        return self.next.kind == "name" and self.peek(1).text == "="

    def at_relation(self) -> bool:
        """Whether a relation comes next."""
        return self.next.kind == "relation"

    def empty_row(self) -> Row:
        """Read `<= 5`, which is how programs write a constraint without variables."""
        way = direction(self.take().text, strict=False)
        side = self._side(True)
        if isinstance(side, Linear) and side.terms:
            raise ModelError("nothing stands before the relation; give its left side")
        return row_of([Linear(), side], [way])

    def attributes(self) -> dict[str, Fraction]:
        """Read any of `Priority=2 Weight=-1 AbsTol=0 RelTol=0`."""
        found = {}
        while self.at_assignment() and self.next.text.lower() in ATTRIBUTES:
            key = self.take().text.lower()
            self.take()
            sign = self.sign()
            if not self.accept("number"):
                raise self.unexpected("a number")
            found[key] = sign * parse(self.last.text)
        return found

    def listed_names(self) -> list[str]:
        """Read `x, y,` of `x, y, z >= 0`: the variables that share the next one's relation."""
        names = []
        while self.next.kind == "name" and self.peek(1).kind == ",":
            names.append(self.take().text)
            self.take()
        return names

    def unexpected(self, expected: str) -> LineError:
        """As in `Parser`, but knowing what the signs of richer LP files stand for."""
        causes = {
            "[": f"a quadratic term {NOT_LINEAR}",
            "->": f"an indicator constraint {NOT_LINEAR}",
            ":": "unexpected ':'; put a row's name at the start of a line, without + * < > or =",
        }
        if self.next.kind in causes:
            return LineError(causes[self.next.kind], self.next.line)
        return super().unexpected(expected)

    def right_side(self, before: Sequence[Side]) -> Side:
        """Read to the end of the line, and on if what follows cannot be another constraint."""
        side = self._side(True)
        if isinstance(side, int) or self.next.kind not in SIGNS:
            return side
        ahead = 1
        while self.peek(ahead).kind not in ("relation", "end"):
            ahead += 1
        if self.peek(ahead).kind == "end":
            return self._sum(side, False)
        # After a plain number solvers start a new constraint. After variables, which they do not
        # allow here, only a line that is a whole constraint and cannot end a range does.
        open_range = len(before) == 1 and not (isinstance(before[0], Linear) and before[0].terms)
        if side.terms and (open_range or self.peek(ahead).line != self.next.line):
            self.take()
            raise ModelError(
                "this line may continue the constraint above or begin another; "
                "to continue, end the line above with the sign; to begin, give it a name"
            )
        return side
