"""How catching up stands, for an operator."""

from enum import StrEnum, auto

from safelight.foundation.immutable import immutable
from safelight.model.upgrades import StepProgress
from safelight.stores import upgrades as store
from safelight.usecases.upgrades.steps import STEPS


class StepState(StrEnum):
    WAITING = auto()
    RUNNING = auto()
    DONE = auto()


@immutable
class StepStatus:
    number: int
    title: str
    progress: StepProgress | None

    @property
    def state(self) -> StepState:
        if self.progress is None:
            return StepState.WAITING
        return StepState.RUNNING if self.progress.finished_at is None else StepState.DONE


def of_all_steps() -> list[StepStatus]:
    known = store.all_progress()
    return [StepStatus(step.number, step.title, known.get(step.number)) for step in STEPS]
