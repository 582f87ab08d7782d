# SPDX-License-Identifier: GPL-2.0-only
"""canopenctl up, down, get, set and monitor."""

import json
import os
import re
import time

import pytest
from guest import MODULE, PATIENCE, ctl, has_open, run, until
from nodes import CONFIG, Node

METER = "interface=vcan0 node_id=2 profile=cia447 provides=taximeter,terminal heartbeat_ms=0"


def test_up_and_down(wire):
    assert ctl("up", "meter", *METER.split()).stdout == ""
    assert wire.settle(2) == ["702#00"]
    assert "exists already" in ctl("up", "meter", *METER.split(), status=1).stderr
    assert Node("meter").state == "pre-operational"
    ctl("down", "meter")
    assert not os.listdir(CONFIG)
    assert "no node 'meter'" in ctl("down", "meter", status=1).stderr


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("node_id=17", "cia447 allows 1 to 16, not 17"),
        ("node_id=x", "'x' is not a number from 1 to 127"),
        ("provides=taxi", "no device 'taxi'; choose from ivn_gateway"),
        ("nodeid=2", "no setting 'nodeid'; choose from autostart"),
        ("../x=2", "no setting '../x'"),
        ("live=1", "no setting 'live'"),
    ],
)
def test_a_refused_up_says_why(setting, reason):
    assert reason in ctl("up", "meter", *METER.split(), setting, status=1).stderr
    assert not os.listdir(CONFIG)


def test_without_the_module_and_with_its_own_node(unloaded):
    assert "module is not loaded" in ctl("up", "meter", *METER.split(), status=1).stderr
    run("insmod", MODULE, *METER.split())
    assert "module parameters" in ctl("down", "node0", status=1).stderr


def test_get_and_set(car):
    ctl("set", "car", "gps_current_position.position_latitude=0x10", "60b0.2= 010")
    assert (
        ctl("get", "car", "60B0.01", "60B0.02", "manufacturer_device_name").stdout
        == "16\n10\ncar\n"
    )
    assert json.loads(ctl("get", "--json", "car", "60B0.02", "printer_transport").stdout) == [
        {
            "entry": "60B0.02",
            "name": "gps_current_position.position_longitude",
            "type": "UNSIGNED32",
            "value": 10,
            "fields": {"scaled": 0.000001, "unit": "deg"},
        },
        {"entry": "60EB.00", "name": "printer_transport", "type": "DOMAIN", "value": ""},
    ]


def test_text_stays_text():
    node = Node.start("t", interface="vcan0", node_id=2, profile="cia447", provides="terminal")
    ctl("set", "t", 'display_1_text=@"\\\\\x1b\x9b\\n\N{TAXI}=')
    shown = '@"\\\\\\x1b\\xc2\\x9b\\x0a\N{TAXI}='
    assert ctl("get", "t", "6099.00").stdout == node["6099.00"] + "\n" == shown + "\n"
    output = ctl("get", "t", "6099.00", "--json").stdout
    assert json.loads(output)[0]["value"] == '@"\\\x1b\x9b\n\N{TAXI}='
    assert output.strip().isprintable()
    assert "no entry '\\x1b[2J'" in ctl("get", "t", "\x1b[2J", status=1).stderr


def test_files(car):
    data = bytes(range(256)) * 100
    ctl("set", "car", "printer_transport@-", input=data, text=False)
    assert ctl("get", "--raw", "car", "printer_transport", text=False).stdout == data


@pytest.mark.parametrize(
    ("word", "reason"),
    [
        ("6007.00=256", "'256' is out of range; it takes UNSIGNED8 from 0 to 255"),
        ("6007.00=", "'' is not a number"),
        ("vin_data=abc", "too short (06070013); it takes UTF-8 of 17 bytes"),
        ("vin_data=\\q", "bad escape"),
        ("1008.00=x", "manufacturer_device_name is constant"),
        ("6008.00=1", "car has no entry '6008.00'"),
        ("printer_transport@/nowhere", "/nowhere: No such file"),
    ],
)
def test_a_refused_set_says_why(car, word, reason):
    assert reason in ctl("set", "car", "door_status=1", word, status=1).stderr
    assert car["door_status"] == "65535"


def test_usage():
    for words in "", "frob car", "get car", "set car x", "up n x", "down n --raw", "get n x --frob":
        result = ctl(*words.split(), status=2)
        assert (result.stdout, "--help" in result.stderr) == ("", True)
    assert "canopenctl monitor NAME" in ctl("--help").stdout
    assert "cannot name a node" in ctl("down", "../x", status=1).stderr


def test_monitor(car, wire, spawn):
    plain = spawn("canopenctl", "monitor", "car")
    structured = spawn("canopenctl", "monitor", "car", "--json", "--count", 3)
    until(lambda: has_open(plain, "/dev/canopen") and has_open(structured, "/dev/canopen"))

    wire.send("250#2F0E6000FD000000")
    line = plain.stdout.readline()
    assert re.fullmatch(r"[\d:]{8}\.\d{6}", line[:15])
    assert line[15:] == " value sdo peer=2 600E.00 door_command=253 door_driver=close\n"
    car["vin_data"] = "WDB2110061A123456"
    car.state = "stopped"
    command, vin, state = map(json.loads, structured.communicate(timeout=PATIENCE)[0].splitlines())
    assert structured.returncode == 0
    assert 0 < time.time() - command["time"] < PATIENCE
    assert (command["source"], command["peer"], command["value"]) == ("sdo", 2, 253)
    assert (vin["value"], state["state"]) == ("WDB2110061A123456", "stopped")

    assert plain.stdout.readline().endswith(" value local 602B.00 vin_data=WDB2110061A123456\n")
    assert plain.stdout.readline().endswith(" state stopped\n")
    car.remove()
    assert plain.wait(PATIENCE) == 1
    assert "was removed" in plain.stderr.read()
