"""The words that lists of labels use, in Chinese and English."""

import re
import unicodedata
from collections.abc import Mapping
from typing import TypeVar

from emissions.models import Category

T = TypeVar("T")
_BRACKETED = re.compile(r"[(\[【][^)\]】]*[)\]】]")
_ONE_SCRIPT = re.compile(r"[a-z0-9]+|[^a-z0-9]+")


def key_of(text: str) -> str:
    """Without case, width, spaces or punctuation."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("臺", "台").replace("啓", "啟")
    return "".join(filter(str.isalnum, plain))


def _by_word(words: Mapping[T, str]) -> dict[str, T]:
    return {key_of(word): meaning for meaning, listed in words.items() for word in listed.split(",")}


def meaning_of(text: str, words: Mapping[str, T]) -> T | None:
    """Of a whole cell, which may say the same in both languages."""
    if (key := key_of(text)) in words:
        return words[key]
    meanings = {words.get(part) for part in _ONE_SCRIPT.findall(key)}
    return meanings.pop() if len(meanings) == 1 else None


HEADINGS = _by_word(
    {
        "number": """核定編號, 标章编号, 核定编号, 標章編號, 證書編號, 證書字號, 證書號碼, 標章證書編號, 認可編號,
            綠建材標章編號, label number, label no, certificate number, certificate no, cert no, approval number,
            approval no, licence number, license number, registration number""",
        "name": """建材名稱, 建材名称, 產品名稱, 产品名称, 材料名稱, 品名, 中文名稱, 建材中文名稱, 產品中文名稱,
            product, product name, material, material name, building material, name_zh, name in Chinese,
            Chinese name""",
        "name_en": """英文名稱, 建材英文名稱, 產品英文名稱, name_en, name in English, English name,
            product name (English)""",
        "company": """公司名稱, 公司名称, 公司, 廠商, 廠商名稱, 申請廠商, 申請人, 申請公司, 標章持有者, company,
            company name, holder, holder name, label holder, certificate holder, applicant, licensee, company_zh""",
        "company_en": "公司英文名稱, 廠商英文名稱, company_en, company (English), company name (English)",
        "valid_from": """啟用日期, 启用日期, 生效日期, 生效日, 起始日期, 開始日期, 有效起日, 有效期限起, 起日,
            valid from, start date, effective date, effective from""",
        "valid_until": """截止日期, 截止日, 到期日, 到期日期, 有效期限, 有效期至, 有效迄日, 有效期限迄, 迄日,
            結束日期, valid until, valid to, valid through, end date, expiry, expiry date, expires, expires on,
            expiration date""",
        "label_class": "標章類別, 标章类别, 標章種類, 標章分類, 綠建材類別, label class, label type, label category",
        "category": "建材類別, 建材类别, 建材分類, 產品類別, 產品分類, 材料類別, product category, material category",
        "models": """型號, 型号, 產品型號, 产品型号, 建材型號, 規格型號, 型號規格, model, models, model name,
            model names, model number, model numbers, model no""",
        "status": "狀態, 状态, 標章狀態, 證書狀態, 有效狀態, 是否有效, status, label status, certificate status, state",
    }
)
# These count only where no column has a heading from above.
LOOSE_HEADINGS = _by_word(
    {
        "number": "編號, 證號, number, label, certificate",
        "name": "名稱, 產品, 建材, name",
        "company": "製造商, 製造廠商, manufacturer, maker",
        "valid_from": "核定日期, 發證日期, 核發日期, issued, issued on, issue date, date of issue, start, from",
        "valid_until": "end, until, to",
        "category": "類別, 分類, 種類, category, class, type",
    }
)


def heading_meaning(text: str, headings: Mapping[str, str]) -> str | None:
    """A note in brackets, as in 啟用日期(民國), is passed over."""
    return meaning_of(text, headings) or meaning_of(_BRACKETED.sub("", unicodedata.normalize("NFKC", text)), headings)


HEALTHY = "健康"
CLASSES = _by_word(
    {
        HEALTHY: """健康, 健康類, 健康綠建材, 健康綠建材標章, 低逸散健康綠建材, health, healthy,
            healthy green building material""",
        "再生": "再生, 再生類, 再生綠建材, 再生綠建材標章, recycled, recycling",
        "高性能": "高性能, 高性能類, 高性能綠建材, 高性能綠建材標章, high performance",
        "生態": "生態, 生態類, 生態綠建材, 生態綠建材標章, ecological, ecology",
    }
)
STATUSES = _by_word(
    {
        "valid": "有效, 有效中, 生效, 正常, 使用中, valid, active, current, in force, 尚未生效, not yet valid",
        "expired": "過期, 已過期, 逾期, 到期, 已到期, 屆期, 已屆期, expired, lapsed",
        "suspended": "暫停, 已暫停, 暫停使用, 停權, suspended",
        "revoked": """廢止, 已廢止, 撤銷, 已撤銷, 註銷, 已註銷, 作廢, 終止, 已終止, revoked, withdrawn, cancelled,
            canceled, terminated""",
    }
)
# 綜合建材類 (general) says nothing of what a product is, so it has no category here.
CATEGORIES = _by_word(
    {
        Category.FLOORING: "地板, 地板類, flooring, floor",
        Category.WALL: "牆壁, 牆壁類, wall, walls",
        Category.CEILING: "天花板, 天花板類, ceiling, ceilings",
        Category.SEALANT: "填縫劑, 填縫劑類, 填縫劑與油灰類, sealant, sealants",
        Category.PAINT: "塗料, 塗料類, paint, paints",
        Category.ADHESIVE: "接著劑, 接著劑類, 接著(合)劑, 接著(合)劑類, adhesive, adhesives",
        Category.DOOR_WINDOW: "門窗, 門窗類, door_window, door and window, doors and windows",
        Category.FURNITURE: "家具, 家具類, furniture, furniture and cabinets",
        Category.OTHER: "其他, 其他類, other",
    }
)
ENDING = re.compile(
    "廢止|废止|撤銷|撤销|註銷|注销|作廢|終止|暫停|暂停|停權|停用|停止使用|失效|無效|取消|撤回"
    r"|revo[kc]|suspen(?:ded|sion)(?! ceiling| grid| system)|withdraw|cancel|terminated"
    r"|invalid|not valid|inactive|\bvoid\b",
    re.IGNORECASE,
)
NOTHING = {"", "否", "無", "no", "n", "false", "none", "na", "0"}
_PLACEHOLDERS = {
    "", "無", "不詳", "未知", "待補", "同上", "同前", "同左", "同右", "附件", "如附件", "詳附件", "詳如附件",
    "詳見附件", "見附件", "如附表", "詳附表", "na", "none", "null", "nan", "unknown", "tbc", "tbd", "ditto", "same",
    "asabove", "sameasabove", "seeannex", "seeattached",
}  # fmt: skip


def unless_placeholder(name: str) -> str:
    """A dash or a 同上 (ditto) names nothing. As a company it would gather the labels of many."""
    return "" if key_of(name) in _PLACEHOLDERS else name


def other_class_in(title: str) -> bool:
    """Whether a title names a class, and 健康 is not among those that it names."""
    named = {name for word, name in CLASSES.items() if word in key_of(title)}
    return bool(named) and HEALTHY not in named
