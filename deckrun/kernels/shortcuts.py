"""Ways to save time that reach into numba's internals. Without them all still works, only slower."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numba
from numba.core import typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import PassManager
from numba.core.runtime import rtsys

from deckrun.kernels.machine_code import ENTRY, RESULT_TYPES, MachineCode

# A kernel that makes no array has no closures, contexts or references to count, so these few will do.
_LEAN_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.GenericRewrites,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.InlineOverloads,
    typed_passes.AnnotateTypes,
    typed_passes.NativeLowering,
    typed_passes.NoPythonBackend,
)


def load_without_compiler(dispatcher: Any, arguments: tuple[object, ...]) -> None:
    """Take the machine code from the cache, if it is there.

    Before it even looks, numba imports all that it might need to compile, SciPy included.
    That takes longer than a thousand cases do, and cached code needs only numba's runtime.
    """
    with global_compiler_lock:
        rtsys.initialize(dispatcher.targetctx)
        signature = tuple(map(numba.typeof, arguments))
        if compiled := dispatcher._cache._load_overload(signature, dispatcher.targetctx):
            dispatcher.add_overload(compiled)


class _Unfinished(JITCodeLibrary):  # type: ignore[misc]
    """Code that is left as it was generated, to be linked and optimised as a part of whatever calls it."""

    _finalized: bool

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """This code, with all that it calls."""
        libraries = [self]
        for library in libraries:
            if isinstance(library, _Unfinished):
                libraries += [
                    each for each in dict.fromkeys(library._linking_libraries) if each not in libraries
                ]
        module = self._final_module.clone()
        # numba's own code comes last, since the linker takes of it only what is called already.
        for library in sorted(libraries[1:], key=lambda each: not isinstance(each, _Unfinished)):
            is_ours = isinstance(library, _Unfinished)
            module.link_in(
                library._final_module if is_ours else library._get_module_for_linking(), preserve=True
            )
        for function in module.functions:
            if not function.is_declaration and function.linkage == llvm.Linkage.external:
                function.linkage = "linkonce_odr"
        return module


class HelperCompiler(Compiler):  # type: ignore[misc]
    """For a kernel that Python does not call through numba.

    numba would optimise each one and make machine code of it, and then again in every caller up to the
    entry point. That is nearly half of the time that it takes, and only the entry point's code ever runs.
    """

    def compile_extra(self, function: Any) -> Any:
        context = self.state.targetctx = self.state.targetctx.subtarget()  # a copy, for this function alone
        self.state.library = _Unfinished(context.codegen(), function.__qualname__)
        self.state.flags.no_cpython_wrapper = self.state.flags.no_cfunc_wrapper = True
        # numba files a function under its executable, which must be a built-in and unlike any other.
        context.get_executable = lambda *_: object().__sizeof__
        return super().compile_extra(function)

    def define_pipelines(self) -> Any:
        return super().define_pipelines() if self.state.flags.nrt else [_lean_pipeline()]


@cache
def _lean_pipeline() -> PassManager:
    passes = PassManager("lean")
    passes._ENFORCING = False  # or the flow of control is analysed anew after every pass
    for each in _LEAN_PASSES:
        passes.add_pass(each)
    passes.finalize()
    return passes


@contextmanager
def _remembering_arithmetic(typing_context: Any) -> Iterator[None]:
    """numba works out the type of a float times a float thousands of times, trying every array's rule too."""
    resolve = typing_context.resolve_function_type
    remembered = cache(lambda function, arguments: resolve(function, arguments, {}))

    def resolve_once(function: Any, arguments: Any, keywords: Any) -> Any:
        is_operator = getattr(getattr(function, "typing_key", function), "__module__", "") == "_operator"
        if is_operator and not keywords and all(isinstance(each, numba.types.Number) for each in arguments):
            return remembered(function, tuple(arguments))
        return resolve(function, arguments, keywords)

    typing_context.resolve_function_type = resolve_once
    try:
        yield
    finally:
        del typing_context.resolve_function_type


@contextmanager
def _remembering_records() -> Iterator[None]:
    """numba spells out a record's hundreds of fields again and again, for messages that it then drops."""
    record: Any = numba.types.Record
    describe, record.__repr__ = record.__repr__, cache(record.__repr__)
    try:
        yield
    finally:
        record.__repr__ = describe


def _optimise(module: Any, machine: Any) -> None:
    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_vectorization = True
    # These are slow to compile, and a kernel's loops are too short to gain by them.
    tuning.loop_unrolling = tuning.loop_interleaving = False
    builder = llvm.create_pass_builder(machine, tuning)
    builder.getModulePassManager().run(module, builder)


def compile_alone(entry: Any, options: dict[str, object], arguments: tuple[object, ...]) -> MachineCode:
    """Machine code for a lean kernel and all that it calls, with none of numba's ways in from Python."""
    signature = tuple(map(numba.typeof, arguments))
    dispatcher = numba.njit(pipeline_class=HelperCompiler, **options)(entry)
    with global_compiler_lock, _remembering_arithmetic(dispatcher.typingctx), _remembering_records():
        dispatcher.compile(signature)
        compiled = dispatcher.overloads[signature]
        result = str(numba.types.unliteral(compiled.signature.return_type))
        module, codegen = compiled.library._get_module_for_linking(), compiled.library.codegen
        if result not in RESULT_TYPES or any(
            "numba.dynamic" in each.name for each in module.global_variables
        ):
            raise TypeError("this kernel needs numba to run")
        for function in module.functions:
            if not function.is_declaration:
                function.linkage = "internal"
        function = module.get_function(compiled.fndesc.llvm_func_name)
        function.name, function.linkage = ENTRY, "external"
        _optimise(module, codegen._tm)
        needs = [each.name for each in (*module.functions, *module.global_variables) if each.is_declaration]
        outside = [name for name in needs if not name.startswith("llvm.")]
        return MachineCode(codegen._tm.emit_object(module), result, outside)
