"""Everyday words of a test report that change the meaning of no number."""

from emissions.readers.language.vocabulary import Word, words

_ENGLISH = """about above according accordance accredited active actual after air all also an analytical analyser
    analyzer and any apply applied applies are as at based basis be been before being below between both building by
    calc calculated calculation can carried cell certification changed check collected collection complete computed
    condition conditions confirmed cont continued contd data decreasing defined described detail details detected
    detection determination determined do does done during each emission emissions emitted emitting environmental eq
    equiv equivalent equivalents estimated every except exhaust expanded exposed exposure expressed falling field flat
    following for found from full gas given green gross has have healthy here identified in included including indicates
    individual indoor initial instead interim intermediate into is it its lab label laboratory laboratories level levels
    list listed local log logged logger low main may measure measured measurement measurements means monitor monitoring
    morning afternoon evening night overnight shift must name named names new next nextday sameday nominal observed
    obtained of on one organic otherwise out outlet over overview part peak per performed period phase planned please
    point points primary procedure quantified quantitative raw re recorded refer refers regular rel relative replaced
    report routine same sampled sampling schedule scheduled scheme see series set shall sheet shown since small specific
    stable stabilised stabilized stage state stated step submitted subtracted deducted summary odour odor slight pct
    opinions interpretations yet continue continuing extended authorised released figures aldehydes carbonyls carbonyl
    taken target test tested testing tests than that the their these this those throughout to travel trip under unless
    up upon used using validated via volatile was were when where which whole will with within yes there they we our
    denotes stands cut edge edges back backs face faces side sides sealed sealing tape taped foil aluminium aluminum
    glass plate stainless steel substrate coat coats brush unpacked prepared preparation delivered supplied provided
    purged cleaned clean maintained held kept logbook scope service services centre center institute ltd inc gmbh
    department technical quality assurance respect regard requested request thank you shipped packaging intact sealedbag
    rounded significant digits mark marked leaktest leakcheck leaktested standardmethod standardtestmethod
    standardconditions teststandard endofreport"""
_EUROPEAN = """als am an auf aus bei das dem den der des die ein eine fur im ist mit nach seit sind und vom von wurde
    wurden werden zu zum zur emissionen gemessen kammer luft messung probenahme prufbericht prufung prufkammer relative
    apres au avec chambre dans de du en essai est et la le les mesure mesuree par pour prelevement rapport sont sur
    ecoule del el los las con ensayo informe emision di della dei il prova rapporto emissione relativa da do ensaio
    relatorio emissao het van een proef na och av efter af og po emissie emisji"""
_CHINESE = """之 的 及 與 与 和 或 於 于 在 以 為 为 是 自 至 到 後 后 前 第 次 每 各 本 此 該 该 已 均 皆 共 計 计 內
    内 中 下 上 依 按 經 经 名 由 所 並 并 其 則 则 即 用 使用 採用 采用 進行 进行 執行 执行 参照 參照 根據 根据 按照
    依照 請 请 如 有 項 项 個 个 名稱 名称 測試 测试 試驗 试验 檢測 检测 檢驗 检验 測定 测定 量測 測量 测量 實測 实测
    實際 实际 實驗 实验 實驗室 实验室 採樣 采样 取樣 取样 採集 采集 經過 经过 累計 累计 累積 暴露 逸散 釋放 释放 散发
    排放 空氣 空气 氣體 气体 環境 环境 環控 環控箱 氣候 气候 箱 小型 艙體 艙室 出口 室內 室内 相對 相对 條件 条件 數據
    数据 資料 资料 紀錄 記錄 记录 報告 报告 原始 計算 计算 健康 綠建材 绿色 標章 游離 游离 揮發性 挥发性 有機 有机 個別
    单项 單項 續 续 接上頁 如下 以上 表示 代表 對 对 穩定 稳定 初始 初期 期間 期间 過程 过程 更換 更换 確認 确认 預定
    计划 點 点 當量 当量 扣除 檢出 检出 監測 监测 以下空白 以下余白 標準方法 标准方法 測試標準 試驗標準 檢測標準
    检测标准 执行标准 依據標準 标准状态 標準狀態 洩漏測試 匯總 汇总 彙整 總表 明細 序列 工作表 換算值 現場 现场 運送
    运输 旅運 全程序 样 樣 夜班 日班 夜間 夜间 上午 下午 隔日 次日 當日 当日 翌日 背面 側邊 侧边 側面 侧面 四邊 四边
    架空 航空 真空 正面 表面 邊緣 封邊 封边 密封 鋁箔 铝箔 膠帶 胶带 玻璃 不鏽鋼 不锈钢 底材 基材 裁切 製備 制备 提供
    外觀 外观 完好 包裝 包装 擴充 扩展 中心 單位名稱 機構 机构 規定 规定 規範 规范 指定 一 二 三 四 摘要 內政部
    建築研究所 繼續 继续 延長 延长 同時 同时 同一 定義 定义 相關 相关 維持 保持 控制 全程 高效 有效位數"""
_JAPANESE = """の は を に が と で も から まで より および 及び する した して です ます である による により 後 目
    試験 測定 捕集 採取 経過 放散 気中 空気 相対 条件 記録 報告書 成績書 計算 算出 実測 小形 有機 揮発性 対象 安定 続き
    済 済み 交換 データ シート サンプリング 問題なし 特になし 異常なし 検出 定量 トラベル フィールド チェック 操作 実施
    行った 行いました 示す 示します について として された されて いる います おり こと もの この その これ 準拠 準じ
    基づき 用い 裏面 端部 木口 シール アルミ テープ 拡張 センター 継続 印 本書 同時 同一 本"""

SPELLINGS = {
    Word.FILLER: words("".join((_ENGLISH, _EUROPEAN, _CHINESE, _JAPANESE))),
    Word.TECHNIQUE: words("""dnph hplc uplc uv vis dad gc ms msd fid pid td atd tds gcms tenax ta carbopack charcoal
        acetylacetone ahmt mbth impinger photometric spectrophotometry chromatography spectrometry derivative flec utc
        gmt 層析 色谱 質譜 质谱 液相 氣相 气相 分光光度 酚试剂 乙酰丙酮 乙醯丙酮 吸附 法"""),
    Word.SMALL_PRINT: words("""only solely exclusively relate relates reproduced reproduce reproduction copied copy
        permission consent approval written confidential advertising liability responsible objection objections retained
        nur ausschliesslich auszugsweise vervielfaltigt genehmigung uniquement seulement concernent solo soltanto apenas
        alleen uitsluitend endast kun vain wylacznie 僅 仅 只對 只对 負責 负责 複製 复制 摘錄 摘录 影印 复印 塗改 涂改
        同意 許可 许可 書面 书面 異議 疑義 疑义 疑問 疑问 申訴 异议 廣告 广告 訴訟 のみ 転載 承諾"""),
    Word.NUMERAL: words("""two three four five six seven eight nine ten twelve fifteen twenty thirty forty fifty sixty
        hundred thousand half quarter tenth hundredth thousandth fifth twentieth double triple weeks months tens
        hundreds tenths hundredths thousandths dozens milligrams micrograms 十 百 千 半 兩 两 毫克 微克"""),
}  # fmt: skip
