from support import TWO_PLANES, at, near


def test_after_a_weak_trial_the_main_button_plans_a_larger_one(open_table):
    user = open_table("Run,Fan [g],Bearing [mm/s]\nInitial,,5@40\nTrial 1,5@0,5.2@40")
    assert (user.page.primary.text(), user.page.regardless.text()) == (
        "Run a larger trial",
        "Fit these regardless",
    )
    user.next()
    assert user.page.run.weights == near({"Fan": 0.025}, 1e-9)


def test_one_click_goes_from_a_failing_optimum_into_the_green(open_table):
    user = open_table(
        "Run,Condition,Fan [g],B [mm/s]\nInitial,Cold,,10@0\nInitial,Hot,,16@0\n"
        "Trial,Cold,5@180,5@0\nTrial,Hot,5@180,11@0"
    )
    assert not user.page.to_safest.isVisible()
    for line, limit in enumerate(("5", "2")):
        user.type_in_cell(user.page.board.vibration.table, line, 3, limit)
    user.click("Into the green")
    assert [at(*weight) for weight in user.shown_weights()] == near([at(14.3, 180)], 1e-3)


def test_after_a_good_check_run_the_close_up_is_closer_than_its_plot(open_table):
    user = open_table(TWO_PLANES + "Check 1,2.95@50.2,2.84@278.1,0.1@10,0.12@200")
    user.window.show_step(4)
    user.type(user.page.board.vibration.limit, "1.5")
    for standpoint in ("As it stands", "All weights off"):
        user.click(standpoint)
        for card in user.page.board.cards:
            assert card.close_up.dial.span < card.plot.dial.span
