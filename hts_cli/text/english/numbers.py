"""Numbers, dates, times, money and measures, as the words that a US speaker would say."""

import re
from collections.abc import Callable

from num2words import num2words

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NAMES = _MONTHS.split()
_SCALES = {"k": "thousand", "m": "million", "b": "billion", "bn": "billion"}
_CURRENCIES = {
    "$": ("dollar", "dollars", "cent", "cents"),
    "£": ("pound", "pounds", "penny", "pence"),
    "€": ("euro", "euros", "cent", "cents"),
    "¥": ("yen", "yen", "sen", "sen"),
    "₹": ("rupee", "rupees", "paisa", "paise"),
}
# A ~ stands where the plural's s goes.
_UNITS = {
    "%": "percent", "¢": "cent~", "°C": "degree~ celsius", "°F": "degree~ fahrenheit", "°": "degree~",
    "km/h": "kilometer~ per hour", "mph": "mile~ per hour", "km": "kilometer~", "cm": "centimeter~",
    "mm": "millimeter~", "m": "meter~", "mi": "mile~", "ft": "feet", "kg": "kilogram~", "mg": "milligram~",
    "g": "gram~", "lbs": "pound~", "lb": "pound~", "oz": "ounce~", "ml": "milliliter~", "ms": "millisecond~",
    "sec": "second~", "min": "minute~", "hrs": "hour~", "hr": "hour~", "Hz": "hertz", "kHz": "kilohertz",
    "MHz": "megahertz", "GHz": "gigahertz", "dB": "decibel~", "kB": "kilobyte~", "KB": "kilobyte~",
    "MB": "megabyte~", "GB": "gigabyte~", "TB": "terabyte~", "kW": "kilowatt~",
}  # fmt: skip
_LONGEST_COUNT = 15  # digits; anything longer is a code

_WHOLE = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)"
_AMOUNT = rf"(?:{_WHOLE}(?:\.\d+)?|\.\d+)"
_YEAR = r"(?:1[1-9]|20)\d\d"
_DAY = r"(3[01]|[12]\d|0?[1-9])"
_MONTH = "(" + "|".join(rf"{month}|{month[:3]}\.?" for month in _MONTH_NAMES) + r"|sept\.?)"
_MERIDIEM = r"(?: ?([ap])(?:\.m\b(?:\.(?! (?-i:[A-Z])))?|m\b))"
_END = r"(?![a-z\d])"


def _say(number: int, form: str = "cardinal") -> str:
    return re.sub(r",? and |, |-", " ", num2words(number, to=form))


def _digits(digits: str) -> str:
    return " ".join(_say(int(digit)) for digit in digits if digit.isdigit())


def _amount(text: str) -> str:
    whole, _, fraction = text.replace(",", "").partition(".")
    code = len(whole) > _LONGEST_COUNT or whole.startswith("0")
    said = _digits(whole) if code or not whole else _say(int(whole))
    return f"{said} point {_digits(fraction)}" if fraction else said


def _pair(digits: str) -> str:
    """Minutes, or the end of a year."""
    return "oh " * (digits[0] == "0") + _say(int(digits)) if digits != "00" else "hundred"


def _year(digits: str) -> str:
    return _pair(digits) if len(digits) == 2 else _say(int(digits), "year")


def _date(month: str, day: str, year: str | None, form: str = "{month} {day}") -> str:
    name = (
        _MONTH_NAMES[int(month) - 1]
        if month.isdigit()
        else next(m for m in _MONTH_NAMES if m[:3] == month[:3].lower())
    )
    return form.format(month=name, day=_say(int(day), "ordinal")) + (f" {_year(year)}" if year else "")


def _named_date(found: re.Match[str], month: int, day: int, form: str) -> str | None:
    if found[month] in ("may", "march", "mar"):  # verbs, unless they have a capital
        return None
    return _date(found[month], found[day], found[3], form)


def _day_first(found: re.Match[str]) -> str | None:
    has_article = found.string[: found.start()].lower().endswith("the ")
    return _named_date(found, 2, 1, "the " * (not has_article) + "{day} of {month}")


def _numeric_date(found: re.Match[str]) -> str | None:
    """The month is first, unless it cannot be."""
    month, day = (found[1], found[3]) if int(found[1]) <= 12 and found[2] != "." else (found[3], found[1])
    return _date(month, day, found[4]) if int(month) <= 12 else None


def _time(found: re.Match[str]) -> str:
    hour, minutes, seconds, meridiem = found.groups()
    said = _say(int(hour))
    if minutes and minutes != "00":
        said += f" {_pair(minutes)}"
    elif not meridiem:
        said += " o'clock" if 0 < int(hour) <= 12 else " hundred"
    if seconds and int(seconds):
        said += f" and {_say(int(seconds))} second" + "s" * (int(seconds) != 1)
    return f"{said} {meridiem.lower()}. m." if meridiem else said


def _money(found: re.Match[str]) -> str:
    one, many, small_one, small_many = _CURRENCIES[found[1]]
    whole, _, cents = found[2].partition(".")
    if scale := (found[3] or found[4] or "").lower():
        return f"{_amount(found[2])} {_SCALES.get(scale, scale)} {many}"
    if len(cents) > 2:
        return f"{_amount(found[2])} {many}"
    small = int(cents.ljust(2, "0"))
    parts = (
        [f"{_amount(whole or '0')} {one if whole == '1' else many}"] if whole.strip("0") or not small else []
    )
    if small:
        parts.append(f"{_say(small)} {small_one if small == 1 else small_many}")
    return " and ".join(parts)


def _measure(found: re.Match[str]) -> str:
    if found[2] in _CURRENCIES:
        return f"{_amount(found[1])} {_CURRENCIES[found[2]][found[1] != '1']}"
    unit = _UNITS[found[2]]
    unit = unit.replace("~", "").replace("feet", "foot") if found[1] == "1" else unit.replace("~", "s")
    return f"{_amount(found[1])} {unit}"


def _fraction(found: re.Match[str]) -> str | None:
    top, bottom = int(found[2]), int(found[3])
    if top >= bottom:
        return None
    part = {2: "half", 4: "quarter"}.get(bottom) or _say(bottom, "ordinal").removeprefix("one ")
    said = f"{_say(top)} {part}" + "s" * (top > 1)
    return f"{_amount(found[1])} and {re.sub('^one', 'a', said)}" if found[1] else said


def _plural(found: re.Match[str]) -> str:
    said = _year(found[1])
    return re.sub("y$", "ie", re.sub("x$", "xe", said)) + "s"


# The first rule that fits, and does not decline by returning None, is taken. A letter is written "a.".
_RULES: list[tuple[str, Callable[[re.Match[str]], str | None]]] = [
    (rf"{_MONTH} {_DAY}(?:st|nd|rd|th)?(?:,? ({_YEAR}))?{_END}(?![:.,]\d|%)",
     lambda m: _named_date(m, 1, 2, "{month} {day}")),
    (rf"{_DAY}(?:st|nd|rd|th)? (?:of )?{_MONTH}(?:,? ({_YEAR}))?{_END}", _day_first),
    (rf"({_YEAR})[-/](0\d(?<!00)|1[012])[-/]{_DAY}(?!\d)", lambda m: _date(m[2], m[3], m[1])),
    (rf"{_DAY}([-/.]){_DAY}\2({_YEAR}|(?<=/)\d\d)(?!\d)", _numeric_date),
    (rf"([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?!\d){_MERIDIEM}?", _time),
    (rf"(1[012]|0?[1-9])(?:\.([0-5]\d))?(){_MERIDIEM}", _time),
    (rf"([$£€¥₹]) ?({_AMOUNT})(?: (thousand|[mb]illion|trillion)\b|(k|m|bn?)\b)?", _money),
    (r"(?:1-)?(?:\(\d{3}\) ?|\d{3}-)\d{3}-\d{4}(?!\d)|\d{3}-(?!\d\d00)\d{4}(?!\d)", lambda m: _digits(m[0])),
    (r"\d+(?:\.\d+){2,}", lambda m: " point ".join(map(_amount, m[0].split(".")))),
    (r"(?:(\d{1,3}) )?([1-9]\d?)/(\d\d?|100)(?![\d/])", _fraction),
    (rf"(\d{{1,3}}(?:,\d{{3}}){{1,4}}|\d{{1,12}})(?:st|nd|rd|th){_END}",
     lambda m: _say(int(m[1].replace(",", "")), "ordinal")),
    (rf"({_YEAR}|\d0)'?s{_END}", _plural),
    (rf"({_AMOUNT})[ -]?((?-i:{'|'.join(_UNITS)})|[$£€¥₹]){_END}", _measure),
    (rf"({_YEAR})[-–](\d\d){_END}", lambda m: f"{_year(m[1])} to {_year(m[2])}"),
    (rf"{_YEAR}(?![.,]?\d)", lambda m: _year(m[0])),
    (_AMOUNT, lambda m: _amount(m[0])),
]  # fmt: skip
_COMPILED = [(re.compile(pattern, re.IGNORECASE | re.ASCII), say) for pattern, say in _RULES]


def read_number(text: str, start: int) -> tuple[list[str], int] | None:
    """The words for the expression that begins at `start`, if one does, and where it ends."""
    for pattern, say in _COMPILED:
        if (found := pattern.match(text, start)) and (said := say(found)):
            return said.split(), found.end()
    return None
