"""The words of Chinese and English inspection sheets, as patterns on folded text."""

# ruff: noqa: E501

import re

from .roles import Role, Statistic

DESIGN = (
    r"设计|原始|初始|原板?厚|公称|名义|标称|图纸|理论|基准|参考|^[tδd] ?0\b"
    r"|\b(?:design(?:ed)?|plans?(?= thick)|nominal|nom|original|orig|initial|as.built|drawing|specified|t ?nom"
    r"|ref(?:erence)?)\b"
)
DEPTH = (
    r"[锈腐]?蚀深度?|[锈腐]蚀(?:量|值|厚度|损失)|减薄|损失|损耗|削弱|深度|^[锈腐]蚀$"
    r"|\b(?:depths?|loss(?:es)?|wastage|thinning|diminution|reduction)\b|^corrosion$"
)
# The steel alone, whatever lay on it.
NET = (
    r"蚀余|[剩残]余|[锈腐]蚀后|(?:除锈|打磨|清理|去漆|除漆|去除涂层)后|去锈|净厚|(?:[母基钢]材|金属|基体)厚度"
    r"|(?:不含|不包[括含]|(?<![应需须未])已?扣除|已去除)(?:涂层|油?漆[膜层]?)"
    r"|\b(?:remaining|residual|net|cleaned|^(?:steel|bare steel|bare metal)$|(?:bare|steel|metal) (?=thick)|echo.(?:to.)?echo|(?:paint|coating) (?:removed|excluded|deducted|subtracted)"
    r"|after (?:clean|blast|grind|de.?rust|rust remov|paint remov)\w*"
    r"|(?:excl\w*\.?|without|less|minus|not incl\w*\.?) (?:the )?(?:paint|coating|rust))\b"
)
COATING = r"涂层|漆膜|漆层|油漆|镀层|防腐层|\b(?:coating|paint|dft)\b"
# Anything that can lie on the steel, or take it off.
LAYER = r"涂|漆|镀|锌|环氧|沥青|[防锈覆护化][腐盖]?[层皮]|[除去带]锈|含锈(?!蚀)|打磨|\b(?:\w*paint|\w*coat|dft|epoxy|primer|galvani|zinc|vinyl|enamel|\w*urethane|coal.tar|metall[iz]+|lining|rust\b|uncleaned|echo.(?:to.)?echo|single.echo|pulse.echo mode|bare)|单次?回波|一次回波"
_FIGURE = r"(?:[\d.]+ ?[a-zμ]* ?(?:of |厚?的)?)?"
WITH_COATING = (
    rf"(?<![不未包])(?:包?含|包括|带|连同)有?{_FIGURE}(?:防腐)?(?:涂层|油?漆[膜层]?|防腐层)"
    r"|(?:未|(?<=.)[应需须])(?:扣除?|去除|除去?|减去)(?:涂层|油?漆)|涂层(?:厚度)?未(?:扣除|去除|打磨)"
    rf"|(?<!not )\b(?:incl(?:\.|ud\w+|usive of)?|with|over|measured through) (?:the )?{_FIGURE}(?:paint|coating)\b(?! (?!thickness)\w+(?:ed|ing|ss|ge|re)\b)"
    r"|\b(?:paint|coating) (?:is |was |has )?(?:included|not (?:been )?(?:removed|deducted|subtracted))"
    # A gauge that times one echo times the paint too.
    r"|\bsingle.echo\b|单次?回波|一次回波"
)
_TAKEN_OFF = r"(?:打磨)?(?:[去清磨扣]除|除去|减去|打磨掉?)了?(?:表面)?的?(?:防腐)?(?:涂层|油?漆[膜层]?|锈层?)(?:[及和与]\w{1,2}?[层蚀锈皮])?"
BARE = (
    rf"[不未](?:包?含|包括)(?:防腐)?(?:涂层|油?漆|锈)|已(?:经|全部|打磨,|用\w{{2,4}}?)?{_TAKEN_OFF}"
    rf"|(?:{_TAKEN_OFF}|除锈|打磨|[去除]漆)后(?=\W*$|\W?(?:再|进行)?[实检复]?测|的?(?:厚度|数?值)|\()"
    r"|(?:涂层|漆[膜层]?)(?:厚度)?均?已(?:扣除|[去清]除|打磨)|已(?:打磨)?除锈|已打磨|打磨至|(?:穿透涂层\(?)?回波[-至到]回波(?: ?\(?穿透涂层)?"
    r"|\b(?:(?:excl\w*\.?|without|net of|(?:do(?:es)? )?not incl\w*\.?|after remov\w+(?: of)?) (?:the )?(?:paint|coating|rust)"
    r"|(?:paint|coating|rust) (?:thickness )?(?:is |was |were |has been )?(?:removed|excluded|ignored|deducted|subtracted|ground off|not included)"
    r"|echo.(?:to.)?echo(?: \(?thr(?:u|ough).coat\w*)?|thr(?:u|ough).coat mode|bare (?:steel|metal))"
)
# Words that can turn a plain phrase round, or limit it to some of the readings.
HEDGE = (
    r"[未不没无非应需须待否若如仅?=]|部分|个别|的为|原始|其余|保留"
    r"|n't|\b(?:no|not|never|without|must|should|shall|be|if|unless|except|only|some|part\w*|but|raw|where)\b"
)
# With one of these, a mention of paint is about the readings and not about the state of the gate.
OF_GAUGING = (
    r"厚|测|读数|数[据值]|[含括扣减磨]|[去清]除|\d ?(?:[uμm]m|微米|毫米|mic|mil)"
    r"|\b(?:thick|read|measur|gaug|value|dft|incl|deduct|subtract|remov|correct|through|over\b|(?<!last )(?:painted|coated)(?! (?:in |on )?\d))"
)
EACH_FACE = r"[单每][面侧]|\b(?:per|each|one) (?:side|face)"
ONE_FACE = (
    r"^(?!.*(?:[双两][面侧]|总|\b(?:both|two|total)\b)).*(?:[单每一][面侧]|[上下]游(?!侧?翼)|[迎背]水|[内外正反背前后ab][面侧表壁]|[上下]表面|[顶底]面(?!板)"
    r"|\b(?:(?<!left )(?<!right )(?:side|face)(?! ?(?:plate|beam|girder))|(?:top|bottom|upper|lower) surface|(?:top|under)side"
    r"|(?:(?:up|down)stream|[ud]/s|(?:in|ex)ternal|(?:in|out)side|inner|outer|front|back)(?! (?:flange|arm)))\b)"
)
UNCLEANED = (
    r"(?:除锈|打磨|清理|去漆|除漆)前(?!后)|未除锈|[带含]锈"
    r"|\b(?:with rust|uncleaned|before (?:clean|blast|grind|de.?rust|rust remov|paint remov)\w*)"
)
_GROSS = (
    rf"{WITH_COATING}|{UNCLEANED}|总厚|毛厚|^(?:gross|coated|painted)$"
    r"|\b(?:(?:total|gross|overall|coated|painted) (?:measured )?(?:thick|thk)\w*|as.found)"
)
PIT = r"[蚀锈]坑|坑[深底]|点蚀|\bpit(?:s|ting)?\b"
PIT_SIZE = r"尺寸|[×*] ?深|深度? ?[×*]|\b(?:size|dimensions|x d(?:epth)?)\b"
PER_YEAR = r"/ ?(?:a|y|yr|year|年)(?![a-z])|\b(?:mpy|per year)\b"
THICKNESS = r"蚀余|[剩残]余|测厚|\b(?:remaining|residual|ut)\b"
MEASURED = (
    r"实测|[测检]量|检测[值厚结数]|测[值得点]|读数|现[有状]|实际|本次|^数[值据]"
    r"|\b(?:measure\w*|meas|readings?|act|actual|current|gauged|values?|results?)\b"
)
PLATE = r"厚|\b(?:thickness(?:es)?|thk|thick)\b|^[tδ]$|^t (?=act|meas|m[ai][nx]|avg|mean)"
RATIO = r"百分[比率数]|比例|率"
LOSS_RATIO = r"(?:[锈腐]蚀|减薄|损失|损耗|削弱)(?:率|比例?|百分[比率数])|\b(?:loss|thinning) ratio\b"

# The first match names the statistic: 均方差 is no mean, and 累计频数 no count.
STATISTICS = {
    Statistic.CUMULATIVE: r"累[计积](?![锈腐减损])|\bcum(?:ul\w*)?\b(?!\.? (?:loss|corrosion))",
    Statistic.SD: r"标准偏?差|均方差|σ|\b(?:st(?:andar)?d\.? ?dev(?:iation)?|st\.? ?dev|std(?!\.? ?err)|s\.?d|sigma)\b",
    Statistic.OTHER: r"方差|[变离]异系数|离差系数|中位数|组?中值|极[差值]|标准误|\b(?:st(?:andar)?d\.? ?err(?:or)?|median|range|cov|cv|variance|mid.?point)\b",
    Statistic.MEAN: r"平均|均值|^μ$|\b(?:mean|average|avg|ave)\b",
    Statistic.MAX: r"最[大深厚]|\bmax(?:imum)?\b",
    Statistic.MIN: r"最[小薄]|\bt?min(?:imum)?\b",
    Statistic.SHARE: r"频率|百分[比率数]|占比|比例|\b(?:share|proportion|rel(?:\.|ative) freq\w*)\b",
    Statistic.COUNT: r"[点个总频次]数(?![据值])量?|频次|数量|数目|样本(?:数|容?量)|^n$|^(?:points|samples)$"
    r"|\b(?:counts?|freq(?:uency)?|qty|quantity|occurrences|observations|sample size|(?:number|no\.?|n|#) of \w+"
    r"|(?:n|no\.?|#) (?:points|readings)|num(?:ber)? (?:points|readings))\b",
    Statistic.TOTAL: r"[合小总共]计|统计|汇总|总体|\b(?:(?:sub)?totals?(?! (?:\w+ )?(?:loss|corrosion|depth))|sum|summary|overall)\b",
}
SUMMARY = "|".join(STATISTICS.values())

OTHER_EVENTS = (
    r"安装|建成|竣工|投[运产入]|制造|出厂|加固|防腐|打印|校准|检定|有效期|上次|下次|审核|批准"
    r"|\b(?:install|built|commission|construct|manufactur|paint|coat|print|export|generat|issue|calibrat"
    r"|(?:re)?typed|revised|cal\b|cert|expir|valid|in service|previous|last|next|due|approv)"
)
HOLE = (
    r"[锈蚀烂][穿透]|穿孔|洞穿|穿透(?!涂|漆)|[孔破锈]洞"
    r"|\b(?:holed|perforat\w+|(?:rusted|corroded) thr(?:ough|u)|through.(?:wall )?(?:holes?|corrosion)"
    r"|(?:rust|corrosion|pin) ?holes?)\b|^(?:holes?|thru|through|贯?穿)$"
    r"|100 ?% (?:section |metal )?loss|\b(?:rott|rust|eat)(?:ed|en) (?:out|away)\b"
)

# The thickness at which a plate is to be renewed.
LEAST_ALLOWED = r"[允容]许|限值|下限|报废|要求|\b(?:allow\w*|requir\w+|req'?d?|retire\w*|renewal|permissible|acceptable|alarm|threshold|limit)\b"
# "Measured" is said of a thickness, unless a title says otherwise.
AS_MEASURED = r"实测|实际|现[有状]|\b(?:measured|meas|actual|act|current|gauged)\b"
SOUND_REFERENCE = r"(?:未锈|无锈|完好|uncorroded|sound).*(?:基准|参[考照]|对比|\bref)"
CALIBRATION = (
    r"校准|校验|标定|校正|试块|校零|调零|标准块"
    r"|\b(?:calib\w*|cal(?: ?-?(?:block|check|in|out))?|(?:test|reference|step|zero|check) (?:block|wedge)|(?:zero|gauge) check)\b"
)

_NEGATED = r"^(?:not|un\w+|cannot|no (?!of )[a-z]{4,}(?<!number))\b(?<!unit)(?<!units)|^[未无不]"
_REMARK = r"备注|说明|描述|状况|情况$|结论|评[定价级]|模式|建议|处理措施|方法$|\b(?:method|actions?|recommend\w*|mode|remarks?|notes?|comments?|condition|status|flag)\b"
# Words that make another quantity of a loss or a thickness.
_NO_LOSS = (
    rf"速[率度]|面积|{LEAST_ALLOWED}|公差|等级|裕[量度]|年均|年平均|^年[锈腐]|{PER_YEAR}|缺陷[深长高]度|(?:测量|检测|重复|复测)次数|\b(?:flaw|indication) (?:depth|length)"
    r"|\b(?:area|tolerance|grade|annual)\b"
)
_OTHER_QUANTITY = (
    r"温度|[气水]温|锈层|湿度|高程|坐标|[长宽高硬]度|直径|间距|距离|声速|仪器(?!读数|示值|测[值得量])|密度|照片|增益|人员?$|材[质料]|年限|寿命|应力|水深|水头"
    r"|\b(?:temp\w*|humidity|elevation|length|width|height|diameter|dia|distance|velocity|instrument(?! reading)|inspector"
    r"|photo|gain|mpa|ksi|hb\d*|kn|per (?:d?m|sq|ft)\w*|operator|by|material|age|life|head|stress|water (?:depth|level)|depth (?:below|from)|ft)\b"
)
_DATE = (
    r"日期|时间|年份|年度$|\b(?:date|time|timestamp)\b|^(?:(?:survey|inspection) )?year$"
    r"|^(?:inspected|surveyed)"
)
_POINT = (
    r"[编序点]号|^测点(?:名称?)?$|^[#№]$|\b(?:no\.?|nr|id|number|index|ref|s/n)$|^reading #$"
    r"|^(?:(?:test|measur\w+) )?(?:point|pt|station|sample|tml|cml)s?(?: #| name)?$|^(?:row|行号?|[断截]面号?)$"
)
_NUMBERED = (
    r"^(?:(?:test )?point|pt|spot|no|sample|test|loc(?:ation)?|pos(?:ition)?|位置|测区|[hptrmδ]|点|#)"
    r"\.? ?[-#]?\d+$|^(?:point|spot|location|position) [a-z]$|^\d+ ?(?:o.?clock|点钟(?:方向)?|°)$"
    r"|^第?[\d一二三四五六七八九十]+ ?[#号]?[点次列]?$"
)
_OF_MEMBER = r"[构部杆]件|梁|臂|肋|隔板|\b(?:member|component|girder|beam|arm|rib|diaphragm|brace|strut)"
_PLATE_OR_VALUE = rf"{PLATE}|值|尺寸|规格|\b(?:t|t ?nom|value|size|plate|wall|wt)\b|^[tδd] ?0\b"

# The first match decides: "mean remaining thickness" is a statistic before it is a thickness.
ROLES = tuple(
    (role, re.compile(pattern))
    for role, pattern in (
        (Role.REMARK, r"^是否|\w\?$|\(y/n\)"),
        (Role.GROSS, rf"^(?!.*(?:{DEPTH}|{STATISTICS[Statistic.MEAN]})).*(?:{_GROSS})"),
        (Role.THICKNESS, rf"^(?!.*(?:{SUMMARY}|{DEPTH}))(?=.*(?:{COATING}))(?=.*(?:{NET}))"),
        (None, _NEGATED),
        (Role.REMARK, rf"{_REMARK}|{HOLE}"),
        (Role.PREVIOUS, r"上次|前次|上期|历史|\b(?:t?prev(?:ious)?|prior|last|earlier)\b"),
        (Role.IGNORE, _NO_LOSS),
        (Role.PIT, rf"(?:{PIT}).*(?:{PIT_SIZE})"),
        (Role.IGNORE, rf"(?:{OTHER_EVENTS}).*(?:{_DATE})|(?:{_DATE}).*(?:{OTHER_EVENTS})"),
        (Role.COATING, rf"^(?!.*(?:{DESIGN}|{DEPTH})).*(?:{COATING})"),
        (Role.IGNORE, rf"{_OTHER_QUANTITY}|^(?!.*(?:{DEPTH})).*(?:{COATING})"),
        (Role.IGNORE, rf"(?=.*(?:{PIT})).*(?:数量?$|个数|密度|\b(?:count|number|no\.? of|density)\b)"),
        (Role.PIT, PIT),
        (Role.DEPTH, rf"^(?!.*(?:{STATISTICS[Statistic.MEAN]}|{STATISTICS[Statistic.MAX]}|{STATISTICS[Statistic.MIN]}|{STATISTICS[Statistic.SD]})).*(?:{LOSS_RATIO})"),
        (Role.SUMMARY, SUMMARY),
        (Role.IGNORE, r"率|\b(?:rate|ratio)\b"),
        (Role.DATE, _DATE),
        (Role.UNIT, r"^单位$|^units?(?: of \w+)?$|^uom$"),
        (Role.GATE, r"孔号|闸门(?:编?号|名称)|^闸[门孔]$|^(?:gate|spillway bay)(?: (?:no\.?|number|id|name|#))?$"),
        (Role.LEVEL, r"^(?:[主支]?[梁臂]|构件|所在)?(?:层[位号次别数级]?|上下|上中下)(?:$| |\()|^(?:\w+ )?(?:level|tier)(?:$| ?\()"),
        (Role.SIDE, r"^(?:左/?右[侧岸]?|侧别?|岸别|[臂梁]侧)(?:$| )|^(?:(?:arm|gate|member) )?side$|^l(?:eft)? ?/ ?r(?:ight)?$"),
        (Role.NUMBER, rf"(?:{_OF_MEMBER}) ?(?:[编序]?号|no\.?|nr|id|number|#)(?:$| ?\()"),
        (Role.LOCATION, r"^(?:检测|测量|测厚)[断截]面(?:位置|号|编号)?$"),
        (Role.POINT, _POINT),
        (Role.DESIGN, rf"^(?:(?:{DESIGN})\W*)+$|^(?!.*(?:{DEPTH}))(?=.*(?:{DESIGN})).*(?:{_PLATE_OR_VALUE})"),
        (Role.DEPTH, DEPTH),
        (Role.THICKNESS, rf"{NET}|^t(?:act|meas)\w*$"),
        (Role.READING, _NUMBERED),
        (Role.PLACE, r"(?:部位|位置)$|\b(?:location|position)$"),
        (Role.THICKNESS, rf"{THICKNESS}|(?:{MEASURED}).*(?:{PLATE})|(?:{PLATE}).*(?:{MEASURED}|\d)|厚度?值"),
        (Role.PLATE, PLATE),
        (Role.MEMBER, r"[构部杆零]件|^名称$|\b(?:component|member|element|part|group)s?\b|^(?:plate|name)$"),
        (Role.PLACE, r"部位|位置|区域|项目|测区|类[别型]|方位"),
        (Role.PLACE, r"\b(?:location|position|item|description|zone|side|type)\b"),
        (Role.READING, MEASURED),
    )
)  # fmt: skip
TITLE = re.compile(
    r"记录|报告|成果|表$|^表 ?\d|一览|\b(?:report|record|survey|sheet|table|log|inspection)s?\b"
)
ASIDE = re.compile(
    r"^(?:#(?! ?\d)|//|\* |[备附]?注|说明|(?:检测)?结论|续表|第 ?\d+ ?页|共 ?\d+|签[字名]|(?:检测)?(?:仪器|设备|依据)"
    r"|(?:检测|检验|测量|试验|记录|校核|审核|复核|批准|编制|制表)(?:人员?|者|单位|:|$)"
    r"|工程名称|(?:环境)?温度|声速|天气|以下空白|(?:notes?|remarks?|conclusions?|page|continued|signed|signature|inspector"
    r"|(?:inspect|check|approv|review|prepar|record|generat|export|print)ed"
    r"|instrument|project|temperature|velocity|weather|source|end of)\b)"
)
SIDE_ALONE = re.compile(
    r"[左右东南西北][侧岸]?[上中下]?层?|(?:(?:upper|middle|lower)[ -])?(?:left|right|north|south|east|west)(?:[ -](?:upper|middle|lower|side))?"
)
