from heavyspot.app.ui.table import Cell, Table


def test_a_table_may_start_with_nothing_in_it(qtbot):
    table = Table("Pieces")
    qtbot.addWidget(table)
    table.fill([], [])
    assert table.model().rowCount() == 0
    table.fill(["Plane"], [[Cell("Left")]], [120])
    assert (table.cell(0, 0).text, table.columnWidth(0)) == ("Left", 120)
