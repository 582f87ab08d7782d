# SPDX-License-Identifier: GPL-2.0-only
"""The shell examples."""

import os
import signal
import subprocess
from pathlib import Path

import cia447
import pytest
from guest import PATIENCE, TOP, until
from nodes import Node, read


@pytest.fixture
def example(spawn, cleanup):
    def start(name, *arguments):
        command = TOP / "userspace/examples" / name, "vcan0", *arguments
        process = spawn(*command, stdin=subprocess.PIPE, start_new_session=True)
        cleanup.callback(lambda: process.poll() is None and os.killpg(process.pid, signal.SIGKILL))
        return process

    return start


def shows(node, entry, word):
    until(lambda: node.file(entry).exists() and node[entry] == word)


def is_monitored(name):
    """Whether a canopenctl monitor of that node is waiting for events"""
    for process in Path("/proc").glob("[0-9]*"):
        try:
            words = (process / "cmdline").read_text().split("\0")
            if words[1:3] == ["monitor", name] and "canopen" in (process / "wchan").read_text():
                return True
        except OSError:
            continue
    return False


def says(process, *lines):
    assert [process.stdout.readline() for _ in lines] == [f"{line}\n" for line in lines]


def test_a_trip(example):
    car, bar, taxi = Node("car"), Node("bar"), Node("taxi")
    example("gateway")
    shows(car, "6020.00/scaled", "21.5")
    beacon, paper, meter = example("roof-bar", 2), example("printer", 3), example("taximeter", 4)
    shows(bar, "6131.01/main_light_beacon_1", "off")
    shows(taxi, "60D8.00/taximeter_status", "for_hire")
    until(lambda: bar.state == taxi.state == "operational")

    car["6007.00/ignition_on"] = "on"
    shows(bar, "6131.01/main_light_beacon_1", "on")
    shows(taxi, "60D8.00/taximeter_status", "hired")
    car["6007.00/ignition_on"] = "off"
    assert meter.wait(PATIENCE) == 0, meter.stderr.read()
    shows(car, "600D.00/door_rear_right", "open")
    assert car["600D.00/door_driver"] == "closed"
    receipt = [paper.stdout.readline() for _ in range(3)]
    assert receipt == ["TAXI RECEIPT\n", "Distance 4.200 km\n", "Total    12.400 EUR\n"]

    shows(bar, "6131.01/main_light_beacon_1", "off")
    car["6007.00/ignition_on"] = "on"
    shows(bar, "6131.01/main_light_beacon_1", "on")
    until(lambda: read(bar.path / "peers/1") == "operational")
    car.remove()
    lines = [beacon.stdout.readline() for _ in range(5)]
    assert lines[3:] == ["ignition on: beacon on\n", "ignition unavailable: beacon off\n"]


def test_the_beacon_goes_dark_when_a_read_fails(example):
    """Until it has heard a heartbeat, the bar asks the car on each read."""
    car, bar = cia447.start("ivn_gateway", heartbeat_ms=0), Node("bar")
    car["6007.00/ignition_on"] = "on"
    beacon = example("roof-bar", 2)
    shows(bar, "6131.01/main_light_beacon_1", "on")
    car.remove()
    shows(bar, "6131.01/main_light_beacon_1", "off")
    bar.remove()
    assert beacon.communicate(timeout=PATIENCE)[0].endswith("ignition unavailable: beacon off\n")


def test_a_lift(example, wire):
    log, panel, door = (
        example("lift-monitor"),
        example("hall-panel", 21, 3),
        example("lift-door", 6),
    )
    until(lambda: all(map(is_monitored, ("watch", "hall3", "door"))))
    wire.send("000#0100")
    print("down", file=panel.stdin, flush=True)
    assert wire.next("495#") == "495#020201030101"
    wire.send("400#020201030101", "400#400201FF0100", "400#400301FF0100", "400#400301FF0100")
    wire.send("400#020201030100", "200#FF4FFFFFFFFFFFFF")
    says(panel, "down lamp on", "down lamp off")
    wire.next("201#FC3F2003")
    wire.send("188#0E", "188#06", "200#FF1FFFFFFFFFFFFF", "701#05")
    says(log, "call from node 21, floor 3: down", "floor 2", "floor 3", "door cycle 1")
    says(log, "overload yes", "overload no")
    says(door, "closed", "opening", "open")
    rest = {door.stdout.readline() for _ in range(3)}
    assert rest == {"closing\n", "closed\n", "stopped: no controller\n"}


def test_a_destination_sign(example, wire):
    sign = example("destination-sign", 3)
    until(lambda: is_monitored("sign"))
    wire.send("000#0103", "281#000000002A000000")
    # ISO 8859-1, a text, two mapped objects, and the update
    requests = "2B05620101000000 230D61014BF66C6E 2303620200619200 2303620301610D00"
    for request in [*requests.split(), "2303620102000000"]:
        assert wire.sdo(3, request).startswith("60")
    says(sign, "42 | Köln")


def test_a_seat(example, wire):
    seat = example("seat", 5, 1)
    until(lambda: is_monitored("seat"))
    wire.send("000#0105")
    print("-1 256", file=seat.stdin, flush=True)
    wire.next("185#FFFF000100000000")
    wire.send("205#0500000000000000", "701#05")
    says(seat, "lamps 5", "lamps 0")
