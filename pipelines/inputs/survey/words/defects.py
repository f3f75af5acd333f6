"""Which defect a remark names. A denial counts only where it plainly governs the word, so a doubt is a defect."""

# ruff: noqa: E501

import re
from enum import StrEnum, auto
from functools import lru_cache

from .lengths import fold, is_placeholder
from .members import without_members
from .vocabulary import HOLE


class Defect(StrEnum):
    """A remark that names several is of the first."""

    CRACK = auto()
    WELD = auto()
    BOLTS = auto()
    DENT = auto()
    BOW = auto()
    HOLE = auto()
    BROKEN = auto()  # or missing
    NOT_MEASURED = auto()

    @property
    def in_gate_file(self) -> str:
        """Its kind under [[defects]]."""
        return "other" if self in (Defect.HOLE, Defect.BROKEN, Defect.NOT_MEASURED) else str(self)


# Words that name a defect by themselves.
_NAMED = {
    Defect.CRACK: r"裂[纹缝痕口开]|[开断撕拉崩焊龟微破止]裂|\b(?:\w*crack\w*|fractur\w+|torn|tears?|tearing|ruptur\w+|split|fissures?|(?:de)?laminat\w+|(?:linear|relevant|mt|pt) indications?)\b|发纹|磁痕|线[性状]显示|夹层|分层",
    Defect.WELD: r"[脱开漏虚]焊|(?<![已经])(?:补焊|重焊)(?![过处区])|\bre.?weld\b|未焊[透满]|未熔合|咬边|夹渣|气孔|焊瘤|\b(?:undercut\w*|porosity|slag inclusions?|(?:lack of|incomplete) (?:fusion|penetration))\b",
    Defect.DENT: r"凹[陷痕瘪]|[撞碰砸压][伤痕损坏瘪]|撞击|\b(?:dent(?:s|ed)?|indent\w+|goug\w+|impact(?:ed)? damage\w*|dish(?:ed|ing)|crush\w+|notch\w+|(?:log|debris|ice|barge|boat) (?:strike|impact)|struck by)\b",
    Defect.BOW: r"[弯扭屈翘鼓挠]曲|[撞压侧]弯|弯折|压[屈溃]|变形|失稳|[下上侧]挠|波浪|卷边|[外内][凸鼓凹]|(?:[板缘]\w{0,4}|^局部)鼓包|(?<![已经])[校矫]直|\bstraighten\b|歪斜|倾斜|错位|\b(?:crippl\w+|sweep|wav(?:y|iness)|rippl\w+|oil.cann\w+|sag\w*|out of (?:plumb|plane|square)|misalign\w+|rolled over|bent|bow(?:s|ed|ing)?|buckl\w+|twist\w*|distort\w+|deform\w+|warp\w+|kink\w*|bulg\w+|out.of.(?:straight|line)\w*)\b",
    Defect.HOLE: rf"{HOLE}|[小有个]洞|锈烂|敲穿|[敲锤][击打]?即[破穿]|透光|砂眼|(?:面板|焊缝|背水面)有?[渗漏射]水|\b(?:holes?|daylight|knife.edg\w+|(?:spray|leak|seep|weep|jett)\w* through)\b",
    Defect.BROKEN: r"[折剪拉锈已]断(?!面)|[缺豁]口|崩缺|[断脱]开|缺损|不合格|超标|(?:[需应须]要?|建议|立即|尽快|限期|^)(?:更换|补强|加固)(?!(?:侧|底|顶)?(?:止水|水封|橡[皮胶]|探头|仪器|电池))|刀[刃口]状|^(?:fail(?:ed)?|reject|replace)$|(?:支臂|撑|杆|梁|肋)缺失|挡板脱落|卡[死阻]|抱死|\b(?:(?:brac|rib|stiffen|strut|diagonal)\w* (?:is |are )?missing|missing (?:brac|rib|stiffen|strut|diagonal)\w*|seized|gate (?:is )?jam\w+|paper.thin|broken|plates? sheared|sheared off|pulled away|separated|severed|snapped|detached|corroded away)\b",
}
_ANY_NAMED = "|".join(_NAMED.values())
# Words that make a defect of a weld or a bolt in the same clause.
_BAD = (
    r"松[动脱弛]|[缺丢][失少陷]|[缺少]了?[\d一两二三四五六七八九十数多]|未拧紧|[欠漏超]拧|滑[丝牙移]|[崩胀撑]开|脱[落开]|损[坏伤]|破[损坏]|失效|不合格|不良|超标|[锈腐]蚀|锈[死损烂掉]|断"
    r"|\b(?:loose\w*|missing|lost|fail\w+|sheared|defect\w*|damag\w+|corro\w+|rust\w+|wast\w+|bad|poor|reject\w*|back(?:ed|ing) off|(?:not |un)tight\w*|stripped|flaw\w*|necked|popped|let go|parted|pulled|(?:under|over).?(?:tight|torqu)\w*|undersized?|gone)\b"
)
_JOINTS = {
    Defect.WELD: r"焊[缝接口脚]|\bweld(?:s|ed|ing)?\b",
    Defect.BOLTS: r"螺[栓母帽钉丝]|铆钉|^连接(?=松)|\b(?:bolt|nut|rivet|fastener)s?\b",
}
_COULD_NOT = (
    r"(?:无法|不能|未能|难以|不便|没法)(?:进行)?(?:[检施]?测|读|获|接近|靠近|到达|耦合|布)|测不[出到了准]|读不[出到]|无(?:回波|读数|信号)|不可达|未检?测量?\W+[一-鿿]{2}|^(?:淤泥|泥沙)(?:覆盖|掩埋)$|(?:严重|积水|淹没|遮挡|覆盖|掩埋|淤[泥积]|水下|不平)(?:部[分位])?\W*未检?测"
    r"|\b(?:(?:could|can) ?n[o']t|unable to|impossible to|not possible to|not able to|failed to)(?: be)? (?:measur|read|gaug|reach|access|get|obtain|test|inspect|tak)\w*"
    r"|\b(?:in|un|not )(?:accessible|measurable|readable|reachable|obtainable)\b|\bno (?:access|echo|back.?wall|signal|reading|coupling)"
    r"|\btoo \w+(?: \w+)? (?:to|for)(?: an?)? (?:measur|read|gaug|test|ut)|\bnot measured(?: ?[-(:,]| due| because| as\b| owing)|(?:water|submerged|rough|corro\w+|pitt\w+)\W+not measured\b"
)

# What only looks like a defect: of the paint or a seal, a hole that was made, a stress, or the name of a test.
_SOFT = r"涂层|漆膜|油?漆|锈[层皮]|防腐层|止水(?:橡皮|带)?|水封|橡[皮胶]|混凝土|砼"
_SOFT_IN_ENGLISH = r"paint(?:work)?|coatings?|primer|topcoat|seals?|rubber|concrete"
_SOFT_STATE = (
    r"有|出现|存在|局部|大面积|部分|多处|已|严重|轻微|老化|起皮|[剥脱]落|鼓[泡包]|粉化|破损|表面|[、及和]"
)
_LOOKALIKES = re.compile(
    rf"(?:{_SOFT})(?:{_SOFT_STATE}|{_ANY_NAMED})+"
    rf"|\b(?:{_SOFT_IN_ENGLISH})(?:[ :]+(?:is|are|has|shows|badly|slightly|locally|and|\w+ed|\w+ing|cracks?|torn|split|broken)\b)+"
    rf"|\b(?:crack\w*|torn|split|broken|(?:pin ?)?holes?|delaminat\w+|sag\w*)(?: (?:in|of|the|and|\w+ed|\w+ing))* (?:{_SOFT_IN_ENGLISH})\b"
    r"|\b(?:drain(?:age)?|weep|bolt|rivet|access|man|hand|lightening|lifting|vent|pin|cope|rat|inspection|drilled) holes?\b(?<!pin hole)(?<!pin holes)"
    r"|(?:排水|漏水|螺栓|减重|人|通)孔洞?|通气孔|弯曲(?:[应正]应?力|段)|变形[缝计]"
    r"|\bfracture.critical|\bbent.plate (?=rib|girder|section|channel)|\bbroken (?:branch|limb|tree|log|ice)\w*|\b(?:leak|spray|seep)\w* through (?:the )?(?:\w+ )?seals?"
    r"|\b(?:laminar|laminated|delaminating) (?:rust|scale|corrosion)|锈层?分层|分层(?:锈蚀|检测|布)"
    r"|变形在?(?:允许|规范)|^(?:legend|key|(?:acceptance |rejection )?criteria|图例|(?:判定|评定|报废)(?:标准|依据)) ?:.*|[^,;。:]*处?[填记]为?\"[^,;。]*"
    # What was looked for, or is to be.
    rf"|\b(?:(?:inspect|check|examin|test|monitor|look|watch)\w*(?: \w+ly| by \w+(?: \w+)?)? for)(?:[ ,]*(?:{_ANY_NAMED}|{_BAD}|and|or|signs of|any|(?:fasten|bolt|weld)\w*)\b)+"
    r"|对[^,;。]*[、等][^,;。]*进行了?检[测查]|[锈腐]蚀是?指[^;。]*|\bno (?:\w+ ){1,3}(?:shows?|showed|has|had) (?:any )?\w+"
    r"|检[测查](?:的?主要)?(?:内容|项目)(?:主要)?(?:包括|有|为|是|:)[^,;。]*"
    rf"|(?:{_ANY_NAMED})(?:[、及和与](?:{_ANY_NAMED}))* ?(?:检[测查验]|探伤|普查|测量|(?:inspection|survey|test|check|detection)s?\b)(?:记录|报告|表|成果| record| report| sheet)*\W*$"
    rf"|(?:{_ANY_NAMED})的?[风危]险|\brisk of \w+|接近(?:{HOLE})"
    rf"|(?:防止?|避免|以免|\bto (?:prevent|avoid) )(?:发生|出现|further )?(?:{_ANY_NAMED})|[避离]开焊缝|[如若]果?(?:发现|出现|有)[^,;。]*|^cs ?\d ?=.*"
)
_BESIDE_A_JOINT = re.compile(
    r"(?:焊缝|螺栓)(?:附近|[旁处边两周][侧围边]?|孔)|(?:靠?近|距)(?:焊缝|螺栓)|\b(?:near|at|by|beside|around|along|next to|from) (?:the )?(?:\w+ )?(?:weld|bolt|rivet)s?\b"
    r"|(?:轻微|轻度|少量|表面|局部轻微)[锈腐]蚀|[锈腐]蚀(?:轻微|较轻|量|深度)|\b(?:slight|light|minor|superficial|surface)(?:ly)? (?:surface )?(?:corro|rust)\w+|\bcorrosion (?:depth|loss)|[断截]面"
)

_NO = r"未(?:曾)?(?:见|发现|出现|发生|产生|检出|有)?|没有?(?:发现)?|不存在|无|\b(?:no|not|never|without|(?<!not )free (?:of|from)|neither)\b"
_BETWEEN = (
    r"明显的?|可见的?|肉眼|任何|异常|其他|宏观|表面|焊缝|螺栓|局部|有|[、/或及和与]"
    r"|\b(?:visible|visibly|significant|obvious|apparent|noticeable|notable|any|signs?|evidence|indications?|of|or|nor|and|weld|bolts?|surface|fatigue|other|through|permanent)\b"
)
_DENIABLE = rf"{_ANY_NAMED}|{_BAD}"
_DENIED = re.compile(
    # "no cracks, dents or bows", and then a denial without commas
    rf"\bno (?:(?:{_BETWEEN}|{_DENIABLE})[ ,]*)+? n?or (?:(?:{_BETWEEN}) )*(?:{_DENIABLE})"
    rf"|\bfree (?:of|from) (?:(?:{_DENIABLE}), )+(?:(?:{_DENIABLE}) )?(?:and|or) (?:{_DENIABLE})"
    rf"|(?:{_NO}) ?(?:(?:{_BETWEEN}) ?)*(?:{_DENIABLE})(?:(?: ?(?:[、/或及和与]|\bn?or\b|\band\b)(?: ?(?:{_BETWEEN}))* ?)?(?:{_DENIABLE})(?! ?长?约?\d))*"
    rf"|(?:{_DENIABLE})(?:[、/或及和](?:{_DENIABLE}))*(?:情况|现象)?[ :=(?-]*(?:均?(?:无|否|没有|未见|未发现)|none|nil|no|0|(?:were |was |are )?(?:not (?:found|seen|observed|detected|present|visible)|absent)|free)"
    r"(?: (?:found|seen|observed|detected))?\)?(?=\s*(?:$|[,;。]|\.(?!\d)))"
)
# After a denial, these say that there is one all the same.
_TAKEN_BACK = re.compile(
    r"[ ,]*(?:\w+ed |found |seen )?(?:except|apart from|other than|growth|propagation|extension)|的?(?:继续|进一步)?[扩发]展"
)
_EXCEPT = re.compile(r"(?<![清拆铲去排])除(?!锈)[^,;。]+外,?[^,;。]*$")  # and so does this, before it
_SOUND = re.compile(
    r"0+(?:\.0+)? ?(?:%|mm|[处个条])?|无|否|没有|未见|未发现|无异常|未见异常|[○〇☐□]|合格|良好|完好|正常|no?|none(?: \w+)?|nil|false|ok|good|sound|pass(?:ed)?|sat(?:isfactory)?|acc(?:ept(?:ed|able)?)?"
)
_FAILED = re.compile(
    r"返修|异常|损坏|不良|[较很]?差|不合格|不符合|不正常|serious|needs repair|un(?:sat(?:isfactory)?|acceptable)|not ok|poor|bad|defective|damaged|rej(?:ect(?:ed)?)?|fail(?:ed)?"
)
_ORDINARY = re.compile(
    rf"{_SOFT}|{_SOFT_STATE}|[锈腐]蚀|[浮生]锈|锈[斑迹]|轻度|中度|一般|较[轻重]|均匀|少量|[良完]好|正常|合格|基本|状况|未测|[上中下左右前后内外]|[部侧端]"
    rf"|\b(?:{_SOFT_IN_ENGLISH}|(?:corro|rust|peel|flak|blister|chalk|stain)\w*|light|slight|minor|moderate|surface|general|uniform"
    r"|good|fair|ok|sound|intact|tight|pass|condition|typ(?:ical)?|in|is|and|some)\b"
)
_OF_DAMAGE = re.compile(
    r"锈|蚀|坑|缺陷|损|外观|病害|问题|厚度范围|thickness range"
    r"|\b(?:corro|rust|pit|defect|damage|flaw|find|observ|visual|loss|wast)"
)
_JUDGEMENT = re.compile(
    r"[锈腐]蚀(?:程度)?(?:等级|级别|程度)|评[定价级分]|结[论果]|判定|安全(?:类别|等级|状[况态])|^等级$|^级别$"
    r"|\b(?:corrosion (?:grade|class|level)|rating|result|verdict|evaluation|assessment|disposition|status)\b"
)
_BAD_GRADE = re.compile(
    r"(?:grade |class )?(?:[cd]|iii|iv|[三四][类级]|ri)(?![a-z\d/.-])|不安全|不满足|报废|(?:unsafe|critical)\b"
)
_MAY_MATTER = re.compile(f"{_DENIABLE}|{_COULD_NOT}")


@lru_cache(maxsize=65536)
def defects_in(text: str) -> tuple[Defect, ...]:
    plain = _without_empty_boxes(fold(text))
    if not _MAY_MATTER.search(plain) or is_legend(text):
        return ()
    # "未焊透" starts as a denial does, and is a defect.
    meant = _LOOKALIKES.sub(",", plain)

    def unless_taken_back(denial: re.Match[str]) -> str:
        has_an_exception = _TAKEN_BACK.match(meant, denial.end()) or _EXCEPT.search(meant, 0, denial.start())
        return denial[0] if has_an_exception else ","

    standing = _DENIED.sub(unless_taken_back, meant)
    named = {defect for defect, words in _NAMED.items() if re.search(words, standing)}
    named |= {defect for defect, joint in _JOINTS.items() if _is_bad(joint, standing)}
    if re.search(_COULD_NOT, meant):
        named.add(Defect.NOT_MEASURED)
    return tuple(defect for defect in Defect if defect in named)


def _without_empty_boxes(plain: str) -> str:
    """Of "□完好 ☑锈蚀 □裂纹", only what is ticked. Each box may follow its word instead."""
    plain = re.sub(r"\([x√✓✔]\)", "☑", re.sub(r"\( ?\)", "□", plain))
    plain = re.sub("[□☐][√✓✔]|[√✓✔][□☐]", "☑", plain)
    label = r"[^□☐☑☒■√✓✔,;:。]+"
    if re.search(r"(?:^|: ?)[□☐☑☒■]", plain):
        return re.sub(rf"[□☐]{label}", ",", plain)
    return re.sub(rf"{label}[□☐]", ",", plain) if re.search("[□☐☑☒■]$", plain) else plain


def ticked_in(text: str) -> str:
    """A list of boxes as the words that are ticked. Any other text stays as it is."""
    plain = _without_empty_boxes(fold(text))
    return text if plain == fold(text) else plain.replace(",", " ")


def is_legend(text: str) -> bool:
    """Whether it explains three or more grades, as in "1 = good; 2 = fair; 3 = holes"."""
    return len(re.findall(r"(?:^|[:;,] ?)(?:[a-e1-5] ?=|[a-e](?:级| ?[-:]))", fold(text))) >= 3


def is_ordinary(text: str) -> bool:
    """Whether every word of a remark is known to be of rust, paint, a place or a sound state."""
    rest = _DENIED.sub(" ", _LOOKALIKES.sub(" ", _without_empty_boxes(fold(text))))
    return denies(text) or not re.search(r"[^\W\d]", _ORDINARY.sub(" ", without_members(rest)))


def _is_bad(joint: str, standing: str) -> bool:
    sentences = re.split(r"[;。]|\.(?!\d)|,(?! ?(?:其中|有|共)?\d)", _BESIDE_A_JOINT.sub(" ", standing))
    return any(re.search(joint, sentence) and re.search(_BAD, sentence) for sentence in sentences)


@lru_cache(maxsize=1024)
def is_joint(header: str) -> bool:
    """Whether a header is over the state of welds or bolts, and not over a reading beside one."""
    return any(re.search(joint, fold(header)) for joint in _JOINTS.values()) and not re.search(
        _BAD, fold(header)
    )


@lru_cache(maxsize=4096)
def asks_if_sound(question: str) -> bool:
    """As 焊缝是否完好 and "Bolts OK?" do, of the steel."""
    words = r"完好|合格|正常|良好|顺直|齐全|紧固|\b(?:ok|sound|intact|tight|acceptable|straight|free (?:of|from)|\w+.free)\b"
    plain = fold(question)
    return bool(re.search(words, plain)) and not re.search(rf"{_SOFT}|{_SOFT_IN_ENGLISH}", plain)


def denied_soundness(header: str, text: str) -> tuple[Defect, ...]:
    """The defect that a "no" means after such a question."""
    if not (asks_if_sound(header) and re.fullmatch("否|不|no?|[x×✗]", fold(text))):
        return ()
    return defects_of_failed(header)


@lru_cache(maxsize=4096)
def tells_of_damage(text: str) -> bool:
    return bool(_OF_DAMAGE.search(fold(text)))


@lru_cache(maxsize=4096)
def asks_for_a_judgement(header: str) -> bool:
    """As 评定等级 and "MT result" do, of the steel."""
    plain = fold(header)
    return bool(_JUDGEMENT.search(plain)) and not re.search(rf"{_SOFT}|{_SOFT_IN_ENGLISH}", plain)


def unsafe_grade(header: str, text: str) -> tuple[Defect, ...]:
    """A bad grade, such as corrosion of grade C or D, which makes a gate unsafe by SL 101."""
    return (Defect.BROKEN,) if asks_for_a_judgement(header) and _BAD_GRADE.match(fold(text)) else ()


def failed_in_line(text: str) -> tuple[Defect, ...]:
    """Of an item and its answer in one cell, as in "Welds: unsatisfactory" or 锈蚀等级：D级."""
    item, colon, answer = fold(text).partition(":")
    if not colon or is_legend(text):
        return ()
    answer = _without_empty_boxes(answer.strip()).strip(" ,.。☑☒■")
    if is_failed(answer) and is_joint(item):
        return defects_of_failed(item)
    return unsafe_grade(item, answer)


def is_failed(answer: str) -> bool:
    """Whether a checklist's answer says that its item did not pass."""
    return bool(_FAILED.fullmatch(fold(answer)))


def defects_of_failed(item: str) -> tuple[Defect, ...]:
    """The defect of a checklist's item that did not pass. Paint and seals have none."""
    plain = fold(item)
    if re.search(rf"{_SOFT}|{_SOFT_IN_ENGLISH}", plain):
        return ()
    joints = (defect for defect, joint in _JOINTS.items() if re.search(joint, plain))
    return (next(joints, Defect.BROKEN),)


def denies(text: str) -> bool:
    """Whether a cell under a header such as 裂纹 says that there is none."""
    plain = fold(text)
    is_denial = bool(_DENIED.search(plain)) and not defects_in(text)
    return is_placeholder(text) or bool(_SOUND.fullmatch(plain)) or is_denial
