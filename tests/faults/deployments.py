"""Four ways to run the service, each with the harm that can be done to it. Only their own processes are touched."""

import subprocess
import time
from collections import Counter
from contextlib import suppress

import psutil
import redis

from tests.support.live import FARKAS, Api, environment, free_port, is_gone, until
from tests.support.parts import HAS_S3, REDIS, S3, VALKEY, Meddler

LEASE = 2
STORE = REDIS or VALKEY


class Process:
    """One that is started again when it has died, as an init system would."""

    def __init__(self, directory, *command):
        directory.mkdir(parents=True, exist_ok=True)
        self.directory, self.command, self.popen = directory, list(map(str, command)), None
        self.revive()

    def revive(self):
        if self.popen and self.popen.poll() is None and is_gone(psutil.Process(self.popen.pid)):
            self.popen.wait()  # its other threads are still ending
        if self.popen is None or self.popen.poll() is not None:
            with (self.directory / "log").open("a") as log:
                variables = environment(FARKAS_LEASE=str(LEASE))
                self.popen = subprocess.Popen(self.command, cwd=self.directory, env=variables, stdout=log, stderr=log)

    def family(self):
        with suppress(psutil.Error):
            if self.popen.poll() is None:
                return [head := psutil.Process(self.popen.pid), *head.children(recursive=True)]
        return []


def kill(processes):
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
    until(lambda: all(map(is_gone, processes)))


class Deployment:
    HARMS = ("solver", "worker", "api", "store", "pause", "everything", "engine", "clerk")
    MARKS = (
        ("engine", "engines.apart.host"),
        ("solver", "workers.solver"),
        ("worker", "-m workers "),
        ("api", "-m service.api "),
        ("clerk", "-m service.api.clerk_host "),
    )

    def __enter__(self):
        try:
            until(lambda: all(self.warm_workers(url) == self.workers for url in self.urls), 300)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        kill(self.parts("everything"))

    @staticmethod
    def warm_workers(url):
        with Api(url) as api:
            return api.get("/readyz").json().get("workers")

    def figures(self):
        return {}

    def revive(self):
        for process in self.processes:
            process.revive()

    def parts(self, kind):
        found = []
        for process in (member for each in self.processes for member in each.family()):
            with suppress(psutil.Error):
                line = " ".join(process.cmdline()) + " "
                is_store = process.name() in ("redis-server", "valkey-server")
                if kind == "everything" or (is_store if kind == "store" else dict(self.MARKS)[kind] in line):
                    found.append(process)
        return found

    def harm(self, kind, rng):
        kind = "api" if kind == "clerk" and not self.parts(kind) else kind
        victims = until(lambda: self.revive() or self.parts("worker" if kind == "pause" else kind))
        if kind == "pause":
            with suppress(psutil.Error):
                (worker := rng.choice(victims)).suspend()
                time.sleep(2 * LEASE)
                worker.resume()
        else:
            kill(victims if kind == "everything" else [rng.choice(victims)])
        self.revive()


class OneMachine(Deployment):
    """`farkas serve`, with its embedded store."""

    workers = 2

    def __init__(self, directory):
        port = free_port()
        self.urls = [f"http://127.0.0.1:{port}"]
        self.processes = [Process(directory, FARKAS, "serve", "--port", port, "--workers", self.workers)]


class ManyMachines(Deployment):
    """Two API processes and three workers, each in a directory of its own, that share nothing but a TCP Redis."""

    workers, api_flags = 3, ()

    def __init__(self, directory):
        self.processes, ports = [], [free_port(), free_port()]
        shared = ("--redis-url", self.start_stores(directory), *self.start_blob_store(directory))
        self.urls = [f"http://127.0.0.1:{port}" for port in ports]
        for port in ports:
            command = (FARKAS, "api", "--port", port, "--api-processes", 1, *self.api_flags, *shared)
            self.processes.append(Process(directory / f"api {port}", *command))
        self.processes += [Process(directory / f"worker {k}", FARKAS, "worker", *shared) for k in range(self.workers)]

    def start_stores(self, directory):
        return f"redis://:sesame@127.0.0.1:{self.start_store(directory, 'store')}/0"

    def start_blob_store(self, directory):
        return ()

    def start_store(self, directory, name, *lines, flags=()):
        """From a file, which Sentinel rewrites as the roles change."""
        port, home = free_port(), directory / name
        home.mkdir(parents=True)
        durable = ("appendonly yes", "appendfsync always", "requirepass sesame", "masterauth sesame")
        (home / "conf").write_text(
            "\n".join((f"port {port}", "bind 127.0.0.1", *(() if flags else durable), *lines, ""))
        )
        self.processes.append(Process(home, STORE, home / "conf", *flags))
        return port


class WithSentinel(ManyMachines):
    """The same on a master and a replica, where a job is acknowledged once both have it."""

    HARMS = ("failover", "worker", "api")
    api_flags = ("--min-replicas", 1)

    def start_stores(self, directory):
        quick = "repl-diskless-sync-delay 0"
        master = self.start_store(directory, "first", quick)
        replica = self.start_store(directory, "second", quick, f"replicaof 127.0.0.1 {master}")
        self.stores = dict(zip((master, replica), self.processes, strict=True))
        until(lambda: redis.Redis("127.0.0.1", master, password="sesame").info()["connected_slaves"])
        watch = (f"monitor jobs 127.0.0.1 {master} 2", "auth-pass jobs sesame", "down-after-milliseconds jobs 2500")
        lines = [f"sentinel {line}" for line in (*watch, "failover-timeout jobs 10000")]
        ports = [self.start_store(directory, f"sentinel {k}", *lines, flags=["--sentinel"]) for k in range(3)]
        self.sentinels = [redis.Redis("127.0.0.1", port) for port in ports]
        return f"redis+sentinel://:sesame@{','.join(f'127.0.0.1:{port}' for port in ports)}/jobs"

    def master(self):
        return int(self.sentinels[0].execute_command("SENTINEL", "GET-MASTER-ADDR-BY-NAME", "jobs")[1])

    def flags(self):
        return ",".join(each.sentinel_master("jobs")["flags"] for each in self.sentinels)

    def harm(self, kind, rng):
        if kind != "failover":
            return super().harm(kind, rng)
        old = self.master()
        for sentinel in self.sentinels:
            until(lambda s=sentinel: any(each["master-link-status"] == "ok" for each in s.sentinel_slaves("jobs")))
            until(lambda s=sentinel: len(s.sentinel_sentinels("jobs")) == 2)
        kill(self.stores[old].family())
        until(lambda: self.master() != old and "failover_in_progress" not in self.flags())
        self.revive()
        return until(lambda: redis.Redis("127.0.0.1", old, password="sesame").info().get("master_link_status") == "up")


class BadNetwork(ManyMachines):
    """The same behind a proxy that drops, cuts and delays the store's replies, with a blob store that comes and goes:
    S3 where rclone can serve it, and else a folder."""

    HARMS = ("outage", "blob store", "worker")
    TIMEOUT = 1.5

    def start_stores(self, directory):
        self.meddler = Meddler(self.start_store(directory, "store"), self.TIMEOUT)
        self.meddler.at_random(0.02)
        return f"redis://:sesame@127.0.0.1:{self.meddler.port}/0?socket_timeout={self.TIMEOUT}"

    def start_blob_store(self, directory):
        self.s3, self.folder = HAS_S3 and S3(directory / "s3").start(), directory / "blobs"
        return "--blob-url", self.s3.url if self.s3 else self.folder

    def __exit__(self, *_):
        super().__exit__()
        self.meddler.close()
        if self.s3:
            self.s3.stop()

    def harm(self, kind, rng):
        if kind == "outage":
            self.meddler.is_away = True
            time.sleep(4 * LEASE)
            self.meddler.is_away = False
        elif kind == "blob store":
            away = self.folder.with_name("away")
            self.s3.stop() if self.s3 else self.folder.rename(away)
            time.sleep(2 * LEASE)
            self.s3.start() if self.s3 else away.rename(self.folder)
        else:
            super().harm(kind, rng)

    def figures(self):
        return {"blobs": "S3" if self.s3 else "a folder", "replies mistreated": dict(Counter(self.meddler.done))}


DEPLOYMENTS = {
    "one_machine": OneMachine,
    "many_machines": ManyMachines,
    "sentinel": WithSentinel,
    "bad_network": BadNetwork,
}
