"""Compiling without Python's rule that a negative index counts from the end.

numba pays for that rule at every access to an array, which is a fifth of the time of a solve and
of compiling it. It leaves the rule out for unsigned indices, so this step treats all as such.
A written-out index such as ``values[-1]`` keeps its meaning.
"""

from typing import Any

from numba.core import compiler, compiler_machinery, ir, typed_passes, types
from numba.core.types import containers


def _unsigned(index: Any) -> Any:
    """Return the type of an index, with its whole numbers unsigned."""
    if isinstance(index, containers.BaseTuple):
        return containers.Tuple([_unsigned(each) for each in index])
    return types.uintp if isinstance(index, types.Integer) else index


def _is_access(node: Any) -> bool:
    return isinstance(node, ir.SetItem) or (isinstance(node, ir.Expr) and node.op == "getitem")


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _UnsignIndices(compiler_machinery.FunctionPass):
    """Changes the signature of each access. numba then casts the index to match it."""

    _name = "gsp_unsign_indices"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for node, signature in list(state.calltypes.items()):
            if _is_access(node) and isinstance(signature.args[0], types.Array):
                array, index, *value = signature.args
                del state.calltypes[node]  # numba refuses to overwrite an entry.
                state.calltypes[node] = signature.replace(args=(array, _unsigned(index), *value))
        return True


class UnsignedCompiler(compiler.CompilerBase):
    """numba's usual steps, and that one."""

    def define_pipelines(self) -> list[Any]:
        steps = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        steps.add_pass_after(_UnsignIndices, typed_passes.NopythonRewrites)
        steps.finalize()
        return [steps]
