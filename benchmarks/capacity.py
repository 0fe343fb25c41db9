"""What a job costs the store, and memory over 20,000 jobs.

The small LP, from 8 clients with `wait`, on two workers. The store's figures are from its `INFO` over the first 5,000
jobs, which are kept; its commands include those inside scripts. Then the service starts again with a retention of 5 s,
for the memory of its processes and for the keys that are left.
"""

import time

from benchmarks.common import service, table
from benchmarks.load import by_farkas, latencies
from tests.support.live import until

KINDS = ("api", "worker", "solver", "store")
STEP = 5000


def store_costs():
    with service(workers=2) as served:
        before = served.store.info()
        latencies(served.url, by_farkas, 8, STEP)
        after = served.store.info()

    def each(*names):
        return sum(after[name] - before[name] for name in names) / STEP

    busy = each("used_cpu_sys_main_thread", "used_cpu_user_main_thread")
    rows = [
        ["Commands", each("total_commands_processed")],
        ["Round trips", each("total_reads_processed")],
        ["Bytes over the connection", each("total_net_input_bytes", "total_net_output_bytes")],
        ["Bytes to the disk", each("aof_current_size")],
        ["Bytes of memory, while it is kept", each("used_memory")],
        ["The store's CPU time, ms", 1000 * busy],
    ]
    return table(["Per job", ""], rows)


def run():
    yield store_costs()
    rows = []
    with service(2, "--retention", "5") as served:
        for jobs in range(STEP, 4 * STEP + 1, STEP):
            latencies(served.url, by_farkas, 8, STEP)
            rows.append([jobs, *(sum(each.memory_info().rss for each in served.parts(kind)) >> 20 for kind in KINDS)])
        time.sleep(5)
        until(lambda: not served.store.exists("farkas:expiries"))
        left = sorted(key.decode() for key in served.store.keys("*") if not key.startswith(b"rq:worker"))
    yield table(["After jobs", "APIs, MB", "Workers, MB", "Solvers, MB", "Store, MB"], rows)
    yield f"Once all have expired, the keys left beside RQ's list of workers are `{'`, `'.join(left)}`."
