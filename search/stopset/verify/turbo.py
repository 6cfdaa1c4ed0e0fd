"""Claims about turbo stopping sets, by Definition 1 of Rosnes and Ytrehus."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import cycle
from typing import Any

from stopset.verify import fields, groups, linear
from stopset.verify.audit import Audit, bounds, counted, describe
from stopset.verify.report import BY_WITNESS, EXHAUSTIVELY, OutOfReach, Rejected


class Turbo:
    """The checks of the two encoders. Punctured bits have the columns from `n` on."""

    def __init__(self, given: dict[str, Any], entries: Any) -> None:
        text, pattern = given.get("checks"), given.get("puncturing")
        term = r"(0|1|[Dd](\^[0-9]{1,2})?)"
        if not (
            isinstance(text, str)
            and re.fullmatch(rf"{term}([+/|]{term})*", text)
            and re.fullmatch("[01]+/[01]+", str(pattern))
            and given.get("termination") in ("dual", "tails")
        ):
            raise Rejected("the description of the turbo code is damaged")
        powers = {"0": [], "1": [0], "d": [1]}
        self.rows = [
            [
                [
                    i
                    for t in h.lower().split("+")
                    for i in (powers[t] if t in powers else [int(t[2:])])
                ]
                for h in row.split("/")
            ]
            for row in text.split("|")
        ]
        length = len(fields.items(entries, "the interleaver"))
        (self.places,) = groups.read_permutations([entries], "the interleaver", length)
        self.lay_out(str(pattern), given["termination"] == "tails")

    def lay_out(self, pattern: str, tails: bool) -> None:
        """Each input is followed by the first encoder's parity bits, and then by the second's."""
        width, length = len(self.rows[0]), len(self.places)
        if any(len(row) != width for row in self.rows):
            raise Rejected("the rows of H(D) differ in length")
        # A bit of a step is an input unless the later ones leave it no choice.
        constant = [
            sum((0 in row[j]) << i for i, row in enumerate(self.rows)) for j in range(width)
        ]
        ranks = [len(linear.basis_of(constant[j:])) for j in range(width + 1)]
        free = [j for j in range(width) if ranks[j] == ranks[j + 1]]
        if free[:1] != [0] or length % len(free):
            raise Rejected("the interleaver does not suit the encoders")
        extras = [b - a - 1 for a, b in zip(free, [*free[1:], width], strict=True)]
        memory = sum(max((i for h in row for i in h), default=0) for row in self.rows)
        sent = [cycle(half) for half in pattern.split("/")]
        bits: list[tuple[int, int, int]] = []  # an encoder, a section and a place in it
        hidden: list[tuple[int, int, int]] = []
        for t, extra in zip(range(length), cycle(extras), strict=False):
            bits.append((0, t, 0))
            for x in 0, 1:
                for i in range(1, extra + 1):
                    (bits if next(sent[x]) == "1" else hidden).append((x, t, i))
        bits += [(x, length, i) for x in (0, 1) for i in range(memory * width * tails)]
        self.n = len(bits)
        column = {bit: j for j, bit in enumerate(bits + hidden)}
        self.hidden = (1 << len(column)) - (1 << self.n)
        column |= {(1, place, 0): column[0, t, 0] for t, place in enumerate(self.places)}
        self.encoders = []
        for x in 0, 1:
            own = [column[bit] for bit in sorted(column) if bit[0] == x]
            steps = len(own) // width
            shifts = (
                {(t - i) * width + j for j, h in enumerate(row) for i in h if 0 <= t - i < steps}
                for t in range(steps + memory)
                for row in self.rows
            )
            self.encoders.append([sum(1 << own[place] for place in shift) for shift in shifts])

    def checks(self) -> list[int]:
        return [row for rows in self.checks_by_encoder() for row in rows]

    def checks_by_encoder(self) -> list[list[int]]:
        """Those sums of an encoder's checks that avoid the punctured bits."""
        both: list[list[int]] = [[], []]
        for rows, found in zip(self.encoders, both, strict=True):
            pivots: dict[int, int] = {}
            for row in rows:
                while row & self.hidden and row.bit_length() in pivots:
                    row ^= pivots[row.bit_length()]
                if row & self.hidden:
                    pivots[row.bit_length()] = row
                elif row:
                    found.append(row)
        return both

    def holds(self, columns: int, parity: bool) -> bool:
        """A column lies in a word within the set unless the checks single it out."""
        if parity:
            return columns > 0 and linear.is_codeword(self.checks(), columns)
        spans = [
            linear.basis_of(row & (columns | self.hidden) for row in rows) for rows in self.encoders
        ]
        return columns > 0 and all(
            linear.remainder(span, 1 << j) for span in spans for j in linear.bits(columns)
        )


def _same_span(a: list[int], b: list[int]) -> bool:
    return len(linear.basis_of(a)) == len(linear.basis_of(b)) == len(linear.basis_of(a + b))


def _inputs_read(name: Any, claim: dict[str, Any], n: int) -> list[int]:
    """The input at each place, for an interleaver of the claimed family."""
    family, window = claim.get("family"), claim.get("window")
    number, numbers = "([0-9]{1,9})", r"([0-9]{1,9}(?:\.[0-9]{1,9})*)"
    if family == "qpp" and (found := re.fullmatch(f"qpp/{n}/{number}/{number}", str(name))):
        return [(int(found[1]) * i + int(found[2]) * i * i) % n for i in range(n)]
    found = re.fullmatch(f"drp/{n}/{number}/{number}/{numbers}/{numbers}", str(name))
    if family == "drp" and found:
        read, write = (list(map(int, text.split("."))) for text in found.groups()[2:])
        if len(read) == window and sorted(read) == sorted(write) == list(range(window)):
            steps = (i - i % window + write[i % window] for i in range(n))
            spread = ((int(found[2]) + int(found[1]) * step) % n for step in steps)
            return [j - j % window + read[j % window] for j in spread]
    raise Rejected("the interleaver is not of the claimed family")


class TurboAudit:
    def __init__(self, audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
        self.audit, self.claim, self.evidence = audit, claim, evidence
        if claim.get("of") not in ("stopping", "codewords") or claim["status"] == "infeasible":
            raise Rejected("the claim must be exact or bounded, and of stopping sets or codewords")
        self.parity = claim["of"] == "codewords"
        self.noun = "codeword" if self.parity else "turbo stopping set"
        self.given = fields.table(evidence.get("turbo"), "turbo")
        self.code = Turbo(self.given, self.given.get("interleaver"))
        audit.test("the turbo code is the code of the matrix", self.same_code)

    def same_code(self) -> str:
        """Encoder by encoder, as equal codes can differ in their turbo stopping sets."""
        first, second = self.code.checks_by_encoder()
        rows, span = self.audit.checks, linear.basis_of(first)
        inside = next((i for i, row in enumerate(rows) if linear.remainder(span, row)), len(rows))
        if self.code.n != self.audit.n or not any(
            _same_span(second, rows[cut:]) and _same_span(first, rows[:cut])
            for cut in range(inside, len(span) - 1, -1)
        ):
            raise Rejected("it has other encoders")
        return EXHAUSTIVELY

    def each(self, max_size: int, visit: Callable[[int], None]) -> str:
        """By Lemma 3, each is a stopping set of any checks of the two encoders."""

        def sift(columns: int) -> None:
            if self.parity or self.code.holds(columns, False):
                visit(columns)

        checks = self.code.checks()
        return self.audit.on(checks, self.code.n).each_set(
            checks, self.parity, max_size, None, sift
        )

    def has_witness(self, size: int | None) -> None:
        def confirm() -> str:
            witness = fields.vector(self.evidence.get("witness"), "the witness", self.code.n)
            if size not in (None, witness.bit_count()) or not self.code.holds(witness, self.parity):
                raise Rejected("it is not")
            return BY_WITNESS

        self.audit.test(f"the witness is a {self.noun}" + f" of size {size}" * bool(size), confirm)

    def none_below(self, lower: int) -> None:
        def refuse(columns: int) -> None:
            raise Rejected(f"{describe(columns)} is one")

        self.audit.test(
            f"no {self.noun} is smaller than {lower}", lambda: self.each(lower - 1, refuse)
        )


def check_turbo_distance(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    turbo, (lower, upper) = TurboAudit(audit, claim, evidence), bounds(claim)
    if upper is not None:
        turbo.has_witness(upper)
    turbo.none_below(lower)


def check_turbo_spectrum(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    turbo, size = TurboAudit(audit, claim, evidence), counted(claim)
    claimed = fields.table(claim.get("counts"), "the counts")

    def counts() -> str:
        found: Counter[str] = Counter()
        how = turbo.each(size, lambda columns: found.update([str(columns.bit_count())]))
        if found != Counter(claimed):
            raise Rejected(f"they are {dict(found)}")
        return how

    if evidence.get("witness") is not None:
        turbo.has_witness(None)
    audit.test(f"the counts of {turbo.noun}s up to size {size}", counts)


def check_interleaver(audit: Audit, claim: dict[str, Any], evidence: dict[str, Any]) -> None:
    turbo, (lower, upper) = TurboAudit(audit, claim, evidence), bounds(claim)

    def best() -> str:
        raise OutOfReach("the checker does not try the others")

    if lower:
        if len(fields.items(evidence.get("entries"), "entries")) != len(turbo.code.places):
            raise Rejected("the interleaver has another length")
        turbo.code = Turbo(turbo.given, evidence["entries"])
        read = _inputs_read(evidence.get("interleaver"), claim, len(turbo.code.places))
        if any(read[place] != i for i, place in enumerate(turbo.code.places)):
            raise Rejected("the entries are not those of the named interleaver")
        turbo.has_witness(lower)
        turbo.none_below(lower)
    if upper is not None:
        audit.test(f"no interleaver of the family has more than {upper}", best)
