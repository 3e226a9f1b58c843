import pytest

pytest.register_assert_rewrite("guest")

CHIPS = ["aip1637", "gn1637", "aip1640", "aip1623", "aip1721"]


@pytest.fixture(scope="module")
def five_chips():
    """A fresh daemon with a panel on each model, and no broken rule on record."""
    import guest

    guest.run("systemctl", "stop", "ledpaneld")
    guest.CONFIG.write_text(guest.FIVE_CHIPS)
    for chip in CHIPS:
        guest.tell(chip, "forget")
    guest.run("systemctl", "start", "ledpaneld")
    guest.await_all_online()
    return CHIPS


def pytest_runtest_logreport(report):
    """At once, as a guest that hangs or crashes later would print no summary."""
    if report.failed:
        print(f"\n{report.longreprtext}", flush=True)
