import io
from functools import cache

from PIL import Image

from tests.drawn_pages import text_page

QUICK = {"method": "otsu"}


@cache
def scan(seed=0, name="page.png"):
    file = io.BytesIO()
    Image.fromarray(text_page(lines=3, seed=seed)[0]).save(file, "PNG", dpi=(300, 300))
    return name, file.getvalue()


def truth(seed=0):
    return text_page(lines=3, seed=seed)[1]


def assert_problem(answer, status, saying=""):
    assert answer.status_code == status, answer.text
    assert answer.headers["content-type"] == "application/problem+json"
    assert answer.json()["status"] == status
    assert answer.json()["title"]
    assert saying in answer.json()["detail"]
