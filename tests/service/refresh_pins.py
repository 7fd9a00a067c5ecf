"""After a deliberate addition to the API: python -m tests.service.refresh_pins"""

import json
from pathlib import Path

from inkwise_app.api.app import create_app
from inkwise_app.api.settings import ServerSettings

PINNED_OPENAPI = Path(__file__).with_name("openapi.json")


def current_openapi():
    document = json.loads(json.dumps(create_app(ServerSettings()).openapi()))
    del document["info"]["version"]  # a release alone changes no promise
    return document


if __name__ == "__main__":
    PINNED_OPENAPI.write_text(json.dumps(current_openapi(), indent=1, ensure_ascii=False) + "\n")
