"""Integer programs as plain data, for a solver or a file."""

from dataclasses import dataclass, field


@dataclass
class IntegerProgram:
    """Minimise the sum of the first `counted` variables, which are binary."""

    counted: int
    # The name and the largest value of each variable; the smallest is 0.
    variables: list[tuple[str, int]] = field(default_factory=list)
    # {variable: coefficient}, and the least and the most that the sum may be.
    constraints: list[tuple[dict[int, int], int, int | None]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.variables = [(f"x{j}", 1) for j in range(self.counted)]

    def add_variable(self, name: str, most: int) -> int:
        self.variables.append((name, most))
        return len(self.variables) - 1

    def require(self, terms: dict[int, int], least: int, most: int | None = None) -> None:
        self.constraints.append((terms, least, most))
