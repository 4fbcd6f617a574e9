"""Files as people save them."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lifeaudit import InputError, fit, read
from lifeaudit.data import sheets, workbooks
from lifeaudit.storage.results import read_csv, write_csv

CLEAN = "time,event\n152.5,1\n400,0\n1210.25,1\n"
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "legacy German": "Prüfer;Time;Event\r\nSüd;152,5;1\r\nSüd;400;0\r\nSüd;1.210,25;1\r\n".encode(
        "cp1252"
    ),
    "spaces in thousands": "time;event\n152,5;1\n400;0\n1\u202f210,25;1",
    "title, blanks, words": "Time to failure, line 2\n\n Time (h) , STATUS\n"
    '152.5,Failed\n,\n400,suspended\n"1,210.25",F\n',
    "reversed sense": "hours,censored\n152.5,FALSE\n400,TRUE\n1210.25,FALSE",
    "words under censored": "duration,censored\n152.5,failed\n400,censored\n1210.25,failed",
    "legend in the heading": "time_hrs,status (1 = censored)\n152.5,0\n400,1\n1210.25,0",
    "extra columns": ',id,failed,Note,Hours,qty\n0,A,yes,"two\nlines",152.5,1\n'
    '1,B,no,,400,1\n2,C,yes,6" pipe,1210.25,1',
    "a status under an odd heading": "Time,F/S\n152.5,F\n400,S\n1210.25,F",
    "full-width digits": CLEAN.replace("152.5", "１５２．５"),
    "status with decimals": "time,event\n152.5,1.0\n4e2,0.0\n1210.25,1.0",
    "intervals": "lower,upper\n152.5,152.5\n400,NA\n1210.25,1210.25",
}
REFUSED = [
    ("time,status\n5,2\n6,1", r"row 2, column 'status'.*--failure-code"),
    ("time,event\n5,1\n\n,1", r"row 4, column 'time'.*blank"),
    ("time,event\n5,1\n6,", r"row 3, column 'event'.*blank"),
    ("time,event\n5,1\n6", r"row 3, column 'event'.*blank"),
    ("Title\nHours,event\n5,1\n-6,1", r"row 4, column 'Hours'.*negative"),
    ("time,event\n2024-03-01,1", r"row 2, column 'time'.*date"),
    ("time;event\n01.02.2024;1", "date"),
    ("time,event\n12:30,1", "clock"),
    ("time,event\ninf,1", "not a number"),
    ("time,event\n1_0,1", "not a number"),
    ('time,event\n"1,200",1\n950,1', "--decimal"),
    ("time;event\n1.200;1\n950;1", "--decimal"),
    ("time;event\n1.5;1\n2,5;1", r"row 3.*decimal mark"),
    ("time,event\n152,5,1", "row 2 has 3 cells"),
    ('time,event,note\n5,1,"open\n6,1,x\n7,1,y', "quotation mark"),
    ('time,event,note\n5,1,"open\n6,1,x\n7,1,shut"', "quotation mark"),
    ("time,d\n5,1\n6,0", "'d' looks like a status"),
    ("time,Censoring\n5,1\n6,0", "looks like a status"),
    ("time,mode\n5,failed\n6,scrapped", "looks like a status"),
    ("hours,cycles,event\n5,50,1", "--column time="),
    ("time,failures\n5,2", "--column"),
    ("time,removed,event\n5,2,1", "no place"),
    ("time,event,censored\n5,1,1", "contradicts"),
    ("lower (h),upper (days)\n1,2", "different units"),
    ("id,time\na,5\nb,6\nTotal,11", r"row 4.*totals"),
    ("time,event,n\n5,1,1\n6,1,2\n7,1,3\n8,1,4", "number the rows"),
    ("unit,start,end,time\na,1,5,2\nTotal,1,5,2", r"row 3.*totals"),
    ("a,b\n1,2", "must include"),
    ("5,1\n6,1", "no row of known headings"),
    ("time,event\n", "no data"),
    ("", "empty"),
    (b"\x89PNG\0\0\1", "not a text file"),
    (b"PK\x03\x04junk", "not a readable xlsx"),
    (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
]


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def workbook(path, **tables):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path / "data.xlsx")
    return path / "data.xlsx"


def assert_clean(data):
    assert data.lower.tolist() == [152.5, 400, 1210.25]
    assert data.upper.tolist() == [152.5, np.inf, 1210.25]


@pytest.mark.parametrize("form", SAVED)
def test_each_form_reads_as_the_clean_file_and_is_left_unchanged(form, save):
    path = save(SAVED[form])
    before = path.read_bytes()
    data = read(path)
    assert_clean(data)
    assert "3 rows of data" in " ".join(data.reading)
    assert path.read_bytes() == before


@pytest.mark.parametrize(("content", "message"), REFUSED)
def test_what_is_wrong_or_ambiguous_is_named(content, message, save):
    with pytest.raises(InputError, match=rf"data\.csv: .*{message}"):
        read(save(content))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("time,status\n152.5,2\n400,1\n1210.25,2", {"failure_code": 2}),
        (
            "Laufzeit,d\n152.5,0\n400,1\n1210.25,0",
            {"columns": {"time": "laufzeit", "censored": "d"}},
        ),
        ("time;event\n152,500;1\n400;0\n1210,250;1", {"decimal": ","}),
        ("hours,cycles,event\n152.5,1,1\n400,2,0\n1210.25,3,1", {"ignore": ["cycles"]}),
        (
            "時間,event\n152.5,1\n400,0\n1210.25,1".encode("shift-jis"),
            {"encoding": "shift-jis", "columns": {"time": "時間"}},
        ),
    ],
)
def test_the_named_option_settles_it(content, options, save):
    assert_clean(read(save(content), **options))


def test_one_column_keeps_its_decimal_commas(save):
    assert read(save("time\n1,5\n2,25\n")).lower.tolist() == [1.5, 2.25]


def test_a_possible_status_that_is_not_used_gets_a_warning(save):
    assert (
        "'Zustand' could be a status"
        in fit(save("time,Zustand\n1,defekt\n2,heil\n4,defekt")).warnings[0]
    )


def test_workbooks(tmp_path):
    table = [["Trial"], [], ["time", "failed"], [152.5, True], [400, False], ["1210,25", True]]
    assert_clean(read(workbook(tmp_path, notes=[["none"]], data=table)))
    both = workbook(tmp_path, first=table, second=table)
    assert_clean(read(both, sheet="second"))
    with pytest.raises(InputError, match=r"'first', 'second'.*--sheet"):
        read(both)
    with pytest.raises(InputError, match=r"row 2, column 'time'.*date"):
        read(workbook(tmp_path, data=[["time"], [datetime.date(2024, 1, 2)]]))
    with pytest.raises(InputError, match=r"row 2, column 'upper'.*never computed"):
        read(workbook(tmp_path, data=[["lower", "upper"], [1, "=A2+1"]]))


def test_data_frames_go_the_same_way():
    assert_clean(
        read(pd.DataFrame({"Hours": [152.5, 400, 1210.25], "Failed": [True, False, True]}))
    )
    with pytest.raises(InputError, match=r"row 2, column 'time'.*blank"):
        read(pd.DataFrame({"time": pd.array([1, None], "Int64")}))


def test_limits_are_refused_before_any_parsing(save, tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "collect", None)
    with pytest.raises(InputError, match="10,000,000"):
        read(save("time\n" + "1\n" * 10_000_200))
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2000)
    monkeypatch.setattr(workbooks, "MOST_UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacks"):
        read(tmp_path / "big.xlsx")


def test_text_stays_text_in_our_csv_files(tmp_path):
    write_csv(pd.DataFrame({"name": ["=A1", "@x", "-2+3", "-0.5", "ok"]}), tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().split() == [
        "name",
        "'=A1",
        "'@x",
        "'-2+3",
        "-0.5",
        "ok",
    ]
    assert read_csv(tmp_path / "out.csv", ("name",)).name.tolist()[:3] == ["=A1", "@x", "-2+3"]


HEADINGS = [
    "time",
    "event",
    "censored",
    "count",
    "entry",
    "lower",
    "upper",
    "removed",
    "failures",
    "total_time",
    "stopped",
    "time_1",
    "time_2",
    "unit",
    "start",
    "end",
    "part_age",
    "",
    "x",
]
CELLS = st.sampled_from(
    [
        "0",
        "1",
        "2",
        "7.5",
        "1,5",
        "1.234",
        "",
        "-1",
        "1e999",
        "nan",
        "time",
        "failed",
        '"',
        "٣",
        "²",
    ]
) | st.text(max_size=3)
TABLES = st.builds(
    lambda mark, headings, rows: "\n".join(
        mark.join(row[: len(headings)]) for row in [headings, *rows]
    ).encode(),
    st.sampled_from(",;\t"),
    st.lists(st.sampled_from(HEADINGS), min_size=1, max_size=4)
    | st.sampled_from(
        [["time", "event"], ["failures", "total_time", "stopped"], ["unit", "start", "end", "time"]]
    ),
    st.lists(st.lists(CELLS, min_size=3, max_size=4), max_size=4),
)


@settings(max_examples=600, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(content=TABLES | st.binary(max_size=60) | st.binary(max_size=20).map(CLEAN.encode().__add__))
def test_any_file_gives_data_or_a_clear_error(content, save):
    try:
        outcome = f"data.csv: {read(save(content)).layout}"
    except InputError as error:
        outcome = str(error)
    assert "data.csv: " in outcome
    assert "\n" not in outcome
