"""Correction runs to cut the worst point to 3 %: two planes, four points, 5 % reading error."""

from support.trimming import mean_runs

if __name__ == "__main__":
    for trial in (0.3, 0.5, 1.0):
        classic, ours = mean_runs(1000, trial)
        print(
            f"trials of {trial:.0%} of the unbalance: classic {classic:.2f}, ours {ours:.2f}, "
            f"ratio {ours / classic:.2f}"
        )
