import json
import re
import socket
import subprocess

from tests.support.live import environment, farkas, is_gone, until
from tests.support.models import BREWERY, market_split


def test_the_printed_curl_line_works(shared_service):
    [line] = until(lambda: re.findall(r"curl .*", shared_service.log.read_text()))
    answer = subprocess.run(line, shell=True, capture_output=True, env=environment(no_proxy="*"), check=True)
    assert json.loads(answer.stdout)["result"]["objective"] == 800


def test_ctrl_c_leaves_no_process_and_the_next_start_has_every_job(serve):
    first = serve()
    done = first.api.finished(BREWERY)
    running = first.api.with_incumbent(first.api.submit(market_split(), time_limit=2))
    family = first.family()
    assert first.stop() == 0
    assert all(map(is_gone, family))
    second = serve()
    assert second.api.job(done["id"]) == done
    assert second.api.ended(running["id"])["state"] == "done"


def test_killing_the_supervisor_leaves_no_process(serve):
    served = serve()
    family = served.family()
    served.process.kill()
    assert until(lambda: all(map(is_gone, family)))


def test_a_taken_port_gets_one_sentence(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = farkas("serve", "--port", port, "--data-dir", tmp_path)
    assert (refused.returncode, refused.stderr) == (
        1,
        f"Error: Port {port} is already in use; choose another with --port.\n",
    )


def test_a_locked_data_directory_gets_one_sentence(shared_service):
    refused = farkas("serve", "--port", 0, "--data-dir", shared_service.directory)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert "in use by another Farkas" in refused.stderr


def test_a_role_without_a_store_says_so():
    assert "--redis-url" in farkas("worker").stderr


def test_api_processes_load_no_solver(shared_service):
    shared_service.api.solve(BREWERY)
    libraries = {region.path for process in shared_service.parts("api") for region in process.memory_maps()}
    assert any("numpy" in path for path in libraries)
    assert not [path for path in libraries if "highspy" in path or "llvmlite" in path]
