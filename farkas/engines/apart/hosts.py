"""The processes in which the engines wait, loaded. There are two, as OR-Tools holds a HiGHS that clashes with ours."""

from farkas.forking import Host


class EngineHost(Host):
    def __init__(self, *engines: str, is_only_way: bool = False) -> None:
        super().__init__("farkas.engines.apart.host", *engines)
        self.engines, self.is_only_way, self.is_kept_warm = engines, is_only_way, False


_HOSTS = (EngineHost("highs", "scip"), EngineHost("cp_sat", is_only_way=True))


def host_of(engine: str) -> EngineHost:
    return next(host for host in _HOSTS if engine in host.engines)


def keep_hosts_warm() -> None:
    """For a process that will solve many problems."""
    for host in _HOSTS:
        host.is_kept_warm = True
        host.start()
