"""Digits and the signs around them, written out in hanzi."""

import re
from collections.abc import Callable

_NUMBER = r"\d+(?:\.\d+)?"
_LONGEST_QUANTITY = 16  # digits: 万亿 is the largest unit in use
_MEASURES = "个只条张块瓶杯份本辆台匹头位名件次天年周岁种家元斤吨米倍套部场所座架双对遍小分秒点公千万亿人"
_UNITS = {
    "km/h": "公里每小时",
    "km": "公里",
    "cm": "厘米",
    "mm": "毫米",
    "kg": "公斤",
    "mg": "毫克",
    "ml": "毫升",
    "m": "米",
    "g": "克",
    "°C": "摄氏度",
    "°F": "华氏度",
    "°": "度",
}
_CURRENCIES = {"¥": "元", "$": "美元", "€": "欧元", "£": "英镑"}
_SIGNS = {"+": "加", "×": "乘", "÷": "除以", "=": "等于", "&": "和"}


def _digits(digits: str) -> str:
    return "".join("零一二三四五六七八九"[int(digit)] for digit in digits)


def _quantity(number: str) -> str:
    from cn2an import an2cn

    whole, *fractions = number.split(".")
    if len(whole) > _LONGEST_QUANTITY or (len(whole) > 1 and int(whole[0]) == 0):
        spelt = _digits(whole)
    else:
        spelt = re.sub("^二(?=[千万亿])|(?<=[万亿])二(?=千)", "两", an2cn(int(whole)))
    return "点".join([spelt, *map(_digits, fractions)])


def _clock(found: re.Match[str]) -> str:
    hour, minute, second = (int(group or 0) for group in found.groups())
    minutes = f"{'零' * (0 < minute < 10)}{minute}分" if minute or second else ""
    return f"{hour}点{minutes}" + (f"{second}秒" if second else "")


def _telephone(found: re.Match[str]) -> str:
    return " ".join(_digits(group).replace("一", "幺") for group in found[0].split("-"))


# In order: each rule leaves plainer text for those after it.
_RULES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r"(?<=\d),(?=\d{3}(?!\d))", ""),
    (r"(?<!\d)(\d{4})[-/.]0?(\d\d?)[-/.]0?(\d\d?)(?!\d)日?", r"\1年\2月\3日"),
    (r"(?<![\d.])(?:1[3-9]\d{9}|0\d{2,3}-\d{7,8}|\d{3}-\d{3,4}-\d{4})(?![\d元])", _telephone),
    (r"(?<![\d.])(?:1\d|20)\d\d(?=年|[-~–—至到]\d{4}年)", lambda found: _digits(found[0])),
    (r"(?<=[零一二三四五六七八九])[-~–—](?=[一二][零一二三四五六七八九]{3}年)", "到"),
    (r"(?<!\d)0(?=\d[月日号])", ""),
    (r"(?<!\d)([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?!\d)", _clock),
    (r"(?<=\d):(?=\d)", "比"),
    (r"(?<=[\d%])[-~–—](?=\d)", "到"),
    (r"(?<![A-Za-z\d])[-−](?=\d[\d.]*°)", "零下"),
    (r"(?<![A-Za-z\d])[-−](?=\d)", "负"),
    (r"(?<!\d)(\d+)[/⁄](\d+)", r"\2分之\1"),
    (rf"(?<![\d.])({_NUMBER}) ?%", r"百分之\1"),
    (rf"(?<![\d.])({_NUMBER}) ?‰", r"千分之\1"),
    (rf"([¥$€£]) ?({_NUMBER}[万亿]*)元?", lambda found: found[2] + _CURRENCIES[found[1]]),
    (rf"(?<=\d) ?({'|'.join(_UNITS)})(?![A-Za-z\d])", lambda found: _UNITS[found[1]]),
    (rf"(?<![\d.第之月零])2(?= ?[{_MEASURES}])(?!年级|分之)", "两"),
    ("[+×÷=&]", lambda found: _SIGNS[found[0]]),
)


def spell_numbers(text: str) -> str:
    """NFKC text with its numbers in hanzi. Tone digits and break marks must be out of it already."""
    for pattern, replacement in _RULES:
        text = re.sub(pattern, replacement, text)
    return re.sub(r"\d+(?:\.\d+)*", lambda found: _quantity(found[0]), text)
