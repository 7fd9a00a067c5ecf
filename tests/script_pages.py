"""Pages in scripts that have no spaces between words, or few."""

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

_CJK_FONT = "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc"
_THAI_FONT = "/usr/share/fonts/opentype/tlwg/Loma.otf"
TEXTS = {
    "jpn": [
        "町の図書館には古い地図が残っている。",
        "先生は毎日その前に座って本を読んだ。",
        "冬になると学生の数は少なくなった。",
        "窓の外では白い雪が静かに降っていた。",
        "春が来たら新しい仕事を始めるつもりだ。",
    ],
    "kor": [
        "마을 도서관에는 오래된 지도가 남아 있다.",
        "선생님은 매일 그 앞에 앉아서 책을 읽었다.",
        "겨울이 되면 학생의 수는 많이 줄어든다.",
        "창문 밖에는 하얀 눈이 조용히 내리고 있었다.",
        "봄이 오면 새로운 일을 시작할 생각이다.",
    ],
    "tha": [
        "ห้องสมุดของเมืองมีแผนที่เก่าจำนวนมาก",
        "ครูนั่งอ่านหนังสือทุกวัน และเขียนรายงาน",
        "ในฤดูหนาวมีนักเรียนมาน้อยกว่าเดิม",
        "ข้างนอกมีฝนตก แต่ข้างในเงียบมาก",
        "เราจะเริ่มงานใหม่ในเดือนหน้า",
    ],
}
TEXTS["jpn_vert"] = TEXTS["jpn"]


def script_page(lang, size=36):
    """`jpn_vert` is set in columns, from the right."""
    font, rows = ImageFont.truetype(_THAI_FONT if lang == "tha" else _CJK_FONT, size), TEXTS[lang]
    along, across = 24 * size, round(size * (1.8 * len(rows) + 3))
    is_vertical = lang.endswith("_vert")
    image = Image.new("L", (across, along) if is_vertical else (along, across), 232)
    draw = ImageDraw.Draw(image)
    for index, row in enumerate(rows):
        offset = size * (1.5 + 1.8 * index)
        if not is_vertical:
            draw.text((size * (1.5 + 0.37 * index), offset), row, fill=35, font=font)
            continue
        for place, letter in enumerate(row):
            shift = 0.6 * size * (letter == "。")  # in a column, the stop sits at the top right
            at = across - offset - size + shift, size * (1.5 + 1.05 * place) - shift
            draw.text(at, letter, fill=35, font=font)
    scanned = cv2.GaussianBlur(np.asarray(image, np.float32), (0, 0), 0.6)
    noise = np.random.default_rng(0).normal(0, 2, scanned.shape)
    return (scanned + noise).clip(0, 255).astype(np.uint8), "\n".join(rows)
