# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures. The tests run as root in the guest that `make test` boots, and nowhere else."""

import contextlib
import os
import re
import subprocess
from collections import namedtuple

import pytest
from device import Device
from guest import DEBUG_KERNEL, MODULE, PATIENCE, TOP, KernelLog, ip, run, tc
from nodes import CLASS, Node, remove_all
from wire import Wire

# Where the node is, and where its peers are
Bus = namedtuple("Bus", "near far")
BUSES = {"vcan": Bus("vcan0", "vcan0"), "sja1000": Bus("can0", "can1")}
REPORTS = re.compile("|".join((TOP / "userspace/vm/reports").read_text().splitlines()))


def pytest_unconfigure(config):
    """Ends with the line that userspace/tests/run adds up."""
    stats = config.pluginmanager.get_plugin("terminalreporter").stats
    passed, failed, errors, skipped = (
        len(stats.get(name, [])) for name in ("passed", "failed", "error", "skipped")
    )
    print(f"{passed} passed, {failed + errors} failed, {skipped} skipped")


@pytest.fixture(scope="session")
def system():
    if not MODULE:
        pytest.exit("these tests need their guest: run make test", 2)
    run("modprobe", "-a", "vcan", "vxcan", "kvaser_pci", "sch_tbf")
    ip(
        "link add vcan0 up type vcan",
        "link set can0 up type can bitrate 125000",
        "link set can1 up type can bitrate 125000",
    )
    yield KernelLog()
    if CLASS.exists():
        run("rmmod", "canopen")
    if DEBUG_KERNEL:
        leaks = run(TOP / "userspace/vm/find-leaks", status=None)
        assert leaks.returncode == 0, leaks.stdout + leaks.stderr


@pytest.fixture(autouse=True)
def cleanup(system):
    """Gives each test the bare module, and fails it if the kernel complains."""
    if not CLASS.exists():
        run("insmod", MODULE)
    with contextlib.ExitStack() as stack:
        stack.callback(remove_all)
        yield stack
    lines = system.new()
    assert not any(map(REPORTS.search, lines)), "\n".join(lines)


@pytest.fixture
def unloaded(cleanup):
    run("rmmod", "canopen")
    yield
    if CLASS.exists():
        remove_all()
        run("rmmod", "canopen")


@pytest.fixture
def listen(cleanup):
    return lambda interface: cleanup.enter_context(contextlib.closing(Wire(interface)))


@pytest.fixture
def events(cleanup):
    return lambda node, *flags: cleanup.enter_context(Device(node.name, *flags))


@pytest.fixture
def spawn(cleanup):
    def start(*command, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        process = cleanup.enter_context(subprocess.Popen(map(str, command), **options))
        cleanup.callback(process.kill)
        return process

    return start


@pytest.fixture(params=BUSES)
def bus(request):
    return BUSES[request.param]


@pytest.fixture
def wire(listen):
    return listen("vcan0")


@pytest.fixture
def spare(cleanup):
    """The name of an interface that a test may create, rename to "renamed" and leave."""
    cleanup.callback(
        run, "ip", "-force", "-batch", "-", input="link del spare\nlink del renamed", status=None
    )
    return "spare"


@pytest.fixture
def slow_bus(cleanup):
    """The sja1000 pair at about 500 frames a second, behind a queue of 10."""
    tc("qdisc add dev can0 root tbf rate 64kbit burst 32 limit 160")
    cleanup.callback(tc, "qdisc del dev can0 root")
    return BUSES["sja1000"]


@pytest.fixture
def car():
    return Node.start(
        "car", interface="vcan0", node_id=1, profile="cia447", provides="ivn_gateway,gps,printer"
    )


@pytest.fixture(scope="session")
def canopen():
    try:
        import canopen
    except ImportError:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("python-canopen is not installed")
    canopen.sdo.SdoClient.RESPONSE_TIMEOUT = PATIENCE
    canopen.Network.NOTIFIER_CYCLE = 0.05
    canopen.Network.NOTIFIER_SHUTDOWN_TIMEOUT = PATIENCE
    return canopen


@pytest.fixture
def connect(canopen, cleanup):
    """Gives a python-canopen network on an interface."""

    def network(interface):
        import can.interfaces.socketcan

        # Made directly: looking for configuration files and plug-ins takes the guest seconds.
        result = canopen.Network(can.interfaces.socketcan.SocketcanBus(interface))
        result.connect()
        cleanup.callback(result.disconnect)
        return result

    return network
