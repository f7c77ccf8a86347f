"""Every scenario on five machines, as the coach plays it and as a wrong approach does."""

import statistics

from heavyspot.app.training.scenario_file import built_in_paths, read_scenario
from support.trainee import WRONG_APPROACHES, Trainee

MACHINES = 5

if __name__ == "__main__":
    for path in built_in_paths():
        scenario = read_scenario(path)
        seed, approach, coached, wrong = scenario.seed, WRONG_APPROACHES[path.stem], [], []
        for _ in range(MACHINES):
            coached.append(Trainee(scenario, seed).follow_the_coach().score.total)
            wrong.append(approach(Trainee(scenario, seed)).score.total)
            seed = scenario.seed_after(seed)
        lower = sum(one < other for one, other in zip(wrong, coached, strict=True))
        print(
            f"{path.stem}: coach {statistics.mean(coached):.0f} (least {min(coached)}), "
            f"{approach.__name__} {statistics.mean(wrong):.0f} (most {max(wrong)}), "
            f"lower on {lower} of {MACHINES}"
        )
