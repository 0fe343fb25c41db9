"""Clients that send one small LP over and over, on connections that stay open."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection

import orjson

BODY = orjson.dumps(
    {"problem": {"sense": "max", "c": [13, 23], "A": [[5, 15], [4, 4], [35, 20]], "row_upper": [480, 160, 1190]}}
)


def call(connection, method, path, body=None):
    connection.request(method, path, body, {"Content-Type": "application/json"})
    return orjson.loads(connection.getresponse().read())


def by_farkas(connection):
    return call(connection, "POST", "/v1/jobs?wait=30", BODY)["result"]


def latencies(url, solve, clients, jobs):
    """Each job's seconds, and the jobs per second."""

    def client(_):
        seconds = []
        with closing(HTTPConnection(url.removeprefix("http://"))) as connection:
            for _ in range(jobs // clients):
                started = time.perf_counter()
                assert abs(solve(connection)["objective"] - 800) < 1e-6
                seconds.append(time.perf_counter() - started)
        return seconds

    started = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        seconds = [each for listed in pool.map(client, range(clients)) for each in listed]
    return seconds, len(seconds) / (time.perf_counter() - started)
