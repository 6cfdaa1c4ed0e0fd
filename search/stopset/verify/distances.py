"""Claims about the stopping sets or codewords of the code's own matrix."""

from stopset.verify import drat, linear, proofs
from stopset.verify.audit import Audit, bounds, counted, describe, require_counts
from stopset.verify.codewords import Codewords
from stopset.verify.report import BY_PROOF, BY_WITNESS, EXHAUSTIVELY, Rejected
from stopset.verify.schema import Table
from stopset.verify.small_sets import SmallSets


def _kind(claim: Table) -> tuple[bool, str]:
    return (True, "non-zero codeword") if claim["of"] == "codewords" else (False, "stopping set")


def _matrix(audit: Audit, claim: Table) -> tuple[linear.Matrix, str]:
    """The matrix with the columns that count 0 in this claim, and how the claim says so."""
    if not (claim.get("sent") and audit.punctured):
        return audit.matrix, ""
    return linear.Matrix(audit.n, audit.matrix.rows, audit.punctured), ", in columns that are sent"


def check_distance(audit: Audit, claim: Table, evidence: Table) -> None:
    parity, noun = _kind(claim)
    (matrix, scope), n, proof = _matrix(audit, claim), audit.n, evidence.get("proof")

    def none_at_all() -> str:
        if len(matrix.basis) < n if parity else matrix.peel(range(n)):
            raise Rejected(f"there is a {noun}")
        return EXHAUSTIVELY

    if claim["status"] == "infeasible":
        return audit.test(f"there is no {noun}", none_at_all)
    lower, upper = bounds(claim)

    def witness() -> str:
        columns = evidence["witness"]
        if matrix.size(columns) != upper:
            raise Rejected(f"the witness has {matrix.size(columns)} columns{scope}")
        if not columns or matrix.needy_rows(columns, parity):
            raise Rejected(f"the witness is no {noun}")
        return BY_WITNESS

    def refuse(columns: list[int]) -> None:
        raise Rejected(f"{describe(columns)} is a {noun} of size {matrix.size(columns)}")

    def none_smaller() -> str:
        max_size = min(lower - 1, n)
        if proof and proof["kind"] == "drat":
            if matrix.unsent:
                raise Rejected("a DRAT proof counts the punctured columns too")
            clauses = drat.formula(matrix, parity, proofs.size_of(proof, max_size))
            drat.check_refutation(clauses, proofs.lines(proof["lines"]))
            return BY_PROOF
        if parity:
            return Codewords(matrix, max_size, proof).require_none(noun)
        return SmallSets(matrix, False, max_size, proof).each(refuse)

    if upper is not None:
        audit.test(f"there is a {noun} of size {upper}{scope}", witness)
    return audit.test(f"no {noun} is smaller than {lower}{scope}", none_smaller, bool(proof))


def check_spectrum(audit: Audit, claim: Table, evidence: Table) -> None:
    parity, noun = _kind(claim)
    (matrix, scope), proof, minimal = _matrix(audit, claim), evidence.get("proof"), claim["minimal"]
    complete_to = counted(claim)

    def is_minimal(columns: list[int]) -> bool:
        if parity:
            rank = len(linear.basis_of(linear.pack(matrix.columns[j]) for j in columns))
            return rank == len(columns) - 1
        return not any(matrix.peel(set(columns) - {j}) for j in columns)

    def compare(sizes: range, counts: dict[int, int]) -> None:
        require_counts({str(size): count for size, count in counts.items()}, claim, sizes)

    def recount() -> str:
        compare(range(matrix.least), {})
        compare(range(audit.n - len(matrix.unsent) + 1, complete_to + 1), {})
        if parity and not minimal:
            words = Codewords(matrix, complete_to, proof)
            if (listed := words.by_listing()) is not None:
                compare(range(complete_to + 1), listed)
                return EXHAUSTIVELY
            sets = words.tree
        else:
            sets = SmallSets(matrix, parity, complete_to, proof)
        for sizes, counts in sets.counts(is_minimal if minimal else None):
            compare(sizes, counts)
        return sets.verdict

    text = f"the counts of {'minimal ' * minimal}{noun}s up to size {complete_to}{scope}"
    audit.test(text, recount, bool(proof))
