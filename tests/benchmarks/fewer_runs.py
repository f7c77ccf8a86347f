"""Correction runs to cut the vibration to 3 %: two planes, four points, 5 % reading error."""

from support.trimming import mean_runs

if __name__ == "__main__":
    for change in (0.2, 0.3, 0.5, 0.8):
        classic, ours = mean_runs(500, change)
        print(
            f"trials that change {change:.0%}: classic {classic:.2f}, ours {ours:.2f}, ratio "
            f"{ours / classic:.2f}"
        )
