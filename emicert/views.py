import gzip
import re
from functools import cache
from importlib.resources import files

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public


@public
def home(request: HttpRequest) -> HttpResponse:
    return render(request, "home.html")


@cache
def _compressed_plotly() -> bytes:
    script = (files("plotly") / "package_data/plotly.min.js").read_bytes()
    # It injects a stylesheet for maps, which the content security policy forbids, unless this id exists.
    ids = re.findall(rb'createElement\("style"\);\w+\.id="(\w+)"', script)
    stand_ins = (b'document.head.appendChild(document.createElement("template")).id="%s";\n' % name for name in ids)
    return gzip.compress(b"".join(stand_ins) + script, 6)


@public
def plotly_script(request: HttpRequest, version: str) -> HttpResponse:
    """plotly.js from the installed package. The version in the address lets browsers keep it for good."""
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    script = _compressed_plotly()
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        headers["Content-Encoding"] = "gzip"
    else:
        script = gzip.decompress(script)
    return HttpResponse(script, content_type="text/javascript; charset=utf-8", headers=headers)
