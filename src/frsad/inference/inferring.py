"""What follows from a job's input, worked out now or read from its saved store."""

from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.messages import counted
from frsad.runtime.job import Job
from frsad.store import export
from frsad.store.database import Selection, Store


def entailed(job: Job, store: Store, only_new: bool = False) -> Selection:
    """What follows from the input, and unless ``only_new`` the input too. A saved store knows it already."""
    if store.saved and job.engine == "fast":
        warn_of_conflicts(job, store.notes["inconsistencies"])
        new: Selection = f"FROM {store.saved}.inferred WHERE {{}}".format
    else:
        entailments = Entailments(store, Inference(store, job))
        warn_of_conflicts(job, len(entailments.closure.conflicts))
        new = entailments.new
    return new if only_new else lambda condition: f"{new(condition)} UNION ALL {export.stated(store)(condition)}"


def warn_of_conflicts(job: Job, count: int) -> None:
    if count:
        found = counted(count, "inconsistency", "inconsistencies")
        job.monitor.warn(f"the input has {found}; frsad explain shows why")
