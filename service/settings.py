"""Every setting, with its default and unit. Each is a FARKAS_… variable, and a flag of the commands that use it."""

import ipaddress
import re
import ssl
from pathlib import Path
from typing import Annotated, TypeAlias
from urllib.parse import unquote, urlsplit

from pydantic import Field, SecretStr, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from farkas.limits import DEFAULT_MAX_BYTES, DEFAULT_TRACE_BYTES, READING, ReadingLimits
from service import machine
from service.allow_list import AllowList

Positive = Annotated[int, Field(gt=0)]
Seconds = Annotated[float, Field(gt=0, le=1e10)]
Network: TypeAlias = ipaddress.IPv4Network | ipaddress.IPv6Network
PUBLIC_TENANT = "public"
SOCKET_NAME, BLOB_FOLDER = "store.sock", "blobs"  # in the data directory
_LEAST_API_BYTES = 1_000_000_000
_KEY_ENTRY = re.compile(r"([\w.-]{1,64}):([!-~]+)", re.ASCII)


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="FARKAS_", env_ignore_empty=True, use_attribute_docstrings=True, hide_input_in_errors=True
    )

    host: str = "127.0.0.1"
    """The address to listen on."""
    port: int = Field(default=8000, ge=0, le=65535)
    """The port to listen on; 0 takes a free one."""
    data_dir: Path = Path("farkas-data")
    """Where the embedded store keeps its files."""
    workers: int = Field(default_factory=lambda: min(machine.cores(), 8), ge=0)
    """Jobs solved at once. By default one per core, up to 8."""
    redis_url: SecretStr | None = None
    """An outside Redis or Valkey, in place of the embedded store. redis+sentinel://:password@host:26379,host:26379/name
    finds it through Sentinel."""
    blob_url: SecretStr | None = None
    """Where large problems, results and proofs go: a folder, or s3://bucket/prefix?endpoint=https://host. By default
    a folder beside the embedded store, and with an outside store, that store itself."""
    store_program: str | None = None
    """The Valkey or Redis server to run as the embedded store. By default the first that can open its files."""
    min_replicas: int = Field(default=0, ge=0)
    """Replicas of the outside store that must have a job before it is acknowledged."""
    max_store_bytes: Positive | None = None
    """The embedded store's memory. By default half of the machine's."""
    webhook_hosts: str | None = None
    """host,host:port. Webhooks go to these and to no other."""
    webhook_ca_file: Path | None = None
    """A PEM file of authorities that webhooks trust, beside the public ones."""
    trusted_proxies: str | None = None
    """address,network/bits. Only these may give X-Forwarded-Prefix."""
    api_keys: SecretStr | None = None
    """tenant:key,tenant:key. With keys, each request needs `Authorization: Bearer key`."""
    allow_open_access: bool = False
    """Listen beyond loopback without keys, so that anyone who reaches the port can use the service."""
    api_processes: Positive = Field(default_factory=lambda: min(machine.cores(), 2))
    """Processes that answer HTTP. By default 2, or 1 on a single core."""
    retention: Seconds = 7 * 24 * 3600
    """Seconds for which a job is kept after it ends."""
    max_time_limit: Seconds = 24 * 3600
    """The largest `time_limit` that a job may ask for, in seconds."""
    max_body_bytes: Positive = DEFAULT_MAX_BYTES
    """The largest request body, and the most that it may inflate to."""
    max_api_bytes: int = Field(
        default_factory=lambda: max(machine.memory_bytes() * 2 // 3, _LEAST_API_BYTES), ge=_LEAST_API_BYTES
    )
    """The memory of one API process, with its clerks. By default two thirds of the machine's."""
    max_tenant_bytes: Positive | None = None
    """What one tenant may store. By default there is no quota."""
    max_trace_bytes: Positive = DEFAULT_TRACE_BYTES
    """Where the trace of one attempt is cut."""
    max_queued_jobs: Positive = 100_000
    """Queued jobs per tenant."""
    max_request_rate: Annotated[float, Field(ge=0.01, le=1e9)] = 5000
    """Requests a second per tenant, over all API processes."""
    max_large_bodies: Positive = 2
    """Bodies above 8 MB that one API process reads at once."""
    max_silence: Annotated[float, Field(ge=0.1, le=3600)] = 60
    """Seconds for which a client may stall in the middle of a request or a reply."""
    max_digits: int = Field(default=ReadingLimits.digits, ge=30)
    """Characters in one number."""
    max_exponent: int = Field(default=ReadingLimits.exponent, ge=400)
    """The largest decimal exponent of a number."""
    max_declared: Positive = ReadingLimits.declared
    """Vertices or variables that a file's header may declare beyond one per character."""
    max_waits: Positive = 200
    """Requests that wait or stream at once, per API process."""
    max_memory_bytes: Positive | None = None
    """The memory that one solver process may use. By default four fifths of the machine's."""
    threads: Positive = 1
    """Threads that one job may use. Clarkson's scans use them."""
    max_threads: Positive = 8
    """Workers that one job may occupy: its own, and idle ones that help. With 1, no worker helps."""
    lease: Annotated[float, Field(ge=1, le=3600)] = 15
    """Seconds without word from a worker, after which its job is given to another."""

    @field_validator("api_keys")
    @classmethod
    def _keys_are_well_formed(cls, keys: SecretStr | None) -> SecretStr | None:
        _tenants_by_key(keys)
        return keys

    @field_validator("webhook_hosts")
    @classmethod
    def _hosts_are_well_formed(cls, hosts: str | None) -> str | None:
        AllowList.parse(hosts)
        return hosts

    @field_validator("port", mode="before")
    @classmethod
    def _port_is_ours(cls, port: object) -> object:
        """Kubernetes sets FARKAS_PORT=tcp://address:port in every pod, once a Service is named farkas."""
        return cls.model_fields["port"].default if isinstance(port, str) and port.startswith("tcp://") else port

    @field_validator("trusted_proxies")
    @classmethod
    def _proxies_are_well_formed(cls, proxies: str | None) -> str | None:
        _networks(proxies)
        return proxies

    @field_validator("webhook_ca_file")
    @classmethod
    def _authorities_can_be_read(cls, path: Path | None) -> Path | None:
        try:
            if path:
                ssl.create_default_context(cafile=path)
        except OSError as error:
            raise ValueError(f"{path} cannot be read as PEM certificates: {error.strerror}") from None
        return path

    def proxy_networks(self) -> list[Network]:
        return _networks(self.trusted_proxies)

    def store_url(self) -> str:
        return self.redis_url.get_secret_value() if self.redis_url else ""

    def blob_location(self) -> str | None:
        """A process that joins an embedded store through its socket finds that store's folder by itself."""
        if self.blob_url:
            return self.blob_url.get_secret_value()
        socket = Path(unquote(urlsplit(self.store_url()).path)) if self.store_url().startswith("unix://") else None
        is_embedded = socket is not None and socket.name == SOCKET_NAME and socket.with_name(BLOB_FOLDER).is_dir()
        return str(socket.with_name(BLOB_FOLDER)) if socket and is_embedded else None

    def limit_reading(self) -> None:
        """In this process."""
        READING.digits, READING.exponent, READING.declared = self.max_digits, self.max_exponent, self.max_declared

    def tenants_by_key(self) -> dict[str, str]:
        return _tenants_by_key(self.api_keys)

    def environment(self) -> dict[str, str]:
        """The variables with which a child process reads these same settings."""
        values = {name: value for name, value in self if value is not None}
        return {
            f"FARKAS_{name.upper()}": value.get_secret_value() if isinstance(value, SecretStr) else str(value)
            for name, value in values.items()
        }


def is_loopback(host: str) -> bool:
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return False


def _networks(listed: str | None) -> list[Network]:
    return [ipaddress.ip_network(each.strip(), strict=False) for each in listed.split(",")] if listed else []


def _tenants_by_key(keys: SecretStr | None) -> dict[str, str]:
    tenants: dict[str, str] = {}
    for position, entry in enumerate(keys.get_secret_value().split(",") if keys else (), start=1):
        match = _KEY_ENTRY.fullmatch(entry.strip())
        if match is None:
            raise ValueError(f"entry {position} is not tenant:key, with letters, digits, . _ or - in the tenant")
        if tenants.setdefault(match[2], match[1]) != match[1]:
            raise ValueError(f"entry {position} has the same key as another tenant")
    return tenants
