"""Words for how a run was made, and for what someone says of it."""

from emissions.readers.language.vocabulary import Word, words

SPELLINGS = {
    Word.START: words("""start started starting begin began beginning commenced loaded loadedat loadingtime loadingdate
        timeofloading dateofloading placed inserted specimenin samplein t0 timezero beginn prufbeginn startzeit beladen
        debut inicio 開始 开始 起始 入艙 入舱 進艙 进舱 置入 放入 入箱 設置 投入"""),
    Word.END: words("""end ended ending finish finished completed completion stop unloaded ende prufende fin fine einde
        結束 结束 終了 終止 终止 終點 终点 終点 完成 完了 出艙 出舱"""),
    Word.OTHER_DATE: words("""analysis analysed analyzed injected acquired acquisition received receipt arrival issue
        issued printed reportdate dateofreport production produced manufacture manufactured expiry expires due until
        analysedatum eingang 分析 收件 收樣 收样 接收 送樣 送样 受付 受領 發行 発行 签发 簽發 報告日 报告日 列印 打印
        作成 製造 生產 生产 有效期 有効期限"""),
    Word.TEMPERATURE: words("""temp temperature temperatures temperatur temperatura temperatuur lampotila 온도
        lufttemperatur pruftemperatur 溫度 温度 氣溫 気温 艙溫 舱温 溫濕度 温湿度"""),
    Word.HUMIDITY: words("""rh humidity hum humid relhum feuchte luftfeuchte luftfeuchtigkeit humidite humedad umidita
        umidade humidade luchtvochtigheid luftfuktighet kosteus wilgotnosc 습도 濕度 湿度 溼度"""),
    Word.LOADING: words("""loading loadingfactor loadingratio loadingrate loadfactor productloading materialloading
        beladung raumbeladung beladungsfaktor tauxdecharge facteurdecharge 負荷 负荷 負荷率 负荷率 負荷係數 負荷因子
        負載 负载 負載率 负载率 負載因子 承載率 承载率 裝載率 装载率 裝載度"""),
    Word.AIR_CHANGE: words("""airchange airchanges airchangerate airexchange airexchangerate ach aer acr ventilation
        ventilationrate luftwechsel luftwechselrate luftwechselzahl renouvellement 換氣 换气 換気 換氣率 换气率 換氣次數
        换气次数 換気回数 空氣交換率 空气交换率 空气置换率 通風率"""),
    Word.SPECIFIC_FLOW: words("""areaspecificairflow areaspecificairflowrate areaspecificflow areaspecificflowrate
        areaspecificventilationrate specificairflow specificairflowrate 單位面積換氣量 単位面積当たりの換気量
        面积比流量"""),
    Word.SPECIMEN_AREA: words("""specimenarea samplearea exposedarea emittingarea surfacearea exposedsurface
        emittingsurface 試體面積 樣品面積 样品面积 试样面积 试件面积 試片面積 試料面積 暴露面積 暴露面积 逸散面積 表面積
        表面积 放散面積"""),
    Word.CHAMBER_VOLUME: words("""chambervolume chambersize volumeofchamber kammervolumen prufkammervolumen
        chambercapacity 艙體積 舱体积 艙容積 舱容积 箱體積 箱容積 艙體容積 艙體體積 容積 容积 チャンバー容積
        チャンバー容量"""),
    Word.CHAMBER_FLOW: words("""chamberflow chamberairflow chamberflowrate supplyflow supplyairflow inletflow
        inletairflow zuluft zuluftstrom 換氣量 换气量 換気量 進氣流量 进气流量 供氣流量"""),
    Word.ELSEWHERE: words("""ambient outdoor outside roomtemp roomtemperature labtemp labtemperature
        laboratorytemperature labrh labhumidity roomrh roomhumidity storage stored conditioning conditioned
        preconditioning preconditioned cured curing dried drying oven columntemp columntemperature desorption trap
        transport converted conversion normalised normalized 室溫 室温 室外 大氣 大气 實驗室溫度 实验室温度 保存 保管
        儲存 储存 養護 养护 養生 前處理 预处理 平衡处理 調濕 乾燥 干燥 烘箱 管柱 脫附 換算 换算"""),
    Word.REPORT_NUMBER: words("""reportno reportnumber reportnr reportid berichtnr berichtsnummer 報告編號 报告编号
        報告號碼 報告書番号 報告番号"""),
    Word.FACTOR: words("""factor factors multiply multiplied multiplier multiplying divide divided dilution diluted
        dilute dil df scaled scaling doubled halved tenfold hundredfold twotimes threetimes fivetimes tentimes
        hundredtimes thousandtimes thousandfold twice thousands faktor korrekturfaktor verdunnung verdunnungsfaktor
        verdunnt multiplizieren facteur 係數 系数 係数 因子 倍 乘 乗 除以 稀釋 稀释 希釈 掛け"""),
    Word.TROUBLE: words("""invalid void voided rejected discarded discard excluded exclude superseded withdrawn
        cancelled obsolete unreliable suspect lost leak leaked leaking leakage breakthrough backup backsection backtube
        rear saturated saturation overrange overloaded overload abovecalibration aboverange outofrange offscale
        underestimate underestimated understated lowerbound atleast toolow biasedlow readlow readslow uncorrected
        notcorrected notapplied malfunction fault faulty broken interrupted aborted outage opened removed wrong
        incorrect mistake swapped simulated extrapolated interpolated forecast projected donotuse ungultig durchbruch
        invalide 無效 无效 無効 作廢 作废 廢棄 破棄 棄却 剔除 除外 洩漏 泄漏 漏氣 漏气 漏れ 穿透 破出 破過 後段 后段
        後管 后管 飽和 饱和 超出檢量線 超出範圍 超出范围 超量程 低估 偏低 過小 未校正 未修正 未補正 故障 異常 异常 中斷
        中断 停電 停电 開艙 开舱 取出 移除 誤植 錯誤 错误 誤記 模擬值 模拟值 外插 外推 推估 推定 參考值 参考值
        参考値"""),
    Word.EXAMPLE: words("""example examples template dummy placeholder illustration demo beispiel vorlage exemple 範例
        范例 示例 範本 模板 記入例 見本 雛形"""),
    Word.PASS: words("""pass passed passes ok okay good normal valid complies comply compliant conforms conform
        conforming meets met satisfactory acceptable accepted bestanden erfullt eingehalten entspricht conforme cumple
        voldoet godkand 적합 合格 符合 通過 通过 適合 达标 達標 正常 良好 有效 有効 良"""),
    Word.FAIL: words("""fail failed fails ng noncompliant nonconforming nonconform nonconforme unsatisfactory exceeds
        exceeded exceedance overlimit overthelimit abovelimit abovethelimit notpass notpassed notcomply notcompliant
        notconform notmeet notmet nichtbestanden nichterfullt nichteingehalten uberschritten 不合格 不符合 不符 未符合
        不通過 不通过 未通過 未通过 不適合 不达标 未达标 超標 超标 基準超過"""),
    Word.NOT: words("no not without never kein keine sans pas 無 无 未 不 沒有 没有 なし 無し ない"),
    Word.POINTER: words("last rows column columns line entry bottom 最後 最后 末 列 欄 栏 行 筆"),
}  # fmt: skip
