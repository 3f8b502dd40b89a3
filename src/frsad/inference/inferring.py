"""What follows from a job's input, worked out now or read from its saved store."""

from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.messages import counted
from frsad.runtime.job import Job
from frsad.store import export
from frsad.store.database import Selection, Store


def entailed(job: Job, store: Store, only_new: bool = False) -> Selection:
    """Select what follows from the input, and unless ``only_new`` the input too."""
    inferred = _inferred(job, store)
    if only_new:
        return inferred
    return lambda condition: f"{inferred(condition)} UNION ALL {export.stated(store)(condition)}"


def _inferred(job: Job, store: Store) -> Selection:
    if store.saved and job.engine == "fast":
        warn_of_conflicts(job, store.notes["inconsistencies"])
        table = f"{store.saved}.inferred"
        return lambda condition: f"FROM {table} WHERE {condition}"
    entailments = Entailments(store, Inference(store, job))
    warn_of_conflicts(job, len(entailments.closure.conflicts))
    return entailments.new


def warn_of_conflicts(job: Job, count: int) -> None:
    if count:
        inconsistencies = counted(count, "inconsistency", "inconsistencies")
        job.monitor.warn(f"the input has {inconsistencies}; frsad explain shows why")
