import pytest

from hts_cli.text.english.dictionary import Dictionary
from hts_cli.text.english.frontend import English
from hts_cli.text.english.normalise import normalise

CASES = """
1,205 and 007 = one thousand two hundred five and zero zero seven
-3.14 or .5 = minus three point one four or point five
the 21st and 102nd = the twenty first and one hundred second
in 1984, 1905 and 2005 = in nineteen eighty four, nineteen oh five and two thousand five
the 1990s and '80s = the nineteen nineties and eighties
1914-18 = nineteen fourteen to eighteen
March 3, 2021 = march third twenty twenty one
the 4th of July = the fourth of july
25/12/2020 = december twenty fifth twenty twenty
2020-01-05 = january fifth twenty twenty
3 may go = three may go
at 3:05 p.m. sharp = at three oh five p. m. sharp
12:00 or 7am = twelve o'clock or seven a. m.
$1.01 = one dollar and one cent
£0.50 or €2.5 million = fifty pence or two point five million euros
3.5% of 1 ft = three point five percent of one foot
10-20 km = ten to twenty kilometers
2½ and 3/4 = two and a half and three quarters
555-0123 = five five five zero one two three
Dr. Lee of Elm Dr. came = doctor lee of elm drive came
St. Louis vs. No. 5, etc. = saint louis versus number five, etcetera.
J. R. Smith of the U.S. Army = j. r. smith of the u. s. army
NASA, the UNHCR and GPUs = nasa, the u. n. h. c. r. and g. p. u.'s
HELP US NOW = help us now
plan A & R2D2 = plan a. and r. two d. two
What A Day = what a day
Henry VIII in Part II = henry the eighth in part two
“Don’t” — naïve well-known café… = don't, naive well known cafe,
bob@mail.org = bob at mail dot org
"""


@pytest.mark.parametrize(("written", "spoken"), [line.split(" = ") for line in CASES.strip().split("\n")])
def test_written_forms_are_spoken(written, spoken):
    assert " ".join(word + mark for word, mark in normalise(written, (), Dictionary().get)) == spoken


def test_abbreviations_do_not_end_sentences():
    sentences = [
        "Mr. J. Smith came on Jan. 5 at 3 p.m.",
        "Then he left the U.S. for good.",
        '"Why?" she asked.',
        "So did I.",
        "Pens, ink, etc.",
        "No.",
    ]
    assert list(English().split(" ".join(sentences))) == sentences
