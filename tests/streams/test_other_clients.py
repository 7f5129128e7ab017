"""Producers and programs that have only the docs."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import yaml
from aiokafka import AIOKafkaProducer

from ops.stack import TALLYWATT
from tests.conftest import lacking
from tests.support.docs import ROOT, code_blocks
from tests.support.market import credits, one_hour_run, price


def test_kcat_drives_a_settlement_from_the_docs(cluster):
    if not shutil.which("kcat"):
        lacking("kcat")
    (script,) = [block for block in code_blocks("docs/kafka.md", "sh") if "kcat" in block]
    environment = {
        "PATH": f"{Path(TALLYWATT).parent}{os.pathsep}{os.environ['PATH']}",
        "TALLYWATT_KAFKA": cluster.kafka,
        "TALLYWATT_URL": cluster.url,
    }
    script = script.replace("tallywatt.events", f"{cluster.prefix}.events")
    printed = subprocess.run(["sh", "-ec", script], env=environment, capture_output=True, text=True, check=True).stdout
    assert re.search(r"P1 +G1 +ncpc.commitment +2023-07-05 +1,600.00 +final", printed)


async def test_any_key_will_do_and_an_aborted_transaction_counts_for_nothing(cluster):
    topic = f"{cluster.prefix}.events"
    async with AIOKafkaProducer(bootstrap_servers=cluster.kafka, transactional_id=cluster.prefix) as producer:
        async with producer.transaction():
            for number, event in enumerate([*one_hour_run(), price(40)]):
                await producer.send(topic, json.dumps(event).encode(), key=b"wrong %d" % number if number % 2 else None)
            await producer.send(topic, None, key=b"a tombstone")
        await producer.begin_transaction()
        await producer.send_and_wait(topic, json.dumps(price(10, revision=1)).encode())
        await producer.abort_transaction()
    assert credits(cluster.client) == [("P1", "2023-07-05", "1600.00", "final")]
    assert len(cluster.run("export").stdout.splitlines()) == 7


def test_the_python_example_runs(embedded):
    (example,) = code_blocks("docs/python.md", "python")
    names = {}
    exec(example.replace("http://127.0.0.1:8750", embedded.url), names)
    assert names["base"].period == "2023-07"


def test_the_alerts_use_metrics_that_exist(embedded):
    embedded.client.publish(one_hour_run())
    assert credits(embedded.client)
    metrics = b"".join(embedded.connection.chunks("/metrics")).decode()
    (group,) = yaml.safe_load((ROOT / "ops" / "alerts.yml").read_text())["groups"]
    used = {name for rule in group["rules"] for name in re.findall(r"tallywatt_\w+", rule["expr"])}
    assert len(used) > 5
    assert used <= set(re.findall(r"^tallywatt_\w+", metrics, re.MULTILINE))
    assert re.search(r"^tallywatt_incomplete_lines [1-9]", metrics, re.MULTILINE)
