"""Whether text that was decoded with a code page looks like writing in that page's script."""

import re

_WORD = re.compile(r"[^\W\d_]+")
_SIGN_IN_A_WORD = re.compile(r"[^\W\d][^\w\x00-\x7f\s«»–—’“”…]")
_ALPHABETS = {"cp1251": 4, "cp1253": 4, "cp1255": 1, "cp1256": 1, "cp874": 1}
_EVERYDAY = {  # the codes of a script's kana and commonest characters
    "cp949": (3, b"\xb0\xa1", b"\xc8\xfe", "euc_kr"),
    "cp932": (2, b"\x81\x58", b"\x98\x72", "shift_jis"),
    "gb18030": (2, b"\xb0\xa1", b"\xd7\xf9", "gb2312"),
    "cp950": (2, b"\xa4\x40", b"\xc6\x7e", "big5"),
}


def likeness(text: str, page: str) -> int:
    """0 if it does not. Higher for scripts that the bytes of another seldom pass for."""
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    pure = [word for word in words if not any(map(str.isascii, word))]
    if page in _ALPHABETS:
        rank, shortest = _ALPHABETS[page], 3
        sound = [word for word in pure if word in (word.lower(), word.upper(), word.title())]
    elif page in _EVERYDAY:
        (rank, first, last, encoding), shortest = _EVERYDAY[page], 2
        sound = [
            letter
            for letter in "".join(words)
            if len(code := letter.encode(encoding, "ignore")) == 2 and first <= code <= last
        ]
    else:
        return 0
    letters = sum(not letter.isascii() for letter in "".join(words))
    is_written = any(len(word) >= shortest for word in pure)
    is_split = page in _ALPHABETS and _SIGN_IN_A_WORD.search(text)
    return rank if is_written and not is_split and len("".join(sound)) * 10 >= letters * 9 else 0
