from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage

from heavyspot.app.files import write_run_table
from heavyspot.app.ui.balance.correct.vibration_card import LIMIT
from support import TWO_PLANES_ANSWER, at, near
from support.machines import random_machine
from support.user import CTRL, SHIFT, Key

INITIAL = np.array([at(7.2, 238), at(13.5, 296)])
EFFECTS = (
    np.array([[at(4.9, 114), at(4.0, 79)], [at(9.2, 347), at(12.0, 292)]]) - INITIAL[:, None]
) / 2.5


@pytest.fixture
def board(open_table):
    return open_table().page.board


def weights(board):
    return np.array([card.plot.scene.weight for card in board.cards])


def test_the_example_opens_on_ali_and_najems_correction(user):
    user.click(user.window.start.example)
    true = [at(8, 0), at(6, 180), at(6, 225), at(8, 270)]
    assert [at(*weight) for weight in user.shown_weights()] == near(true, 0.05)
    assert all(card.plot.scene.region.size for card in user.page.board.cards)


def test_every_vector_follows_a_drag_and_one_undo_takes_it_back(user, board):
    user.drag(board.cards[0].plot, at(2, 90), at(2, 140), at(1.5, 200))
    assert weights(board) == near([at(1.5, 200), TWO_PLANES_ANSWER[1]], 0.05)
    ends = [track.end for track in board.vibration.plot.tracks]
    assert ends == near(list(INITIAL + EFFECTS @ weights(board)), 1e-9)
    user.press(Key.Key_Z, CTRL)
    assert weights(board) == near(TWO_PLANES_ANSWER, 2e-4)


def test_a_drag_snaps_to_the_optimum_and_shift_makes_it_fine(user, board):
    plot = board.cards[0].plot
    user.drag(plot, at(1, 200), TWO_PLANES_ANSWER[0] + 0.08)
    assert weights(board) == near(TWO_PLANES_ANSWER, 2e-4)
    user.drag(plot, TWO_PLANES_ANSWER[0] - 2, modifiers=SHIFT)
    assert weights(board)[0] - TWO_PLANES_ANSWER[0] == near(-0.2, 0.05)


def test_arrow_keys_and_typed_values_move_the_weight(user, board):
    card = board.cards[0]
    user.type(card.field.mass, "3")
    user.type(card.field.angle, "100")
    card.plot.setFocus()
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_PageDown, Key.Key_Up):
        user.press(key)
    assert user.shown_weights()[0] == (3.05, 92)
    user.press(Key.Key_Home)
    assert weights(board) == near(TWO_PLANES_ANSWER, 2e-4)


def test_a_locked_plane_stays_while_the_other_is_optimised(user, board):
    user.type(board.cards[0].field.mass, "2@30")
    user.click(board.cards[0].lock)
    user.drag(board.cards[0].plot, at(1, 200))
    user.click("Optimise the rest")
    best = -np.linalg.pinv(EFFECTS[:, 1:]) @ (INITIAL + EFFECTS[:, 0] * at(2, 30))
    assert weights(board) == near([at(2, 30), best[0]], 1e-6)
    user.click("Back to optimum")
    assert weights(board) == near(TWO_PLANES_ANSWER, 2e-4)


def test_the_others_can_follow_as_one_weight_moves(user, board):
    user.click("Others follow")
    user.drag(board.cards[1].plot, at(2, 240))
    residual = INITIAL + EFFECTS @ weights(board)
    assert abs(np.vdot(EFFECTS[:, 0], residual)) < 1e-9 < np.linalg.norm(residual)


def test_the_weights_can_be_shown_as_the_rotor_stands_and_as_metal_to_remove(user, board):
    user.click("As it stands")
    trim = np.array(TWO_PLANES_ANSWER) - [0, 2.5]
    assert weights(board) == near(trim, 2e-4)
    assert board.vibration.plot.tracks[0].start == near(at(4.0, 79), 1e-9)
    user.click("Remove")
    assert weights(board) == near(-trim, 2e-4)


def test_a_limit_shades_the_region_and_says_when_one_plane_cannot_do_it(user, board):
    assert not board.cards[0].plot.scene.region.size
    user.type(board.vibration.limit, "2")
    outline = board.cards[0].plot.scene.region
    assert np.abs(outline - TWO_PLANES_ANSWER[0]) == pytest.approx(
        2 / np.abs(EFFECTS[:, 0]).max(), rel=1e-3
    )
    user.type_in_cell(board.vibration.table, 1, LIMIT, "0.5")
    user.type(board.cards[1].field.mass, "9@0")
    assert board.cards[0].plot.scene.unreachable
    assert "over the limit" in user.words


def test_a_new_reading_ends_a_choice_made_for_the_old_one(user, board):
    user.type(board.cards[0].field.mass, "1@0")
    user.press(Key.Key_3, CTRL)
    user.type_in_cell(user.page.readings, 0, 1, "7.21")
    user.press(Key.Key_5, CTRL)
    assert weights(board) == near(TWO_PLANES_ANSWER, 0.01)


@pytest.mark.parametrize("points", [4, 6, 24])
def test_labels_never_hide_each_other(user, tmp_path, points):
    machine = random_machine(np.random.default_rng(points), 4, points, 0.1)
    machine.initial[1:4] = machine.initial[0]
    write_run_table(machine.job(machine.trials(), 0), tmp_path / "job.csv")
    user.open(tmp_path / "job.csv")
    user.window.grab()
    board = user.page.board
    for plot in (board.vibration.plot, *(card.plot for card in board.cards)):
        assert not [
            (a.text, b.text) for a, b in combinations(plot.labels, 2) if a.box.intersects(b.box)
        ]
    names = {f"S{n}" if points <= 6 else str(n) for n in range(1, points + 1)}
    assert names <= {label.text for label in board.vibration.plot.labels}


def test_the_plots_export_as_png_and_svg(user, board, tmp_path):
    for name in ("plots.png", "plots.svg"):
        user.answer_dialogs(tmp_path / name)
        user.press(Key.Key_E, CTRL)
    picture = QImage(str(tmp_path / "plots.png"))
    assert len({picture.pixel(x, 520) for x in range(picture.width())}) > 10
    assert "Add 2.95 g at 50.2°" in "".join(
        ElementTree.parse(tmp_path / "plots.svg").getroot().itertext()
    )
