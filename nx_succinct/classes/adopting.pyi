from typing import Any

from nx_succinct.classes.content import Content

def adopt(content: Content, G: Any) -> None: ...
