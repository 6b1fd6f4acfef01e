from typing import Any

from nx_succinct.classes.content import Content

def small_content(G: Any) -> Content: ...
