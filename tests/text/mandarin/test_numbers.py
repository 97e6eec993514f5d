import pytest

from hts_cli.text.mandarin.numbers import spell_numbers


@pytest.mark.parametrize(
    "row",
    [
        "15 十五",
        "1,020,000 一百零二万",
        "2000 两千",
        "3.14 三点一四",
        "007 零零七",
        "2024年 二零二四年",
        "30年 三十年",
        "1998-2001年 一九九八到二零零一年",
        "2024-03-05 二零二四年三月五日",
        "2:05 两点零五分",
        "3:1 三比一",
        "2个 两个",
        "第2个 第二个",
        "12个 十二个",
        "2月2日 二月二日",
        "1/3 三分之一",
        "12.5% 百分之十二点五",
        "-5°C 零下五摄氏度",
        "-5 负五",
        "10-20km 十到二十公里",
        "$8 八美元",
        "13800001234 幺三八零零零零幺二三四",
        "1+1=2 一加一等于二",
    ],
)
def test_numbers_are_spelt(row):
    digits, hanzi = row.split()
    assert spell_numbers(digits) == hanzi


def test_a_number_too_long_to_name_is_read_digit_by_digit():
    assert spell_numbers("9" * 4500) == "九" * 4500
