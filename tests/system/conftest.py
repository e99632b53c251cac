import pytest

from tests.servers.production import Production
from tests.servers.services import Missing


@pytest.fixture(scope="module")
def production():
    try:
        with Production(EMICERT_ANALYSIS_LEASE_S="3") as system:
            system.start_web()
            yield system
    except Missing as reason:
        pytest.skip(str(reason))
