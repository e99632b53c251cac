"""The words that laboratories use in headings and cells, written as `fold` leaves them."""

import re
import unicodedata

_NOISE = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """Without case, width, spaces or punctuation."""
    return _NOISE.sub("", unicodedata.normalize("NFKC", text).casefold())


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


TIME = _words("""time t times elapsed elapsedtime samplingtime sampletime testtime age duration hours hour
    minutes seconds days day zeit temps 時間 时间 採樣時間 采样时间 取樣時間 經過時間 经过时间 経過時間 測定時間
    試驗時間 測試時間 採取時間 時數 小時 天數 経過日数 時刻""")
DATE = _words("""date datetime timestamp dateandtime samplingdate sampledat 日期 日期時間 日期时间 日時 採樣日期
    日付 測定日時""")
COMPOUND = _words("""compound compounds analyte substance component chemical parameter species compoundname cas
    casno casnumber 化合物 化合物名 化合物名稱 物質 物質名 物质 成分 分析物 項目 项目 檢測項目 測定項目""")
VALUE = _words("""value result concentration conc c emissionfactor emissionrate ef ser rate 數值 数值 数値 值 値 結果
    结果 濃度 浓度 測定値 測值 量測值 逸散速率 逸散率 逸散因子 放散速度 释放速率""")
UNIT = _words("unit units 單位 单位 単位")
QUALIFIER = _words("qualifier flag 符號 符号 註記")
DETECTION_LIMIT = _words("""lod mdl dl detectionlimit limitofdetection 偵測極限 方法偵測極限 检出限 検出限界 検出下限
    loq reportinglimit limitofquantification 定量極限 定量限 定量下限""")
SPECIMEN = _words("sample specimen sampleid specimenid chamber 樣品 樣品編號 試體 試料")
OVER_RANGE = _words("ol over overload overrange saturated 超出範圍 過載 超量程")
TIME_UNIT_WORDS = {"経過日数": "d", "天數": "d", "時數": "h"}
ASIDE = _words("""ignore no number id index row n sample sampleid sampleno samplenumber replicate rep note notes
    comment comments remark remarks operator analyst temp temperature rh humidity relativehumidity flow pressure
    備註 备注 備考 編號 编号 序號 序号 番号 項次 樣品 樣品編號 溫度 温度 濕度 湿度 相對濕度
    specimen specimenid chamber 試體 試料 volume airvolume samplevolume flowrate 體積 採樣體積 流量""")
SUMMARY = _words("""mean average avg max maximum min minimum total totals sum sd stdev median count 平均 平均值 平均値
    最大值 最大値 最小值 最小値 合計 合计 總計 標準差 blank background 空白 ブランク""")
REPORTED = _words("reported reportedresult 報告值")
START = _words("start starttime started teststart 開始 開始時間 开始时间 開始日時 試驗開始")
NOT_DETECTED = _words("""nd bdl bql lod loq mdl dl notdetected nondetect 未檢出 未检出 未検出 不検出 検出せず 未測得
    低於偵測極限 低於定量極限 定量下限未満 検出下限未満 検出限界未満""")
NOT_ANALYSED = _words("""na nm null none notanalysed notanalyzed notmeasured 未進行分析 未进行分析 未分析 未測定 未檢測
    未採樣""")

COMPOUND_NAMES = {
    "HCHO": _words("hcho formaldehyde formaldehyd methanal ch2o h2co 甲醛 ホルムアルデヒド"),
    "TVOC": _words("""tvoc tvocs totalvoc totalvocs totalvolatileorganiccompounds 總揮發性有機化合物 總揮發性有機物
        總揮發性有機物質 总挥发性有机化合物 総揮発性有機化合物"""),
    "benzene": _words("benzene c6h6 苯 ベンゼン"),
    "toluene": _words("toluene tol methylbenzene c7h8 甲苯 トルエン"),
    "ethylbenzene": _words("ethylbenzene eb 乙苯 乙基苯 エチルベンゼン"),
    "m,p-xylene": _words("""mpxylene mpxylenes pmxylene mandpxylene mpx 間對二甲苯 间对二甲苯 對間二甲苯 mp二甲苯
        mpキシレン"""),
    "m-xylene": _words("mxylene metaxylene 間二甲苯 间二甲苯 m二甲苯 mキシレン"),
    "p-xylene": _words("pxylene paraxylene 對二甲苯 对二甲苯 p二甲苯 pキシレン"),
    "o-xylene": _words("oxylene orthoxylene ox 鄰二甲苯 邻二甲苯 o二甲苯 oキシレン"),
    "xylenes": _words("xylenes xylene totalxylenes xylenestotal 二甲苯 總二甲苯 キシレン"),
    "styrene": _words("styrene 苯乙烯 スチレン"),
    "carbon tetrachloride": _words("carbontetrachloride tetrachloromethane ccl4 四氯化碳 四塩化炭素"),
    "chloroform": _words("chloroform trichloromethane chcl3 三氯甲烷 氯仿 クロロホルム"),
    "dichloromethane": _words("dichloromethane methylenechloride dcm ch2cl2 二氯甲烷 ジクロロメタン"),
    "1,2-dichlorobenzene": _words("""12dichlorobenzene odichlorobenzene odcb 12dcb 12二氯苯 鄰二氯苯 邻二氯苯
        oジクロロベンゼン"""),
    "1,4-dichlorobenzene": _words("""14dichlorobenzene pdichlorobenzene pdcb 14dcb 14二氯苯 對二氯苯 对二氯苯
        パラジクロロベンゼン pジクロロベンゼン"""),
    "trichloroethylene": _words("trichloroethylene trichloroethene tce 三氯乙烯 トリクロロエチレン"),
    "tetrachloroethylene": _words("""tetrachloroethylene tetrachloroethene perchloroethylene pce 四氯乙烯
        テトラクロロエチレン"""),
    "acetaldehyde": _words("acetaldehyde ch3cho 乙醛 アセトアルデヒド"),
    "tetradecane": _words("tetradecane ntetradecane 十四烷 テトラデカン"),
    "nonanal": _words("nonanal 壬醛 ノナナール"),
}  # fmt: skip

ALL_WORDS = frozenset().union(
    TIME, DATE, COMPOUND, VALUE, UNIT, DETECTION_LIMIT, ASIDE, NOT_DETECTED, NOT_ANALYSED, *COMPOUND_NAMES.values()
)
