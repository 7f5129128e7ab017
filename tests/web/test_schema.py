"""Generated requests, valid and not, find no server error and no reply that departs from the description."""

import subprocess
import sys
from pathlib import Path

from tallywatt.web.app import all_routes
from tests.web.market import DAY, serving

# A known day, so that generated requests also reach the figures and not only the checks in front of them.
_CONFIG = f"""
[dictionaries]
days = {{ values = ["{DAY}"] }}

[parameters]
"query.day" = {{ dictionary = "days", probability = 0.7 }}
"query.wait" = 0
"""
_LEFT_OUT = ("/api/changes", "/api/rebuild")  # One never ends, and the other takes no input.


def test_generated_requests_find_no_server_error(tmp_path):
    (tmp_path / "schemathesis.toml").write_text(_CONFIG)
    with serving(tmp_path) as server:
        server.json("/api/runs", body={"name": "0"})
        command = [
            *(Path(sys.executable).with_name("schemathesis"), "--no-color", "run", f"{server.url}/openapi.json"),
            *("--header", f"Authorization: Bearer {server.tokens['admin']}"),
            *(
                "--checks",
                "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance",
            ),
            *("--phases", "fuzzing", "--max-examples", "12", "--seed", "1", "--generation-database", "none"),
            *("--suppress-health-check", "all", "--max-redirects", "0"),
            *(word for path in _LEFT_OUT for word in ("--exclude-path", path)),
        ]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr + server.stack.server.said()
        assert f"Tested: {len(all_routes()) - len(_LEFT_OUT)}" in result.stdout
