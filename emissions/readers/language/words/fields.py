"""Names of rows and columns, and what stands in a cell in place of a number."""

import re

from emissions.readers.language.vocabulary import Word, words

SPELLINGS = {
    Word.TIME: words("""time times elapsed elapsedtime age duration timepoint timepoints zeit temps tiempo tempo tijd
        tid aika czas 시간 時期 dauer prufdauer messzeitpunkt zeitpunkt duree echeance 時間 时间 時數 时数 時長 时长
        天數 天数 日数 時刻 时刻 時點 时点 時点 歷時 历时 材齢 齡期 經時 経時"""),
    Word.DATE: words("""date dates datetime timestamp sampledat datum fecha uhrzeit clock 日期 日時 日付 年月日 採取日
        測定日"""),
    Word.COMPOUND: words("""compound compounds analyte analytes substance substances component components chemical
        chemicals parameter parameters species cas casrn item items pollutant pollutants determinand constituent
        substanz stoff verbindung analyt compose composes parametre compuesto parametro parametri composto composti
        sostanza stof amne yhdiste 항목 化合物 物質 物质 成分 成份 組分 组分 分析物 項目 项目 測項 污染物 待測物 目標物
        目标物"""),
    Word.VALUE: words("""value values result results concentration concentrations conc concn reading readings
        emissionfactor emissionfactors emissionrate emissionrates ef ser sera rate rates flux areaspecific
        specificemissionrate ergebnis ergebnisse messwert messwerte wert konzentration emissionsrate flachenspezifische
        kammerkonzentration prufkammerkonzentration resultat resultats valeur resultado concentracion facteurdemission
        resultados risultato risultati valore valor concentrazione concentracao concentratie koncentration stezenie tasa
        taxa taux resultaat 농도 결과 방출량 數值 数值 数値 值 値 結果 结果 濃度 浓度 測值 测值 速率 逸散率 逸散量
        逸散因子 逸散係數 排放因子 放散速度 放散量 释放率 释放量 釋放率 釋放量 释放因子 散发率 讀值 讀數 读数"""),
    Word.UNIT: words("""unit units uom einheit einheiten unite unites unidad unidade unita eenheid enhet enhed yksikko
        jednostka 단위 單位 单位 単位"""),
    Word.FLAG: words("""qualifier qualifiers qual flag flags prefix sign 符號 符号 記号 記號 註記 旗標 标记 標記 フラグ
        不等号"""),
    Word.TUBE: words("""number num nr nummer numero id ids index idx seq serial code ref row record tube tubes cartridge
        cartridges sorbent vial position barcode rohrchen 編號 编号 序號 序号 番号 項次 项次 代號 代号 代碼 管號 管号 管
        號 号 筆數 次序 カートリッジ"""),
    Word.SPECIMEN: words("""sample samples specimen specimens chamber type kind probe prufling prufkorper echantillon
        muestra campione amostra monster prov nayte probka 시료 樣品 样品 樣本 样本 試體 試樣 试样 试件 試件 試片 試料
        検体 檢體 試験体 試験片 サンプル 類型 类型 類別 类别 種類 种类 種別 区分 艙 舱 チャンバー"""),
    Word.PRODUCT: words("""product products material materials samplename specimenname article artikel produkt produit
        producto model lot batch charge 批號 批号 批次 ロット 型號 型号 型番 型式 產品 产品 製品 商品 品名 材料 建材
        樣品名稱 样品名称 試體名稱 試料名 試験体名"""),
    Word.TRAIT: words("""colour color thickness width length size dimensions density coverage applicationrate spreadrate
        dicke 顏色 颜色 規格 规格 厚度 厚さ 尺寸 寸法 密度 塗佈量 塗布量 涂布量 variant 色號 色号 花色"""),
    Word.REPLICATE: words("""rep reps replicate replicates dup dupl duplicate duplicates triplicate repeat repeated
        parallel run trial first second third 1st 2nd 3rd wiederholung doppelbestimmung 重複 重复 重覆 二重複 複測 复测
        平行 平行樣 平行样 第一次 第二次 第三次 回目 繰り返し 繰返し 二重測定"""),
    Word.REMARK: words("""note notes comment comments remark remarks observation observations status description info
        bemerkung bemerkungen anmerkung hinweis remarque remarques commentaire observaciones nota notas opmerking
        anmarkning uwagi 비고 備註 备注 備考 備注 附註 註 注 注記 說明 说明 狀態 状态 摘要 コメント"""),
    Word.JUDGEMENT: words("""judgement judgment verdict evaluation assessment conclusion compliance conformity decision
        passfail outcome overall bewertung beurteilung evaluacion esito giudizio avaliacao oordeel 판정 判定 評定 评定
        評價 评价 評価 結論 结论 合否 是否合格 是否符合"""),
    Word.IGNORE: words("ignore"),
}  # fmt: skip

RATE_WORD = re.compile("rate|ta[sx]a|taux|factor|facteur|flux|spe[cz]if|^ef$|^sera?$|速率|速度|率|因子|係數")
CONCENTRATION_WORD = re.compile("[ck]on[cz]|stez|농도|濃度|浓度")
NUMBER_WORDS = words("""no number num nr nummer numero id index serial code 編號 编号 序號 序号 番号 項次 项次 代號 管號
    管号 號 号""")
UNDER_LOQ = words("""bql bloq blq loq lloq ql rl pql nq trace traces tr belowloq belowrl notquantified notquantifiable
    belowquantitationlimit belowquantificationlimit belowreportinglimit bg lq 低於定量極限 低于定量限 定量極限 定量限
    定量下限 定量下限値 定量下限未満 定量下限値未満 定量下限以下 定量限界未満 微量 痕量""")
NOT_DETECTED = UNDER_LOQ | words("""nd bdl lod mdl dl ld nn nwg notdetected nondetect nondetected nondetectable
    notdetectable nonedetected undetected belowlod belowmdl belowdl belowdetectionlimit nichtnachweisbar
    nichtnachgewiesen nondetecte nodetectado nonrilevato 未檢出 未检出 未検出 不検出 不檢出 検出せず 検出されず 未測得
    未測出 低於偵測極限 低於方法偵測極限 低于检出限 偵測極限 检出限 検出下限 検出限界 検出下限未満 検出下限値未満
    検出限界未満 検出限界以下 検出下限以下""")
NOT_ANALYSED = words("""na nm nt ns null none notanalysed notanalyzed notmeasured nottested notsampled notapplicable
    nosample 未進行分析 未进行分析 未分析 未測定 未测定 未檢測 未检测 未測 未测 未採樣 未采样 未実施 不適用 不适用
    欠測""")
OVER_RANGE = words("ol or over overload overrange outofrange saturated sat 超出範圍 超出范围 過載 过载 超量程 飽和")
DETECTED = words("""j d det equal equals eq 等於 等于 detected est estimated b ok valid good quantified 檢出 检出 検出
    估計值 估计值 有效 正常""")
DITTO = frozenset(("〃", '"', "″", "同上", "ditto", "do."))
