# SPDX-License-Identifier: GPL-2.0-only
"""The shell examples, all on one bus."""

import os
import signal

from guest import PATIENCE, TOP, until
from nodes import Node


def test_a_trip(spawn, cleanup):
    def example(name, *node_id):
        process = spawn(
            TOP / "userspace/examples" / name, "vcan0", *node_id, start_new_session=True
        )
        cleanup.callback(lambda: process.poll() is None and os.killpg(process.pid, signal.SIGKILL))
        return process

    def shows(node, entry, word):
        until(lambda: node.file(entry).exists() and node[entry] == word)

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
    car.remove()
    lines = [beacon.stdout.readline() for _ in range(5)]
    assert lines[3:] == ["ignition on: beacon on\n", "ignition unavailable: beacon off\n"]
