"""Layouts in which a value could be given another column's unit, limit, name or time."""

import pytest
from django import forms

from emissions.forms.quality_control import BlankField
from emissions.measurements import TvocDefinition
from emissions.readers import ReadError
from tests.emissions.factories import analyse_text, make_commission, upload
from tests.factories import refusal_of


def judged(text, **conditions):
    result = analyse_text(text.replace(" / ", "\n"), **conditions)
    return [result.analytes[name].rate_text for name in ("HCHO", "TVOC")]


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("Time (h),HCHO,Unit,TVOC,Unit / 48,0.3,mg/m3,80,ug/m3", ["0.375", "0.1"]),
        ("Time (h),Unit,HCHO,Unit,TVOC / 48,mg/m3,0.3,ug/m3,80", ["0.375", "0.1"]),
        ("Time (h),HCHO,TVOC,Unit / 48,300,80,ug/m3", ["0.375", "0.1"]),
        ("Time (h),HCHO (mg/m3),LOD,TVOC (mg/m3),LOD / 48,ND,0.1,0.08,0.005", ["< 0.125", "0.1"]),
        ("Time (h),HCHO (mg/m3),Flag,TVOC (mg/m3),Flag / 48,0.3,,0.08,<", ["0.375", "< 0.1"]),
        ("Time (h),Compound,Value (ug/m3),LOD (mg/m3) / 48,HCHO,ND,0.1 / 48,TVOC,80,0.005", ["< 0.125", "0.1"]),
        ("Time (h),Compound,Value,Unit,LOD,LOQ / 48,HCHO,<LOQ,mg/m3,0.03,0.1", ["< 0.125", ""]),
        ("Time (h),HCHO (ug/m3) / LOD (mg/m3),0.1 / Blank,1 / 48,定量下限未満", ["< 0.125", ""]),
        ("Time (h),CAS No.,Compound,Value (ug/m3) / 48,50-00-0,Formaldehyde,300 / 48,-,TVOC,5000", ["0.375", "6.25"]),
        ("Time (h),CAS No.,Compound,Value (ug/m3) / 48,,TVOC,80", ["", "0.1"]),
        ("Time (h),TVOC (as toluene) (mg/m3),Volume (L) / 48,2,6", ["", "2.5"]),
        ("Compound,Unit,24 h,48 h / HCHO,mg/m3,0.5,0.3 / TVOC,ug/m3,90,80", ["0.375", "0.1"]),
        ("Time,Concentration (mg/m3), / (h),HCHO,TVOC / 48,0.3,0.08", ["0.375", "0.1"]),
        ("経過日数,HCHO (mg/m3) / 2,<0.01 mg/m3", ["< 0.0125", ""]),
        ("Time (d),Time (h),HCHO (mg/m3) / 2,48,0.3", ["0.375", ""]),
        ("單位：甲醛 mg/m3，TVOC μg/m3 / 時間(h),甲醛,TVOC / 48,0.3,80", ["0.375", "0.1"]),
        ("単位：ホルムアルデヒド(ppm)、TVOC(μg/m3) / Time (h),HCHO,TVOC / 48,0.3,80", ["0.461", "0.1"]),
        ("Elapsed time (h),Sampling time (min),HCHO (mg/m3) / 48,30,0.3", ["0.375", ""]),
    ],
)
def test_read_rightly(text, rates):
    assert judged(text) == rates


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Chamber blank TVOC: 5 µg/m3 / Time (h),HCHO,TVOC / 48,0.3,80", "bad_unit"),
        ("TVOC in µg/m3 / Time (h),HCHO,TVOC / 48,0.3,80", "bad_unit"),
        ("Time (h),HCHO (mg/m3),TVOC (mg/m3),Flag / 48,0.3,0.08,<", "unclear_column"),
        ("Time (h),HCHO (ug/m3) / 48,0.3 mg/m3", "not_a_number"),
        ("Time (h),HCHO (mg/m3),TVOC (mg/m3) / 24,0.05,0.1 / Day 2,OL,OL", "above_range"),
        ("Elapsed time (h),Sampling time (h),HCHO (mg/m3) / 48,30,0.3", "two_times"),
        ("Time (h),CAS No.,Compound,Value (ug/m3) / 48,108-88-3,HCHO,300", "two_names"),
        ("Compound,Unit,24 h,48 h / HCHO,mg/m3,0.5,high", "not_a_number"),
    ],
)
def test_refused_rather_than_guessed(text, code):
    with pytest.raises(ReadError) as raised:
        judged(text)
    assert raised.value.code == code


def test_a_btex_heading_outweighs_a_wider_declaration():
    assert judged("Time (h),TVOC (BTEX) (mg/m3)\n48,0.08") == ["", "0.1"]
    assert judged(
        "Time (h),TVOC (BTEX) (mg/m3)\n48,0.08", scheme="tw-graded", tvoc_definition=TvocDefinition.TAIWAN_12
    ) == ["", "≥ 0.1"]


def test_zeros_specimens_and_isomers_do_not_slip_through():
    head = "Time (h),HCHO (mg/m3),TVOC (mg/m3)\n"
    assert analyse_text(f"{head}40,0.06,0.14\n44,0.06,0.14\n48,0,0").verdict == "inconclusive"
    with pytest.raises(ReadError, match="several specimens"):
        analyse_text(f"Sample,{head}A,40,0.5,0.9\nA,44,0.45,0.8\nB,48,0.01,0.04")
    assert analyse_text(f"Sample,{head}T1,40,0.01,0.04\nT2,44,0.01,0.04\nT3,48,0.01,0.04").verdict == "pass"
    names = ["HCHO", "Benzene", "Toluene", "Ethylbenzene", "Xylene-1", "Xylene-2"]
    isomers = f"Time (h),{','.join(f'{name} (mg/m3)' for name in names)}\n48,0.01,0.004,0.004,0.004,0.09,0.09"
    assert analyse_text(isomers).verdict == "inconclusive"


def test_a_blank_is_read_as_it_is_typed():
    (blank,) = BlankField("", "").clean("TVOC < 10")
    assert (blank.compound, blank.ug_m3, blank.detected) == ("TVOC", 10, False)
    with pytest.raises(forms.ValidationError):
        BlankField("", "").clean("toluene 25 1")


@pytest.mark.django_db
def test_a_corrected_files_result_replaces_the_old_one_still_in_the_form():
    actor, commission = make_commission()
    table = "Time (h),HCHO (mg/m2h)\nReported,{}"
    old = upload(commission, actor, table.format(0.03).encode()).measurements.reported
    new = upload(commission, actor, table.format(0.3).encode(), reported=old)
    assert new.current_analysis.hcho_rate == 0.3
    assert refusal_of(upload, commission, actor, table.format(0.4).encode(), reported=old) == "two_results"
