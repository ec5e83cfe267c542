"""Compiling kernels. numba is imported with this module, and not before."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any

import numba
from numba.core import event
from numba.extending import overload

from deckrun.kernels import cache, marks
from deckrun.kernels.machine_code import MachineCode
from deckrun.progress import say_once, waiting

Kernel = Callable[..., Any]

# The releases of numba whose internals the shortcuts are known to suit.
KNOWN_RELEASES = ("0.68.",)

_compiling = threading.RLock()


class _Method:
    """A way to compile: with the shortcuts, or through numba's public interface alone."""

    def __init__(self, shortcuts: ModuleType | None) -> None:
        self.shortcuts = shortcuts
        self._helpers: set[Kernel] = set()

    def options(self, function: Kernel) -> dict[str, object]:
        # numpy's error model is IEEE arithmetic. Of fastmath only the fused multiply-add keeps NaN and
        # infinity as they are.
        fastmath = {"contract"} if function in marks.FUSED_KERNELS else False
        inline = function not in marks.SHARED_KERNELS
        public = {"error_model": "numpy", "forceinline": inline, "fastmath": fastmath}
        return {**public, "_nrt": function not in marks.LEAN_KERNELS} if self.shortcuts else public

    def introduce_kernels(self) -> None:
        """Let compiled code call every kernel that has been marked so far."""
        for function in set(marks.KERNELS) - self._helpers:
            pipeline = {"pipeline_class": self.shortcuts.HelperCompiler} if self.shortcuts else {}
            options = {**self.options(function), **pipeline}
            overload(function, jit_options=options, strict=False)(self._while_in_use(function))
            self._helpers.add(function)

    def _while_in_use(self, function: Kernel) -> Callable[..., Kernel | None]:
        form = marks.COMPILED_FORMS.get(function, function)
        return lambda *types, **named_types: form if _methods[0] is self else None


def _usable_methods() -> list[_Method]:
    if str(numba.__version__).startswith(KNOWN_RELEASES):
        with suppress(Exception):
            from deckrun.kernels import shortcuts

            return [_Method(shortcuts), _Method(None)]
    return [_Method(None)]


_methods = _usable_methods()  # the first is in use, until it fails


@contextmanager
def _about_to_compile(entry: Kernel) -> Iterator[None]:
    """One compile at a time, with a clock on the terminal once it really begins."""
    package = entry.__module__.partition(".")[0]
    with (
        _compiling,
        waiting(f"compiling {package}'s {entry.__name__}, once") as begin,
        event.install_listener("numba:compile", _OnCompile(begin)),
    ):
        yield


def machine_code_of(entry: Kernel, arguments: tuple[object, ...]) -> MachineCode:
    """A lean kernel that will run without numba. It raises if that cannot be had."""
    with _about_to_compile(entry):
        method = _methods[0]
        if method.shortcuts is None or numba.config.DISABLE_JIT:
            raise NotImplementedError("not with this numba")
        method.introduce_kernels()
        code: MachineCode = method.shortcuts.compile_alone(entry, method.options(entry), arguments)
        return code


class CompiledKernel:
    """An entry point, compiled or loaded from the cache at its first call.

    If that fails, it is tried without the cache, then without the shortcuts, and at last ``interpreted``.
    """

    def __init__(self, entry: Kernel, interpreted: Kernel) -> None:
        self._entry = entry
        self._interpreted = interpreted
        self._folder = cache.open_folder(entry.__module__, entry.__name__)
        self._dispatcher: Any = None
        self._signatures = 0
        self._given_up = False

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        if not self._signatures:
            return (self._interpreted if self._given_up else self._first_call)(*arguments, **keywords)
        result = self._dispatcher(*arguments, **keywords)
        if len(self._dispatcher.signatures) != self._signatures:
            self._seal()
        return result

    def _first_call(self, *arguments: object, **keywords: object) -> Any:
        with _about_to_compile(self._entry):
            while not self._given_up:
                try:
                    return self._load_and_call(arguments, keywords)
                except Exception as error:
                    if self._dispatcher is not None and self._dispatcher.signatures:
                        raise  # the kernel was compiled, so the error is its own
                    self._fall_back(error)
        return self._interpreted(*arguments, **keywords)

    def _load_and_call(self, arguments: tuple[object, ...], keywords: dict[str, object]) -> Any:
        method = _methods[0]
        self._dispatcher = self._new_dispatcher(method)
        if self._folder and method.shortcuts and not keywords:
            with suppress(Exception):
                method.shortcuts.load_without_compiler(self._dispatcher, arguments)
        method.introduce_kernels()
        try:
            result = self._dispatcher(*arguments, **keywords)
        except OSError:  # kernels do no I/O, so the cache could not be read or saved
            self._dispatcher = None
            raise
        self._seal()
        return result

    def _fall_back(self, error: Exception) -> None:
        if isinstance(error, OSError) and self._folder:
            self._folder = None
        elif len(_methods) > 1:
            del _methods[0]
        elif self._folder:
            self._folder = None
        elif os.environ.get("DECKRUN_DEBUG"):
            raise error
        else:
            self._given_up = True
            cause = str(error).strip().partition("\n")[0] or repr(error)
            say_once(f"warning: numba cannot compile, so the work is interpreted and takes longer: {cause}")

    def _new_dispatcher(self, method: _Method) -> Any:
        users_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(self._folder or "")
        try:
            # Inlined, the whole would be optimised again in each of the wrappers through which it is called.
            options = method.options(self._entry) | {"forceinline": False, "no_cfunc_wrapper": True}
            return numba.njit(cache=self._folder is not None, nogil=True, **options)(self._entry)
        finally:
            numba.config.CACHE_DIR = users_folder

    def _seal(self) -> None:
        self._signatures = len(self._dispatcher.signatures)
        if self._folder:
            cache.seal(self._folder)


class _OnCompile(event.Listener):  # type: ignore[misc]
    """Calls back when numba really compiles, which it does not when the cache serves."""

    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback

    def on_start(self, _: object) -> None:
        self._callback()

    def on_end(self, _: object) -> None:
        pass
