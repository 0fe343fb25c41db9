"""From the bytes that arrived to text: gzip, encodings and line ends, once for every reader."""

import codecs
import gzip
import io
import zlib

from farkas.errors import Fault, InputError, TooLargeError

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INFLATE_STEP = 1 << 22  # bytes
_MAX_GZIP_LAYERS = 2  # a .gz file, sent by a client that compresses its requests


def inflate(body: bytes, max_bytes: int) -> bytes:
    """The body itself, or its content if it is gzip."""
    for _ in range(_MAX_GZIP_LAYERS):
        if not body.startswith(b"\x1f\x8b"):
            break
        content = io.BytesIO()
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(body)) as stream:
                while piece := stream.read(min(_INFLATE_STEP, max_bytes + 1)):
                    content.write(piece)
                    if content.tell() > max_bytes:
                        raise TooLargeError(Fault(f"the gzip data inflates past the limit of {max_bytes:,} bytes"))
        except (OSError, EOFError, zlib.error) as error:
            cure = "with curl, send it by --data-binary, not -d"
            raise InputError(Fault(f"the gzip data is damaged or cut short ({error}); {cure}")) from None
        body = content.getvalue()
    return body


def decode(body: bytes) -> tuple[str, list[str]]:
    """The text with \\n line ends, and a warning if its encoding had to be assumed."""
    declared = next((name for mark, name in _MARKS if body.startswith(mark)), None) or _wide_encoding(body)
    warnings = []
    try:
        text = body.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        if declared:
            raise InputError.at_line(
                line, f"the file starts as {declared.upper()}, but is not; save it again"
            ) from None
        text = body.decode("latin-1").translate(_WINDOWS_1252)
        warnings.append(f"line {line}: the file is not UTF-8, and was read as Windows-1252; check names with accents")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a\0"), warnings


def _wide_encoding(body: bytes) -> str | None:
    """Without a mark, UTF-16 and UTF-32 show by the zero bytes around the first, ASCII, characters."""
    zeros = "".join("x" if byte else "0" for byte in body[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}.get(zeros)


# Five bytes have no meaning in Windows-1252. They keep their own code, so that different names stay different.
_WINDOWS_1252 = {code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0)}
