"""From bytes in any encoding to UTF-8, with a line feed at each line's end."""

import codecs
import io
import re
from contextlib import suppress
from itertools import islice

import numpy as np
import pyarrow as pa

from clustering.errors import InputError
from clustering.io.reading import Reading, fault, quoted
from clustering.io.source.code_pages import CODE_PAGES, likeliest
from clustering.support.wording import counted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OFFERED = ("utf-8", "utf-16", *CODE_PAGES)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_FENCE = re.compile(rb"(\s*)```[\w+-]*[ \t]*(?=\n)")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19]")
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE = 1 << 16


def decoded(data: bytes, reading: Reading, typed: bool = False) -> bytes:
    """The text in UTF-8. It is kept in `reading.text`, too."""
    text = data if typed else _in_utf8(data, reading)
    while text.startswith(codecs.BOM_UTF8):
        text = text[3:]
    if b"\r" in text:
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = text.rstrip(b"\x00\x1a")  # padding, and the end mark of DOS
    if (fence := _FENCE.match(text)) and text.rstrip().endswith(b"\n```"):  # copied from a chat or a README
        text = fence[1] + text.rstrip()[fence.end() : -3]
    if len(_CONTROLS.findall(text[:_SAMPLE])) > 2 + min(len(text), _SAMPLE) // 100:
        raise _not_text()
    reading.text = text
    if (at := text.find(b"\x00")) >= 0:
        raise fault(
            text.count(b"\n", 0, at) + 1, "there is a zero byte. The file is damaged, or in another encoding."
        )
    return text


def whole(text: bytes, start: int = 0) -> pa.Array:
    """The text from `start` on as a single cell, without a copy."""
    offsets = pa.py_buffer(np.array([start, len(text)], np.int64))
    return pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(text)])


def _not_text() -> InputError:
    return InputError("This is neither text nor a known format of graph or table. Save it as CSV or GraphML.")


def _in_utf8(data: bytes, reading: Reading) -> bytes:
    encoding = reading.options["encoding"] or _marked(data)
    if encoding is None and _is_utf8(data):
        reading.settle("encoding", "utf-8", _OFFERED)
        return data
    if encoding is None:
        if len(_CONTROLS.findall(data[:_SAMPLE])) > 2:
            raise _not_text()
        if (mended := _mended(data, reading)) is not None:
            return mended
        encoding, example = likeliest(data)
        reading.notes.append(
            f"The file is not in UTF-8, and was read as {encoding}. "
            f"If {quoted(example)} looks wrong, choose another encoding."
        )
    reading.settle("encoding", encoding, _OFFERED)
    try:
        return data if encoding == "utf-8" and _is_utf8(data) else data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding if encoding in _OFFERED else "latin-1", "replace")
        raise fault(
            before.count("\n") + 1,
            f"the text is not valid {encoding}. The file is damaged, or in another encoding.",
            {
                f"Read it as {other}": {"encoding": other}
                for other in ("utf-8", "cp1252")
                if other != encoding
            },
        ) from error
    except (LookupError, ValueError) as error:
        raise InputError(f"Unknown encoding: {encoding!r}. Try {', '.join(_OFFERED[:4])}.") from error


def _is_utf8(data: bytes) -> bool:
    try:
        whole(data).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _marked(data: bytes) -> str | None:
    """The encoding that the file itself gives away: by a mark, by its zero bytes or by an XML declaration."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 16 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    # Editors save as UTF-8 and leave the declaration as it was, so valid UTF-8 counts for more.
    if (declared := _DECLARED.match(head)) and not _is_utf8(data):
        with suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name
            return None if name.startswith("utf") else name
    return None


def _mended(data: bytes, reading: Reading) -> bytes | None:
    """A file in UTF-8 with some letters from a Windows program, as comes of joining or editing files."""
    accented = b"\n".join(islice((line for line in io.BytesIO(data) if not line.isascii()), _SAMPLE))
    sample = accented.decode(errors="surrogateescape")
    strays = len(_STRAY.findall(sample))
    # Other encodings pass for UTF-8 here and there, but seldom for a whole line.
    sound_lines = [not _STRAY.search(line) for line in sample.split("\n") if line]
    if len(re.findall("[\x80-\u017f]", sample)) < strays and 3 * sum(sound_lines) < len(sound_lines):
        return None
    text = data.decode(errors="surrogateescape")
    first = _STRAY.search(text)
    line = text.count("\n", 0, first.start() if first else 0) + 1
    text, count = _STRAY.subn(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    reading.settle("encoding", "utf-8", _OFFERED)
    reading.notes.append(
        f"The file mixes encodings. Read {counted(count, 'character')} as cp1252, the first on line {line}, "
        "and the rest as UTF-8. Check the accents."
    )
    return text.encode()
