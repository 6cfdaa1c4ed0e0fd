"""Stopping sets of binary codes, and the fewest parity checks that remove them.

The names in `__all__` are the public API. The subpackages are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from stopset.analysis.automorphisms import Group as Group
    from stopset.analysis.automorphisms import automorphism_group as automorphism_group
    from stopset.analysis.bounds import Bound as Bound
    from stopset.analysis.cycles import Cycles as Cycles
    from stopset.analysis.cycles import short_cycles as short_cycles
    from stopset.analysis.distance import Distance as Distance
    from stopset.analysis.distance import minimum_distance as minimum_distance
    from stopset.analysis.distance import stopping_distance as stopping_distance
    from stopset.analysis.drawing import draw as draw
    from stopset.analysis.export import export as export
    from stopset.analysis.forecast import Forecast as Forecast
    from stopset.analysis.forecast import estimate as estimate
    from stopset.analysis.spectrum import Spectrum as Spectrum
    from stopset.analysis.spectrum import spectrum as spectrum
    from stopset.analysis.trap_bound import TrapBound as TrapBound
    from stopset.analysis.trap_bound import trap_bound as trap_bound
    from stopset.analysis.traps import Traps as Traps
    from stopset.analysis.traps import trapping_sets as trapping_sets
    from stopset.analysis.turbo_average import TurboAverage as TurboAverage
    from stopset.analysis.turbo_average import turbo_average as turbo_average
    from stopset.analysis.turbo_sets import TurboDistance as TurboDistance
    from stopset.analysis.turbo_sets import TurboSpectrum as TurboSpectrum
    from stopset.analysis.turbo_sets import turbo_distance as turbo_distance
    from stopset.analysis.turbo_sets import turbo_spectrum as turbo_spectrum
    from stopset.artifacts.bound_table import Bounds as Bounds
    from stopset.artifacts.bound_table import redundancy_bounds as redundancy_bounds
    from stopset.artifacts.checking import verify_solution as verify_solution
    from stopset.artifacts.curves import save_curves as save_curves
    from stopset.artifacts.problem_files import solve as solve
    from stopset.artifacts.share_folders import Shares as Shares
    from stopset.artifacts.share_folders import decode_file as decode_file
    from stopset.artifacts.share_folders import encode_file as encode_file
    from stopset.artifacts.store import save_solution as save_solution
    from stopset.codes.check_matrix import CheckMatrix as CheckMatrix
    from stopset.codes.turbo import TurboCode as TurboCode
    from stopset.decoding.decoder import ErasureDecoder as ErasureDecoder
    from stopset.decoding.packets import PacketCode as PacketCode
    from stopset.decoding.packets import Schedule as Schedule
    from stopset.decoding.permutation import PermutationDecoder as PermutationDecoder
    from stopset.decoding.profile import ErasureProfile as ErasureProfile
    from stopset.decoding.profile import erasure_profile as erasure_profile
    from stopset.decoding.simulation import Simulation as Simulation
    from stopset.decoding.simulation import simulate as simulate
    from stopset.decoding.soft import SoftDecoder as SoftDecoder
    from stopset.decoding.soft import Trace as Trace
    from stopset.decoding.tallies import ErrorRates as ErrorRates
    from stopset.decoding.tallies import Failure as Failure
    from stopset.decoding.turbo import TurboDecoder as TurboDecoder
    from stopset.decoding.words import Decoded as Decoded
    from stopset.decoding.words import DecodedBatch as DecodedBatch
    from stopset.design.agd_rows import AgdRows as AgdRows
    from stopset.design.agd_rows import agd_rows as agd_rows
    from stopset.design.automorphism_sets import PdSet as PdSet
    from stopset.design.automorphism_sets import SadSet as SadSet
    from stopset.design.automorphism_sets import pd_set as pd_set
    from stopset.design.automorphism_sets import sad_set as sad_set
    from stopset.design.cogs import Cog as Cog
    from stopset.design.cogs import Cogs as Cogs
    from stopset.design.cogs import rank_cogs as rank_cogs
    from stopset.design.free_columns import FreeColumns as FreeColumns
    from stopset.design.free_columns import free_columns as free_columns
    from stopset.design.hierarchy import Hierarchy as Hierarchy
    from stopset.design.hierarchy import stopping_hierarchy as stopping_hierarchy
    from stopset.design.interleavers import Interleaver as Interleaver
    from stopset.design.interleavers import design_interleaver as design_interleaver
    from stopset.design.lifts import Lift as Lift
    from stopset.design.lifts import smallest_lift as smallest_lift
    from stopset.design.redundancy import stopping_redundancy as stopping_redundancy
    from stopset.design.row_design import Redundancy as Redundancy
    from stopset.design.trap_rows import TrapRows as TrapRows
    from stopset.design.trap_rows import trap_rows as trap_rows
    from stopset.errors import InputError as InputError
    from stopset.errors import InputWarning as InputWarning
    from stopset.errors import TooFewPackets as TooFewPackets
    from stopset.formats.matrices import load as load
    from stopset.formats.matrices import save as save
    from stopset.published.reproduction import Comparison as Comparison
    from stopset.published.reproduction import Reproduction as Reproduction
    from stopset.published.reproduction import reproduce as reproduce
    from stopset.solvers.budget import Budget as Budget
    from stopset.solvers.budget import Progress as Progress
    from stopset.solvers.result import Result as Result
    from stopset.solvers.result import Status as Status
    from stopset.solvers.result import save_table as save_table
    from stopset.verify.report import Check as Check
    from stopset.verify.report import Report as Report

# Names are imported on first use, so that the checker and child processes load no search code.
_MODULES = {
    "analysis.automorphisms": ["Group", "automorphism_group"],
    "analysis.bounds": ["Bound"],
    "analysis.cycles": ["Cycles", "short_cycles"],
    "analysis.distance": ["Distance", "minimum_distance", "stopping_distance"],
    "analysis.drawing": ["draw"],
    "analysis.export": ["export"],
    "analysis.forecast": ["Forecast", "estimate"],
    "analysis.spectrum": ["Spectrum", "spectrum"],
    "analysis.trap_bound": ["TrapBound", "trap_bound"],
    "analysis.traps": ["Traps", "trapping_sets"],
    "analysis.turbo_average": ["TurboAverage", "turbo_average"],
    "analysis.turbo_sets": ["TurboDistance", "TurboSpectrum", "turbo_distance", "turbo_spectrum"],
    "artifacts.bound_table": ["Bounds", "redundancy_bounds"],
    "artifacts.checking": ["verify_solution"],
    "artifacts.curves": ["save_curves"],
    "artifacts.problem_files": ["solve"],
    "artifacts.share_folders": ["Shares", "decode_file", "encode_file"],
    "artifacts.store": ["save_solution"],
    "codes.check_matrix": ["CheckMatrix"],
    "codes.turbo": ["TurboCode"],
    "decoding.decoder": ["ErasureDecoder"],
    "decoding.packets": ["PacketCode", "Schedule"],
    "decoding.permutation": ["PermutationDecoder"],
    "decoding.profile": ["ErasureProfile", "erasure_profile"],
    "decoding.simulation": ["Simulation", "simulate"],
    "decoding.soft": ["SoftDecoder", "Trace"],
    "decoding.tallies": ["ErrorRates", "Failure"],
    "decoding.turbo": ["TurboDecoder"],
    "decoding.words": ["Decoded", "DecodedBatch"],
    "design.agd_rows": ["AgdRows", "agd_rows"],
    "design.automorphism_sets": ["PdSet", "SadSet", "pd_set", "sad_set"],
    "design.cogs": ["Cog", "Cogs", "rank_cogs"],
    "design.free_columns": ["FreeColumns", "free_columns"],
    "design.hierarchy": ["Hierarchy", "stopping_hierarchy"],
    "design.interleavers": ["Interleaver", "design_interleaver"],
    "design.lifts": ["Lift", "smallest_lift"],
    "design.redundancy": ["stopping_redundancy"],
    "design.row_design": ["Redundancy"],
    "design.trap_rows": ["TrapRows", "trap_rows"],
    "errors": ["InputError", "InputWarning", "TooFewPackets"],
    "formats.matrices": ["load", "save"],
    "published.reproduction": ["Comparison", "Reproduction", "reproduce"],
    "solvers.budget": ["Budget", "Progress"],
    "solvers.result": ["Result", "Status", "save_table"],
    "verify.report": ["Check", "Report"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'stopset' has no attribute {name!r}")
        return getattr(import_module(f"stopset.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
