"""The words in which experts compare two factors, and the clouds they stand for."""

from analysis.ranking.settings import CloudJudgement, CloudSettings, Judgements, saaty

EXACTLY_EQUAL: CloudJudgement = (1, 0, 0)

# Each scale begins with equal importance. The other words fit "A is ... more important than B".
JUDGEMENT_SCALES: dict[str, dict[str, CloudJudgement]] = {
    "Saaty's nine steps": {
        word: saaty(step)
        for step, word in enumerate(
            (
                "equally",
                "slightly",
                "moderately",
                "clearly",
                "strongly",
                "strongly to very strongly",
                "very strongly",
                "very strongly to extremely",
                "extremely",
            ),
            start=1,
        )
    },
    "Five grades (Bian, Sun and Yang 2015)": {
        "equally": (1, 1.4587, 0.005),
        "a little": (1.6240, 2.3603, 0.005),
        "obviously": (2.1204, 3.8194, 0.005),
        "intensely": (4.3528, 6.1820, 0.005),
        "extremely": (6.4218, 9.8556, 0.005),
    },
}

# A fit to Table 7 of Bian, Sun and Yang (2015), which gives each row its own weights and no formula for them.
PUBLISHED_PRESET = CloudSettings(
    judgements=Judgements(
        severity_over_occurrence=EXACTLY_EQUAL,
        severity_over_detection=EXACTLY_EQUAL,
        occurrence_over_detection=EXACTLY_EQUAL,
    ),
    emphasis=0.56,
)
