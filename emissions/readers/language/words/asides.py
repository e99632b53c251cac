"""Words for numbers that are not the specimen's samples."""

from emissions.readers.language.vocabulary import Word, words

SPELLINGS = {
    Word.LOD: words("""lod lods mdl mdls dl idl detectionlimit detectionlimits limitofdetection limitsofdetection
        nachweisgrenze nwg ld limitededetection limitededeteccion 偵測極限 偵測下限 最低檢出 最低检出 最低偵測 最小検出
        minimumdetectable lowestdetectable sensitivity 靈敏度 灵敏度 感度 檢測極限 檢出限 檢出極限 检出限 检测限
        検出限界 検出下限"""),
    Word.LOQ: words("""loq loqs lloq mql pql rl mrl lor lq reportinglimit reportinglimits limitofquantification
        limitofquantitation quantitationlimit quantificationlimit limitofreporting bestimmungsgrenze
        limitedequantification 定量極限 定量限 定量下限 定量限界 測定下限 测定下限 報告極限 報告下限"""),
    Word.LIMIT: words("limit limits limite grenze 極限"),
    Word.PASS_MARK: words("""limitvalue limitvalues targetvalue targetvalues sollwert zielwert 目標值 目标值 目標値
        criterion criteria requirement requirements specification spec threshold guideline allowed allowable permitted
        permissible acceptance regulatory passmark passlimit labellimit schemelimit standardvalue standardlimit lci nik
        crel grenzwert grenzwerte anforderung richtwert valeurlimite valorlimite valorelimite grenswaarde gransvarde
        rajaarvo 기준 seuil exigence 基準 基准 限值 限値 限量 標準值 标准值 標準値 標準要求 标准要求 技术要求 規範值
        規格值 規格値 規定值 管制值 管制標準 容許值 指針値 上限 要求 評定標準 判定標準 判定标准 法規值 法規標準"""),
    Word.BLANK: words("""blank blanks blk fb mb tb bkg bkgd background emptychamber chamberempty zeroair supplyair
        inletair blindwert blindprobe leerwert leerkammer hintergrund blanc blanco blanko bianco branco 空白 背景 本底
        nullmessung substratecontrol substrateonly baresubstrate uncoatedsubstrate uncoatedglass 基材のみ 僅基材 仅基材
        空艙 空舱 空箱 零氣 ブランク バックグラウンド バックグランド 空チャンバー 空試験"""),
    Word.STANDARD: words("""standard standards std qc qa qaqc ccv icv lcs lcsd crm cal calib calibration calibrant spike
        spiked control checksample checkstandard surrogate istd kalibrierung kalibrierstandard etalon 標準 标准 標準品
        標樣 标样 查核 品管 质控 添加 加标 檢量線 検量線 校準 校准 對照 对照"""),
    Word.MEAN: words("""mean means average averages avg ave max maximum median total totals sum mittelwert mittel
        moyenne media promedio summe 平均 均值 最大 最高 中位數 中央値 合計 合计 總計 总计 總和 总和 總量 总量"""),
    Word.SPREAD: words("""minimum sd stdev stddev standarddeviation standarderror deviation rsd cv rpd variance
        uncertainty error tolerance difference diff range ratio count slope intercept r2 coveragefactor confidence
        precision accuracy recovery decay margin percent percentage standardabweichung messunsicherheit incertitude 最小
        最低 標準差 标准差 標準偏差 标准偏差 偏差 變異係數 変動係数 变异系数 不確定度 不确定度 不確かさ 差異 差异 誤差
        误差 相關係數 相关系数 相関係数 決定係數 決定係数 斜率 截距 回收率 回収率 包含因子 涵蓋因子 擴充係數 包含係数
        信賴水準 衰減率"""),
    Word.ROOM: words("""referenceroom refroom modelroom standardroom roomconcentration roomconc predicted modelled
        modeled classroom office referenzraum modellraum piecedereference 參考房間 参考房间 標準房間 标准房间 參考空間
        模型室 モデルルーム 気中濃度増分 預測 预测 予測"""),
    Word.REPORTED: words("reported reportedresult 報告值 报告值 報告値"),
    Word.FINAL: words("final steadystate steady deciding endwert endergebnis 最終 最终 判定值 判定値 穩態 稳态 定常"),
    Word.NET: words("""net blankcorrected blanksubtracted backgroundcorrected backgroundsubtracted blankcorrection
        blanksubtraction correctedforblank correctedforbackground correctedforchamberblank correctedforthechamberblank
        correctedfortheblank minusblank lessblank 淨 净 扣除空白 空白扣除 扣空白 已扣空白 扣除背景 背景扣除 扣除本底
        空白校正 空白修正 ブランク補正 ブランク差引"""),
    Word.APPARATUS: words("""area peakarea height response responsefactor rf rrf rt rettime retention retentiontime ri
        volume vol flow flowrate pump pumptime pumpduration samplingduration samplingrate pressure baro mass amount
        weight absorbance abs ion mz match voltage battery signal rssi velocity speed extract eluate injection moisture
        molecularweight molarmass mw wavelength volumen probenvolumen luftvolumen volumenstrom druck debit 面積 面积
        峰面積 峰面积 波峰 ピーク 滯留時間 保留时间 保留時間 保持時間 體積 体积 体積 流量 流率 流速 採氣量 采气量 採樣量
        采样量 捕集量 採取量 吸引量 泵 ポンプ 壓力 压力 圧力 氣壓 气压 気圧 質量 质量 重量 吸光度 風速 风速 電池 电池
        電壓 含水率 分子量 萃取液 抽出液"""),
    Word.CHANNEL: words("""co2 eco2 co no2 nox so2 o3 pm pm1 pm10 pm25 pm4 tsp dust particle particles particulate aqi
        iaq carbondioxide carbonmonoxide dewpoint noise lux light illuminance radon 二氧化碳 一氧化碳 二酸化炭素 粉塵
        粉尘 懸浮微粒 細懸浮微粒 颗粒物 露點 露点 噪音 照度"""),
    Word.PAPERWORK: words("""operator analyst technician chemist tester reviewer approver signatory signature signed
        initials approved reviewed checked verified prepared authorised authorized testedby sampledby analysedby
        analyzedby manager director client customer applicant manufacturer supplier factory plant site 工場 工廠 工厂
        company address tel telephone phone fax email contact page pages version revision rev ver exported edition form
        project order job grade class method instrument instruments equipment device sensor detector firmware software
        file accreditation certificate quantity pieces table figure annex appendix section prufer bearbeiter
        auftraggeber kunde hersteller unterschrift seite methode verfahren auftrag tabelle operateur analyste
        responsable technicien cliente committente peticionario metodo tableau 人員 人员 分析員 分析员 檢驗員 检验员
        检测员 分析者 測定者 試験者 担当 操作者 操作員 者 記入 員 员 采样人 採樣人 記錄人 记录人 检测人 检验人 测试人
        試驗者 採樣者 採取者 記録者 人 記錄者 審核 审核 核准 批准 承認 覆核 複核 复核 校核 確認者 主檢 主检 编制 製表
        簽名 签名 簽章 簽署 签字 署名 主管 負責人 责任人 責任者 委託 委托 依頼 客戶 客户 申請 申请 廠商 厂家 製造商 公司
        会社 地址 住所 電話 电话 傳真 传真 聯絡 联系 頁 页 ページ 版次 版本 案號 案件 等級 等级 方法 依據 依据 儀器 仪器
        設備 设备 装置 機器 數量 数量 表 認證 认证"""),
}  # fmt: skip
