"""DEMIST's messages: of each stage that needs no demister, or has too little room for one."""

from itertools import count, repeat

import numpy as np

from deckrun.printer import Galley
from deckrun.results import Columns
from ormef.blocks.block import Block
from ormef.original.demisters import MOST_SALT
from ormef.report import formats
from ormef.results import STAGE

Message = tuple[Galley, int]  # and its row there

_OF_CROWDED = Columns(STAGE, "stage demister_area_wanted demister_area_limit")
_OF_CLEAN = Columns(STAGE, "stage entrained_salt")


def lay_out_messages(block: Block) -> list[list[Message]]:
    """Those of each case, from its coldest effect to its hottest."""
    stages, salt = block.stages, block.stages["entrained_salt"]
    is_crowded = stages["demister_area_wanted"] > stages["demister_area_limit"]
    told = np.flatnonzero(is_crowded | ((salt > 0.0) & (salt <= MOST_SALT)))
    messages: list[list[Message]] = [[] for _ in block.jobs]
    if not len(told):
        return messages
    told = told[np.argsort(-stages["effect"][told], kind="stable")]
    cases = np.searchsorted([first for _, first in block.starts[1:]], told, side="right")
    crowded = is_crowded[told]
    too_large = Galley(formats.DEMISTER_TOO_LARGE, _OF_CROWDED.of(stages)[told[crowded]])
    needless = Galley(formats.NO_DEMISTER, _OF_CLEAN.of(stages)[told[~crowded]])
    next_too_large, next_needless = (zip(repeat(galley), count()) for galley in (too_large, needless))
    for case, is_too_large in zip(cases.tolist(), crowded.tolist(), strict=True):
        messages[case].append(next(next_too_large if is_too_large else next_needless))
    return messages
