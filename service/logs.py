"""Log lines: one JSON object each, or plain text on a terminal."""

import logging
import sys
from datetime import UTC, datetime

import orjson

_STANDARD = {*vars(logging.makeLogRecord({})), "message", "asctime"}


class _Formatter(logging.Formatter):
    def __init__(self, plain: bool) -> None:
        super().__init__()
        self.plain = plain

    def format(self, record: logging.LogRecord) -> str:
        fields = {name: value for name, value in vars(record).items() if name not in _STANDARD}
        trace = self.formatException(record.exc_info) if record.exc_info else None
        if self.plain:
            details = "".join(f" {name}={value!r}" for name, value in fields.items())
            text = f"{self.formatTime(record, '%H:%M:%S')} {record.getMessage()}{details}"
            return f"{text}\n{trace}" if trace else text
        time = datetime.fromtimestamp(record.created, UTC)
        line = {"time": time, "level": record.levelname.lower(), "message": record.getMessage(), **fields}
        return orjson.dumps(line | ({"exception": trace} if trace else {}), default=str).decode()


def configure_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(plain=sys.stderr.isatty()))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    for package in ("service", "workers"):
        logging.getLogger(package).setLevel(logging.INFO)
