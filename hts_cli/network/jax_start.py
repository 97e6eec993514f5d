"""Starts JAX so that the weights do not depend on the machine's number of cores.

A sum that XLA shares among threads rounds differently on each number of them, so it always gets the same number. It has
no documented way to ask for that, so we ask in two ways.
"""

import os

from hts_cli.network.batches import SHARDS
from hts_cli.system.cores import on_cores

_ON_THE_CPU = {"JAX_PLATFORMS": "cpu", "JAX_ENABLE_X64": "0"}
THREAD_VARIABLES = ("PJRT_NPROC", "NPROC")  # which XLA reads today


def start_jax() -> None:
    """Before anything else in the process has imported it. With fewer threads, the shards would take turns."""
    os.environ.update(_ON_THE_CPU | dict.fromkeys(THREAD_VARIABLES, str(SHARDS)))
    import jax

    jax.config.update("jax_cpu_enable_async_dispatch", False)
    # An XLA that ignores the variables makes a thread for each core that it may use when it starts. Only Linux can
    # narrow those. Elsewhere, or on one core, such an XLA would train as well, but round in its own way.
    with on_cores(SHARDS):
        jax.devices()
