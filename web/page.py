"""The dashboard: static files that hold no data, and get all of it from the HTTP API."""

from pathlib import Path

_STATIC = Path(__file__).with_name("static")
_MEDIA_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def files() -> dict[str, tuple[Path, str]]:
    """Each address of the page, with its file and media type."""
    paths = {f"/static/{path.relative_to(_STATIC).as_posix()}": path for path in _STATIC.rglob("*") if path.is_file()}
    views = ["/", *(f"/{path.stem}" for path in _STATIC.glob("views/*.js"))]
    paths |= dict.fromkeys(views, _STATIC / "index.html")
    return {address: (path, _MEDIA_TYPES.get(path.suffix, "text/plain")) for address, path in paths.items()}
