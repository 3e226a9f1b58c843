"""{ip} and the indicators that follow links, in a network namespace of the daemon's own."""

import re

import pytest

from support.harness import SOURCE, eventually, section
from support.namespaces import AS_USER, UNSHARE, needs_namespaces

pytestmark = needs_namespaces


class Network:
    def __init__(self, system, *settings):
        """The namespace is a shell's, which then changes it for the test."""
        self.shell = system.spawn(*UNSHARE, "sh", "-e")
        self.ip("link set lo up")
        user = ["--user", "--preserve-credentials"] if AS_USER else []
        self.panel = system.start(section("tm1637-clock", *settings),
                                  wrapper=["nsenter", "-t", self.shell.pid, "--net", *user])

    def ip(self, *commands):
        print(*(f"ip {command};" for command in commands), "echo done", file=self.shell.stdin,
              flush=True)
        assert self.shell.stdout.readline() == "done\n"

    def add(self, name, address=None, carrier=True):
        self.ip(f"link add {name} up type veth peer name peer-{name}",
                *[f"link set peer-{name} up"] * carrier,
                *[f"address add {address} dev {name}"] * bool(address))

    def shows(self, text):
        return eventually(lambda: self.panel["Text"] == text)


@pytest.fixture
def network(system):
    return Network(system, "page.a = 1h text {ip}")


def test_without_a_default_route_the_address_is_of_a_link_with_a_carrier(network):
    network.add("docker0", "172.17.0.1/16", carrier=False)
    assert network.shows("--") and "no IPv4 address" in network.panel["Warnings"]["value.ip"]
    network.add("wlan0", "192.0.2.9/24")
    assert network.shows("192.0.2.9")


def test_the_address_is_that_of_the_main_tables_best_default_route(network):
    network.add("wg0", "10.9.0.2/24")
    network.add("eth0", "198.51.100.7/24")
    network.add("eth01", "192.0.2.9/24")
    network.ip("address add 203.0.113.5/24 dev eth0 label eth0:1",
               "route add 0.0.0.0/1 dev wg0", "route add default dev wg0 table 7",
               "rule add not fwmark 7 table 7",
               "route add default via 192.0.2.1 dev eth01 metric 600")
    assert network.shows("192.0.2.9")
    network.ip("route add default via 203.0.113.1 dev eth0 metric 100")
    assert network.shows("203.0.113.5")
    network.ip("route replace default via 203.0.113.1 dev eth0 metric 100 src 198.51.100.7")
    assert network.shows("198.51.100.7")
    network.ip("link set peer-eth0 down")
    assert network.shows("192.0.2.9")
    network.ip("link set peer-eth0 up", "route delete default metric 100",
               "route add default metric 1 nexthop dev eth0 nexthop dev eth01")
    assert network.shows("198.51.100.7")


@pytest.mark.parametrize("source", ["link", "traffic"])
def test_a_pattern_that_matches_no_link_is_a_warning(system, source):
    network = Network(system, f"indicator.lan = grid5/seg1 {source}:eth*")
    network.add("end0")
    assert "no network link matches 'eth*'" in network.panel["Warnings"]["indicator.lan"]
    signals = network.panel.listen("PropertiesChanged")
    network.add("eth0", carrier=False)
    eventually(lambda: any("indicator.lan" not in changed.get("Warnings", ["indicator.lan"])
                           for _, changed, _ in signals))
    assert network.panel["Lit"] == []


def test_every_pattern_that_we_advise_for_a_wired_port_matches_end0(system):
    patterns = {pattern.replace("\\", "") for directory in ("cli", "config", "docs")
                for path in (SOURCE / directory).rglob("*") if path.is_file()
                for pattern in re.findall(r"(?:link|traffic):(e[^*\s]*\*)",
                                          path.read_text(errors="replace"))}
    network = Network(system, *(f"indicator.a{i} = grid5/seg1 link:{pattern}"
                                for i, pattern in enumerate(patterns)))
    network.add("end0")
    assert patterns and eventually(lambda: len(network.panel["Lit"]) == len(patterns))
    network.ip("link set peer-end0 down")
    eventually(lambda: not network.panel["Lit"])


def test_a_link_is_followed_again_after_a_time_when_nothing_needed_it(system):
    network = Network(system, "indicator.eth = grid5/seg1 link:eth0")
    config = system.config.read_text()
    system.reload(section("tm1637-clock"))
    system.reload(config)
    network.add("eth0")
    eventually(lambda: network.panel["ShownIndicators"] == ["eth"])
