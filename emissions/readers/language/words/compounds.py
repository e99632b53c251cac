"""Names of the compounds that are known here, and what the name of any other chemical looks like."""

import re

from emissions.readers.language.vocabulary import words

NAMES = {
    "HCHO": words("""hcho formaldehyde formaldehyd formaldehido formaldeide formaldeido formaldehydi methanal formalin
        formol 蟻醛 蚁醛 福馬林 福尔马林 ホルマリン ch2o h2co 甲醛 ホルムアルデヒド 포름알데히드"""),
    "TVOC": words("""tvoc tvocs totalvoc totalvocs totalvolatileorganiccompounds 總揮發性有機化合物 總揮發性有機物
        總揮發性有機物質 总挥发性有机化合物 総揮発性有機化合物 总挥发性有机物 總voc 总voc 総voc covt covtotaux
        covtotales covtotali sumofvocs sumofvoc"""),
    "benzene": words("benzene benzol c6h6 苯 ベンゼン"),
    "toluene": words("toluene toluol phenylmethane 甲基苯 tol methylbenzene c7h8 甲苯 トルエン"),
    "ethylbenzene": words("ethylbenzene ethylbenzol phenylethane eb 乙苯 乙基苯 エチルベンゼン"),
    "m,p-xylene": words("""mpxylene mpxylenes pmxylene mandpxylene mpx 間對二甲苯 间对二甲苯 對間二甲苯 mp二甲苯
        mpキシレン mpxylol mxylenepxylene xylenemp xylenesmp 1314dimethylbenzene 1314dimethylbenzol
        間及對二甲苯"""),
    "m-xylene": words("""mxylene 13dimethylbenzene 13dimethylbenzol 13xylene metaxylene 間二甲苯 间二甲苯
        m二甲苯 mキシレン"""),
    "p-xylene": words("""pxylene 14dimethylbenzene 14dimethylbenzol 14xylene paraxylene 對二甲苯 对二甲苯
        p二甲苯 pキシレン"""),
    "o-xylene": words("""oxylene oxylol 12dimethylbenzene 12xylene xyleneo orthoxylene ox 鄰二甲苯 邻二甲苯 o二甲苯
        12dimethylbenzol oキシレン"""),
    "xylenes": words("""xylenes xylene totalxylenes xylenestotal dimethylbenzene dimethylbenzenes xylenetotal
        totalxylene xylol xylole 二甲苯 總二甲苯 キシレン"""),
    "styrene": words("styrene styrol vinylbenzene ethenylbenzene phenylethylene 乙烯基苯 苯乙烯 スチレン"),
    "carbon tetrachloride": words("""carbontetrachloride tetrachloromethane 四氯甲烷 テトラクロロメタン ccl4 四氯化碳
        四塩化炭素"""),
    "chloroform": words("""chloroform trichloromethane trichlormethan トリクロロメタン 哥羅芳 chcl3 三氯甲烷 氯仿
        クロロホルム"""),
    "dichloromethane": words("""dichloromethane methylenechloride methylenedichloride dichlormethan 塩化メチレン
        メチレンクロライド 亞甲基氯 亚甲基氯 dcm ch2cl2 二氯甲烷 ジクロロメタン"""),
    "1,2-dichlorobenzene": words("""12dichlorobenzene odichlorobenzene odcb 12dcb 12二氯苯 鄰二氯苯 邻二氯苯
        oジクロロベンゼン 12ジクロロベンゼン オルトジクロロベンゼン"""),
    "1,4-dichlorobenzene": words("""14dichlorobenzene pdichlorobenzene pdcb 14dcb 14二氯苯 對二氯苯 对二氯苯
        パラジクロロベンゼン 14ジクロロベンゼン pジクロロベンゼン"""),
    "trichloroethylene": words("trichloroethylene trichloroethene トリクレン tce 三氯乙烯 トリクロロエチレン"),
    "tetrachloroethylene": words("""tetrachloroethylene tetrachloroethene perchloroethylene perc 全氯乙烯 パークレン pce
        四氯乙烯 テトラクロロエチレン"""),
    "acetaldehyde": words("acetaldehyde acetaldehyd ch3cho 乙醛 アセトアルデヒド"),
    "tetradecane": words("tetradecane ntetradecane 十四烷 テトラデカン"),
    "nonanal": words("nonanal 壬醛 ノナナール"),
}  # fmt: skip

OTHERS = words("""voc vocs svoc svocs tsvoc vvoc vvocs tvvoc btx txib bht mek mibk nmp dmf thf mtbe pgme pgmea ipa tdi
    mdi dbp dehp bbp dinp didp dnop dmp dep dibp 4pch d3 d4 d5 d6 nh3 h2s ch4 nmhc thc ozone unknown unidentified
    unassigned other others carcinogens 未知 其他 その他 未同定 臭氧 オゾン""")
# The scheme's own compounds have many names. One that is not known here will still hold one of these.
OF_THE_LISTED_FAMILIES = re.compile("chlor|氯|塩化|クロ[ロル]|dimethyl-?benz|xyl[eo]|二甲基?苯|キシ[レロ]")
LATIN_CHEMICAL = re.compile(
    "meth(?:yl|an|ox|acr)|eth(?:yl|an|en|ox)|^ether|prop(?:yl|an|en|io)|but(?:yl|an|en|ox|yr|adi)|benz|phen|tolu|xyl|styr"
    "|(?:pent|hex|hept|oct|non|dec|cos)(?:an|en[aeo]|yl|ad)|naphth|chlor|bromo|fluoro|acet|acr(?:yl|ol)|aldeh|keton|glyc"
    "|silox|cyclo|terp(?:en|in)|pinen|caren|limonen|camph|cymen|fur(?:an|fur)|phthal|amines?$|amides?$|ammoni|cresol"
    "|lactam|pyr(?:id|rol)|cyan|sul(?:f|ph)|phosph|^acids?$|^formic|alcohol|^esters?$|alk[ae]n|aromat|aliphat|hydrocarb"
    "|vinyl|thiaz|[a-z]{2}(?:[dge]rol|itol|[ioy]nol|ymol)$"
    "|[a-z]{3}(?:enes?|anes?|anol|enol|neol|lool|thol|diol|enal|anone|enone|orone|oate|ylate)$"
)
HAN_CHEMICAL = re.compile(
    "[一二三四五六七八九十甲乙丙丁戊己庚辛壬癸基正異异鄰邻間间對对環环聯联叔仲氧硅矽溴氟氰硫磷醋蟻酢檸柠檬蒎蒈萜莰松油樟糠呋醯酰化"
    "烷烯炔醇醛酮酯苯酚醚胺酸萘氯氨烴烃喃腈]{0,20}[烷烯炔醇醛酮酯苯酚醚胺酸萘氯氨烴烃喃腈]"
)
KANA_CHEMICAL = re.compile(
    "[ァ-ヴー]{0,25}(?:アルデヒド|ベンゼン|[ノナコオゾ]ール|ルエン|[ネレテセ]ン|[キサタカナパ][サタカナ]ン|ノン|[セケ]トン|チル|フラン"
    "|テート|レート|エーテル|アミン|アンモニア)(?![ァ-ヴー])"
)
