# SPDX-License-Identifier: GPL-2.0-only
"""Interfaces that come, go and fill up."""

import errno

import device as dev
from guest import errno_of, ip, run, until
from nodes import Node, Poller, read, write

ABSENT, DOWN, UP, ERROR_PASSIVE, BUS_OFF = range(5)


def test_a_node_waits_for_its_interface(spare, listen, events):
    node = Node.start("n", interface=spare, node_id=2)
    device = events(node)
    assert (node.link, node.state) == ("absent", "initialising")
    assert errno_of(write, node.path / "state", "operational") == errno.ENETDOWN
    with Poller(node.path / "link") as link:
        ip(f"link add {spare} type vcan")
        assert link.next() == "down"
        ip(f"link set {spare} up")
        assert link.next() == "up"
    assert (node.state, node.count("tx_frames")) == ("pre-operational", 1)

    ip(f"link del {spare}", f"link add {spare} up type vcan")
    assert listen(spare).sdo(2, "4000100000000000") == "4300100000000000"
    assert [event.value for event in device.drain(dev.LINK)] == [DOWN, UP, DOWN, ABSENT, DOWN, UP]


def test_a_node_keeps_its_interface_through_a_rename(spare, listen):
    ip("link add renamed type vcan")
    node = Node.start("n", interface=spare, node_id=2)
    ip(f"link set renamed name {spare}", f"link set {spare} name renamed", "link set renamed up")
    assert (node.link, read(node.path / "interface")) == ("up", "renamed")
    assert listen("renamed").sdo(2, "4000100000000000") == "4300100000000000"


def test_siblings_hear_each_other_but_not_themselves(bus, listen):
    """Node 1 replies on 1D0h, where both are made to take requests."""
    first, second = (
        Node.start(f"n{i}", interface=bus.near, node_id=i, profile="cia447") for i in (1, 2)
    )
    wire = listen(bus.far)
    for node in first, second:
        node["1202.01"] = 0x80000000
        node["1202.01"] = 0x1D0
    before = [node.count("rx_frames") for node in (first, second)]
    wire.send("250#4000100000000000")
    assert wire.next("1D0#") == "1D0#43001000BF010000"
    until(lambda: second.count("rx_frames") == before[1] + 1)
    wire.settle(2)
    assert first.count("rx_frames") == before[0] + 1


def test_a_burst_gets_through_a_short_queue(slow_bus, listen):
    devices = "ivn_gateway,terminal,roof_bar_light,tariff_display,gps,printer,radio,taximeter"
    node = Node.start("n", interface=slow_bus.near, node_id=1, profile="cia447", provides=devices)
    node["1800.05"] = node["1810.05"] = 0
    wire = listen(slow_bus.far)
    node.state = "operational"
    frames = [frame for frame in wire.settle(1) if frame != "701#00"]
    assert len(frames) == len(set(frames)) == 21
    assert node.count("tx_retries") > 0
    assert node.count("tx_dropped") == 0


def test_can_fd_frames_are_passed_over(spare, listen):
    ip(f"link add {spare} mtu 72 up type vcan")
    node = Node.start("n", interface=spare, node_id=2)
    wire = listen(spare)
    run("cansend", spare, "602##0" + "4000100000000000" * 8)
    run("cansend", spare, "000##00202")
    assert wire.settle(2) == []
    assert node.count("rx_frames") == 1
