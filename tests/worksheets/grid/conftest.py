import pytest


@pytest.fixture
def save(owner, plant):
    """Sends one step as the grid does. Cells are (column, old, new) in the plant's row, or (row, column, old, new)."""

    def send(*cells, by=owner, status=200, **step):
        whole = [(str(plant.row), *cell)[-4:] for cell in cells]
        edits = [dict(zip(("row", "column", "old", "new"), cell, strict=True)) for cell in whole]
        reply = by.browser.post(f"/worksheets/{plant.worksheet}/grid/", {"cells": edits, **step}, "application/json")
        assert reply.status_code == status, reply.content
        return reply.json()

    return send


@pytest.fixture
def state(owner, plant):
    return lambda **query: owner.browser.get(f"/worksheets/{plant.worksheet}/grid/", query).json()
