"""What has no sure role, and could bear on the verdict, is asked about. Nothing else is."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from emissions.readers import ReadError
from tests.emissions.readers.reading import HEAD, PASSING, judged, questions, rates, read
from tests.emissions.readers.test_reading import workbook

FAILING = "24,0.35,0.9 / 48,0.3,0.8"
ACROSS = "Compound,Unit,24 h,48 h"
made_up = st.from_regex(r"[QZ][aeiou][qxz][aeiou][qxz]{2}[aeiou]", fullmatch=True)


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        (f"{HEAD},Tube / 24,0.35,0.9,S-1 / 48,0.3,0.8,S-2 / 72,0.2,0.7,中點確認", "odd_row", "A4:D4"),
        (f"{HEAD},Remarks / 24,0.35,0.9, / 48,0.3,0.8, / 72,0.001,0.004,lab air", "odd_row", "A4:D4"),
        (f"{HEAD},Mark / 24,0.04,0.1, / 48,0.03,0.08,▲", "odd_row", "A3:D3"),
        ("Time (h),HCHO (mg/m3),,TVOC (mg/m3) / 48,0.05,以上,0.09", "above_range", "B2"),
        (f"{PASSING} / End,0.3,0.9", "not_a_time", "A4:C4"),
        (f"{HEAD} / {FAILING} / 喷涂除醛剂后继续测试 / 72,0.04,0.07", "second_block", "A4:C5"),
        (f"Colour,{HEAD} / Walnut,48,0.071,0.12 / Maple,72,0.054,0.1", "several_specimens", "A1:A3"),
        (f"厚度(mm),{HEAD} / 18,48,0.078,0.11 / 9,72,0.052,0.08", "several_specimens", "A1:A3"),
        (f"{HEAD} / 24,0.09,0.1 / 48,0.08,0.1 / 24,0.07,0.1 / 48,0.06,0.1 / 72,0.05,0.1", "unlike_duplicates", "A6:C6"),
        (f"{ACROSS},Close (two days) / HCHO,mg/m3,0.05,0.04,0.3", "unknown_column", "E1:E2"),
        ("Time (h),HCHO (µg/m3 in hundreds) / 48,2.2", "unknown_column", "B1:B2"),
        (f"{HEAD},Message / 24,0.05,0.1,HCHO cell pegged / 48,0.05,0.1,HCHO cell pegged", "odd_row", "A3:D3"),
        ("項目,單位,48小時,經回收率修正後出具 / 甲醛,mg/m2/h,0.0046,0.0053", "unknown_figure", "D1:D2"),
        (
            "FL-200 / Time (h),HCHO (mg/m3) / 48,0.03 / WP-75 / Time (h),TVOC (mg/m3) / 48,0.08",
            "several_specimens",
            "A5:B6",
        ),
        ("Time (h),Compound,Unit,Result,The far tube / 48,HCHO,µg/m3,57,92", "unknown_column", "E1:E2"),
        (f"{HEAD},Volume corrected / 48,0.03,0.08,0.3", "unknown_column", "D1:D2"),
        ("Time (h),Compound,Result (mg/m3),Code / 48,HCHO,0.03, / 48,TVOC,0.14,X", "odd_row", "A3:D3"),
        (f"{HEAD},Chlorkohlenstoff (mg/m3) / 48,0.03,0.08,0.3", "unknown_name", "D1:D2"),
        ("Time (h),Compound,Result,Minimum,Unit / 48,TVOC,ND,0.25,mg/m3", "unclear_limit", "D1:D2"),
        ("Time (h),Analyte,Result (µg/m3),Backup section / 48,HCHO,48,39 / 48,TVOC,80,4", "unknown_column", "D1:D3"),
        ("Tuote,Time (h),Analyte,Result (µg/m3) / Lauta,48,HCHO,4 / Laatta,48,TVOC,80", "several_specimens", "A1:A3"),
        (f"Empty chamber background run / Chamber,3 /  / {PASSING}", "alarming_note", "A1"),
        ("Time (h),log10 HCHO (µg/m3) / 48,2.15", "unknown_column", "B1:B2"),
        (f"Maximum permitted concentrations / {PASSING}", "unclear_block", "A2:C4"),
        (f"Specimen loaded at 20 h. / {PASSING}", "unclear_note", "A1"),
        (f"{HEAD},Event / 30,0.002,0.005,specimen loaded / 48,0.046,0.12,", "odd_row", "A2:D2"),
        (f"Chamber 4 verification (no specimen loaded) / {PASSING}", "unclear_note", "A1"),
        (f"Development targets (not yet tested) / {PASSING}", "unclear_note", "A1"),
        (f"{HEAD},Dimethylbenzoli (mg/m3) / 48,0.03,0.08,0.07", "unknown_name", "D1:D2"),
        (f"{HEAD},備考 / 24,0.04,0.1, / 48,0.03,0.08,この行はmg/m²·h", "bad_unit", "A3:D3"),
        (f"{HEAD},Remarks / 24,0.04,0.1, / 48,0.03,0.08,row in ?g/m3", "odd_row", "A3:D3"),
        (f"Run,Uncoated glass (substrate control) / {PASSING}", "unclear_block", "A2:C4"),
        ("Time (h),HCHO (10 µg/m3) / 48,7.8", "unknown_column", "B1:B2"),
        ("濃度 mg/m3（需再乘以十）,24 h,48 h / 甲醛,0.01,0.009", "alarming_heading", "A1:A2"),
        (f"{HEAD},Dilution / 24,0.04,0.1,1 / 48,0.03,0.08,10", "factor_column", "D1:D3"),
        (f"{ACROSS},Mean / HCHO,mg/m3,0.04,0.03,0.035 / HCHO blank,mg/m3,0.4,0.3,", "unlikely_blank", "A3:E3"),
        ("Time (h),Compound,Result (mg/m3),Mean / 48,HCHO,0.03,0.3", "high_summary", "D1:D2"),
        (f"{ACROSS} / HCHO,mg/m3,0.04,0.03 / Nochmals,mg/m3,0.4,0.3", "unknown_name", "A3:D3"),
        (f"{ACROSS} / TVOC,mg/m3,0.1,0.1 / Vinylbenzen (styrene),mg/m3,0.2,0.2", "unknown_name", "A3:D3"),
        (f"{HEAD} / 24,0.04,0.1 / ,µg/m3,µg/m3 / 48,30,80", "units_change", "A3:C3"),
        (f"{HEAD} / 24,0.04,0.1 / 48,0.03*,0.08", "marked_value", "B3"),
        (f"{HEAD} / 48,ND,0.08 / Limit,0.1,0.01", "unclear_limit", "A3:C3"),
        (f"Date,{HEAD} / 2026-03-02 09:00,24,0.04,0.1 / 2026-03-02 15:00,48,0.03,0.08", "two_times", "A1:A3"),
        (f"Start,2026-03-02 09:00 / End,2026-03-03 09:00 / {PASSING}", "dates_disagree", "B2"),
        (
            "Time (h),HCHO (ng),Volume (L),HCHO (µg/m3) / 24,840,10,84 / 36,800,10,80 / 48,780,10,58",
            "stale_result",
            "B4",
        ),
        (
            "Product,Pine / Time (h),HCHO (mg/m3) / 48,0.03 / Product,Tile / Time (h),TVOC (mg/m3) / 48,0.08",
            "several_specimens",
            "B4",
        ),
    ],
)
def test_a_table_is_asked_about(text, code, place):
    assert (code, place) in [(one.code, str(one.place)) for one in questions(text)]


@pytest.mark.parametrize(
    "note",
    [
        "Dilution factor 20 has not been applied.",
        "Values must be multiplied by ten.",
        "註：甲醛欄為萃取液稀釋十倍後之讀值，尚未乘回。",
        "Korrekturwert,2.5",
        "(a) measured in the empty chamber",
        "Item,Setting,Measured / Temperature (°C),25,25.1 / Relative humidity (%),50,25",
        "n.d. = nicht durchgeführt",
        "ND: not determined",
        "Chamber blank TVOC (µg/m3),45",
        "† milligrams per cubic metre",
        "添加回収率(%),52,58",
        "X: detector pegged; the true figure is higher.",
        "Vessel,100 L / Exposed face,0.01 m2",
        "The hours count from the start of the purge. The specimen went in at hour 24.",
        "說明：S3 採樣時管路脫落，抽到的是室內空氣。",
        "儀器最低可測值,0.005,0.25",
        "Chamber capacity,1 m3 / Face left uncovered,25 cm x 40 cm",
        "Concentrations in hundreds",
        "All results in ppm",
        "The 48 h row is the empty chamber",
        "Only one part in twenty of the TVOC passed the splitter.",
        "The panel had already spent twenty-six days in the chamber.",
        "Prüfstück versehentlich in verschweißter Folie eingebracht; Prüfung ist zu wiederholen.",
        "Recovery,46 %",
        "Suhteellinen arvo,18 %",
        "Retest of formaldehyde at 48 h: 0.3 mg/m3",
        "Conclusion: Fail",
        "Air change,1.5,/h",
        "Chamber volume,1 m³ / Zuluft,25 l/min",
        "試片尺寸,15 cm × 15 cm（單面） / 艙體容積,225 L",
        "Temperature 19 °C; 50 % RH",
        "HCHO emission rate,0.3,mg/m2/h",
    ],
)
def test_a_footnote_that_could_matter_never_leaves_a_pass(note):
    text = f"{PASSING} /  / {note}"
    assert questions(text) or judged(text).verdict == "inconclusive"


@pytest.mark.parametrize(
    "note",
    [
        "Analyst,A.B.,Date,2026-03-05",
        "Page 1 of 2",
        "Rev. 2",
        "Tel: 02-0000-0000",
        "The results relate only to the item tested.",
        "本報告未經同意不得摘錄複製，塗改無效。",
        "N.D. = not detected",
        "Expanded uncertainty 15 % (k = 2)",
        "Dilution factor,1",
        "Limits: HCHO < 0.08 mg/m2h; TVOC < 0.19 mg/m2h",
        "試驗條件：溫度25±1℃，相對濕度50%，換氣率0.5 ACH，負荷率0.4 m²/m³。",
        "Specimens were stored at 4 °C",
        "No breakthrough",
    ],
)
def test_an_everyday_footnote_is_no_reason_to_ask(note):
    text = f"{PASSING} /  / {note}"
    assert (questions(text), judged(text).verdict, rates(text)) == ((), "pass", [0.0375, 0.1])


@pytest.mark.parametrize(
    "text",
    [
        "Time (h),24,48 / Tube,101,102 / HCHO (mg/m3),0.04,0.03 / TVOC (µg/m3),100,80 / Temp (°C),25,25",
        "Compound,HCHO,TVOC / Time (h),48,48 / Result,30,80 / Unit,µg/m3,µg/m3",
        "Compound,Time (h), / ,24,48 / HCHO (mg/m3),0.04,0.03 / TVOC (mg/m3),0.1,0.08",
        "濃度 (mg/m3),1日後,2日後 / 甲醛,0.04,0.03 / TVOC,0.1,0.08",
        "Formaldehyde / Time (h),Conc. (mg/m3) / 48,0.03 /  / TVOC / Time (h),Conc. (mg/m3) / 48,0.08",
        "Time (h),HCHO (mg/m3),,Time (h),TVOC (mg/m3) / 24,0.04,,24,0.1 / 48,0.03,,48,0.08",
        f"{HEAD},,Details, / 24,0.04,0.1,,Client,Fictional Boards / 48,0.03,0.08,,Loading,0.4",
        "Time (h),HCHO (mg/m3),Duplicate,TVOC (mg/m3),Duplicate / 48,0.02,0.03,0.08,0.07",
        f"{PASSING} /  / Summary / Compound,48 h (mg/m3) / HCHO,0.03 / TVOC,0.08",
        f"{HEAD},Remarks / 2,0.1,0.2,Pumpe getauscht / 24,0.04,0.1, / 48,0.03,0.08,",
        "Sample name,Compound,Time (h),Value (mg/m3) / Vinyl plank,HCHO,48,0.03 / Vinyl plank,TVOC,48,0.08",
        "Sampling time,48 h /  / Compound,Result,Unit / HCHO,0.03,mg/m3 / TVOC,0.08,mg/m3",
        f"{ACROSS},72 h / HCHO,mg/m3,0.04,0.02,0.02 / TVOC,mg/m3,0.1,0.08,0.07 / HCHO repeat,mg/m3,,0.03,",
        f"{HEAD},Limonene (mg/m3),壬烷 (mg/m3) / 48,0.03,0.08,0.5,0.5",
    ],
)
def test_an_ordinary_layout_reads_with_no_question(text):
    assert (questions(text), rates(text)) == ((), [0.0375, 0.1])


@given(made_up)
def test_a_word_that_no_list_holds_never_gives_a_pass(word):
    for text in (
        f"{HEAD},Tube / 24,0.35,0.9,T1 / 48,0.3,0.8,T2 / 72,0.01,0.02,{word}",
        f"{HEAD} / {FAILING} /  / {word} / {HEAD} / 72,0.01,0.02",
        f"{HEAD},{word} (mg/m3) / 48,0.03,0.08,0.3",
        f"{HEAD},{word} / 48,0.03,0.08,0.3",
        f"{ACROSS},72 h {word} / HCHO,mg/m3,0.35,0.3,0.01 / TVOC,mg/m3,0.9,0.8,0.02",
        f"{PASSING} /  / {word},10",
    ):
        assert questions(text), text


def test_a_flag_in_words_and_a_definition_in_words_are_understood():
    flagged = read("Time (h),項目,關係,數值 (mg/m3) / 48,TVOC,小於,0.2 / 48,甲醛,等於,0.027").measurements
    assert [one.samples[0].detected for one in flagged.series] == [False, True]
    defined = read(f"{PASSING} / TVOC covers benzene; toluene and the xylenes only.").measurements
    assert defined.stated.tvoc_definition == "btex"


def test_all_questions_come_at_once():
    text = f"{HEAD},Zweitwert / 24,high,0.1,0.3 / 48,0.03,>1,0.2 / late,0.1,0.1,"
    assert {str(one.place) for one in questions(text)} == {"D1:D4", "B2", "C3", "A4:D4"}


def test_a_note_bars_a_pass_and_leaves_a_failure_standing():
    note = "The formaldehyde cartridges travelled unchilled overnight."
    assert [judged(f"{run} / {note}").verdict for run in (PASSING, f"{HEAD} / 36,.3,.8 / 42,.3,.8 / 48,.3,.8")] == [
        "inconclusive",
        "fail",
    ]


def test_a_hidden_sheet_above_the_run_is_asked_about_and_a_chosen_one_is_read():
    rows = [HEAD.split(","), [48, 0.3, 0.8]]
    content = workbook(Shown=[HEAD.split(","), [48, 0.03, 0.08]], Kept=rows, hidden=["Kept"])
    assert [(one.code, str(one.place)) for one in questions(content)] == [("hidden_sheet", "Kept!")]
    assert rates(content, sheet="Kept") == [0.375, 1.0]


def test_what_the_file_states_is_kept_with_its_cell():
    stated = read(
        f"Report no.,R-7 / Start,115/03/16 09:00 / 溫度(℃),25.2 / Loading: 0.4 m²/m³ / {PASSING}"
    ).measurements.stated
    assert [(one.name, one.value, one.place) for one in stated.conditions] == [
        ("temperature_c", 25.2, "B3"),
        ("loading_m2_m3", 0.4, "A4"),
    ]
    assert (stated.started, stated.report_number) == ("2026-03-16T09:00", "R-7")


def test_a_note_that_the_clock_is_on_greenwich_time_needs_the_starts_zone():
    text = "Logger clock,GMT / Date,HCHO (mg/m3) / 2026-03-12 01:00,0.07"
    assert [one.option for one in questions(text, start="2026-03-10 09:00")] == ["start"]
    assert read(text, start="2026-03-10 09:00+08:00").measurements.series[0].samples[0].time_h == 48


@pytest.mark.parametrize(("typed", "asked"), [("2026-10-05 08:00", ["starts_disagree"]), ("2026-10-05 20:10", [])])
def test_a_typed_start_is_held_against_the_files(typed, asked):
    text = "Specimen loaded,2026-10-05 20:00 / Date,HCHO (mg/m3) / 2026-10-06 20:00,0.05 / 2026-10-07 20:00,0.04"
    assert [one.code for one in questions(text, start=typed)] == asked


def test_target_values_are_not_results():
    with pytest.raises(ReadError):
        read("Analyte,Time (h),Target value (mg/m2/h),Measured (mg/m2/h) / HCHO,48,0.05, / TVOC,48,0.15,")


def test_std_after_a_number_is_german_for_hours():
    text = "Stoff,Einheit,nach 24 Std.,nach 48 Std. / HCHO,mg/m3,0.05,0.04 / TVOC,mg/m3,0.1,0.08"
    assert rates(text) == pytest.approx([0.05, 0.1])


def test_columns_lined_up_with_spaces_read_only_if_every_row_is_full():
    head = "Time (h)    HCHO (mg/m3)    TVOC (mg/m3) / --------    ------------    ------------"
    assert judged(f"{head} / 24          0.04            0.1 / 48          0.03            0.08").verdict == "pass"
    with pytest.raises(ReadError, match="No table"):
        read(f"{head} / 24          0.04            0.1 / 48                          0.03")
