import pytest_asyncio
from lsp_client import connect


@pytest_asyncio.fixture
async def user(tmp_path):
    async with connect(tmp_path) as connected:
        yield connected
