"""Guessing the code page of text that is not UTF-8, from the words that it would make.

Lists of names are too short and too mixed for charset-normalizer alone, so it only breaks ties.
"""

import io
import re
from itertools import islice

# Each code page with the accented letters of the languages that are written in it, the likeliest first.
_WESTERN = "äöüßé àâæçéèêëîïôœùûüÿ áéíñóúü áàâãçéêíóôõúü àèéìíòóùúïç åäöé æøåéü šžäöõü"
_LATIN = {
    "cp1252": _WESTERN,
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýžäĺľôŕ áéíóöőúüű ăâîşţ čćđšž äöüß",
    "cp1254": "çğıi̇öşüâî",
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž",
}
# Each code page with the bytes of a word in its everyday letters.
_OTHER_SCRIPTS = {
    "cp1251": rb"[\xc0-\xdf\xa8\xaa\xaf\xb2]?[\xe0-\xff\xb8\xba\xbf\xb3]*|[\xc0-\xdf\xa8\xaa\xaf\xb2]+",
    "cp932": rb"(?:[\x81-\x83\x88-\x9f][\x40-\xfc]|[ -~])+",
    "cp949": rb"(?:[\xb0-\xc8][\xa1-\xfe]|[ -~])+",
    "gb18030": rb"(?:[\xa1\xa3\xa8\xb0-\xd7][\xa1-\xfe]|[ -~])+",
    "cp950": rb"(?:[\xa1\xa4-\xc6][\x40-\xfe]|[ -~])+",
    "cp1253": rb"[\xc1-\xd9\xa2\xb8-\xbf]?[\xdc-\xfe]*|[\xc1-\xd9]+",
    "cp1255": rb"[\xe0-\xfa]+",
    "cp1256": rb"[\xc1-\xdf\xe1\xe3-\xe6\xec\xed\x81\x8d\x90\x98]+",
    "cp874": rb"[\xa1-\xce\xe0-\xe4][\xa1-\xda\xe0-\xed]+",
}
CODE_PAGES = (*_LATIN, *_OTHER_SCRIPTS)

_HIGH_WORD = re.compile(
    rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff](?:[A-Za-z\x80-\xff]|(?<=[\x80-\xff])[@\[-`{}~])*+"
)
_PUNCTUATION = "’‘“”„«»–—…€°©®™§·\u00a0_[]{}@"
_SAMPLE = 2_000


def likeliest(data: bytes) -> tuple[str, str]:
    """The code page in which the words look most like words, and one of them."""
    lines = list(islice((line for line in io.BytesIO(data) if not line.isascii()), _SAMPLE))
    matches = islice(_HIGH_WORD.finditer(b"".join(lines)), _SAMPLE)
    words = list(dict.fromkeys(match[0][:200] for match in matches))
    odd = {page: [word for word in words if _is_odd(word.decode(page, "replace"), page)] for page in _LATIN}
    ranked = sorted(odd, key=lambda page: len(odd[page]))
    if 2 * _high_bytes(odd[ranked[0]]) > _high_bytes(words):
        ranked = [*_other_scripts(words), *ranked]
    encoding = next((page for page in ranked if _decodes(data, page)), "latin-1")
    return encoding, max(words[:5], key=len, default=b"").decode(encoding, "ignore")


def _high_bytes(words: list[bytes]) -> int:
    return sum(byte >= 0x80 for word in words for byte in word)


def _is_odd(word: str, page: str) -> bool:
    for part in re.split("[’\u00a0–—_@]", word.strip(_PUNCTUATION)):
        accents = [letter for letter in part.lower() if not letter.isascii()]
        if not accents or part == "£":
            continue
        if not any(set(accents) <= set(alphabet) for alphabet in _LATIN[page].split()):
            return True
        capital_inside = any(c.isupper() and not c.isascii() for c in part[1:]) and not part.isupper()
        if capital_inside or len(accents) == len(part) > 1:
            return True
    return False


def _other_scripts(words: list[bytes]) -> list[str]:
    """The code pages in which most words are of everyday letters, the best first."""
    from charset_normalizer import from_bytes

    shares = {
        page: sum(bool(re.fullmatch(letters, word)) for word in words) / len(words)
        for page, letters in _OTHER_SCRIPTS.items()
    }
    fitting = [page for page, share in shares.items() if share > 0.5]
    coherence = {}
    if len(fitting) > 1 and _high_bytes(words) > 100:  # enough for the letters' frequencies to tell
        coherence = {m.encoding: m.coherence for m in from_bytes(b" ".join(words), cp_isolation=fitting)}
    return sorted(fitting, key=lambda page: (-round(shares[page], 1), -coherence.get(page, 0)))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
