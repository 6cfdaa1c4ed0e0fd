"""Turbo decoding of erasures, plain or improved by guessing."""

from typing import Any, Literal

from stopset import _kernels
from stopset.decoding.erasure_decoder import ErasureDecoder, NativeDecoder, native_rules
from stopset.errors import require_choice, require_integer
from stopset.turbo.loading import load_turbo
from stopset.turbo.trellises import PLAIN, native_turbo

UNCAPPED = 2**31 - 1


class TurboDecoder(NativeDecoder):
    """Boolean forward-backward decoding, which stops at the largest turbo stopping set.

    The `improved` decoder then guesses inputs, as in Section IV of Rosnes and Ytrehus, until it has
    a codeword or has spent `cap` iterations in all. Without a cap it is ML. It tries its guesses in
    the `order` "lifo" or "fifo". Words are given and returned as for ErasureDecoder.

    >>> TurboDecoder("lte:40").decode("?" * 10 + "0" * 122).outcome
    'decoded'
    """

    def __init__(
        self,
        code: Any,
        *,
        improved: bool = False,
        cap: int | None = None,
        order: Literal["lifo", "fifo"] = "lifo",
    ) -> None:
        require_choice("the order", order, ("lifo", "fifo"))
        self.code = load_turbo(code)
        self.matrix = self.code.matrix
        self.improved, self.order = bool(improved) or cap is not None, order
        self.cap = None if cap is None else require_integer("the cap", cap, 1, UNCAPPED)

    @property
    def name(self) -> str:
        """As on the command line: "turbo", "turbo-lifo", or "turbo-fifo+170" with a cap."""
        return "turbo" + f"-{self.order}" * self.improved + f"+{self.cap}" * bool(self.cap)

    def _build_rules(self) -> _kernels.TurboRules:
        cap = (self.cap or UNCAPPED) * self.improved
        ml = native_rules(ErasureDecoder(self.matrix, "ml"))
        assert isinstance(ml, _kernels.ErasureRules)
        trellises = native_turbo(self.code, PLAIN)
        return _kernels.TurboRules(trellises, self.code.interleaver, cap, self.order == "fifo", ml)

    def __repr__(self) -> str:
        return f"<TurboDecoder {self.name} for {self.matrix.n} columns>"
