"""``publish``."""

import os
from dataclasses import dataclass, replace
from typing import Unpack

from frsad.api.inputs import Data, File, prepare
from frsad.api.keywords import PublishKeywords
from frsad.api.options import PublishOptions
from frsad.api.reports import Report
from frsad.errors import OutputError
from frsad.messages import counted
from frsad.runtime import guard
from frsad.site import publisher
from frsad.validation.findings import Severity
from frsad.validation.reports import text


@dataclass(frozen=True, slots=True)
class Publication:
    """The result of a build.

    The report has the violations only. If they stopped a strict build, there is no namespace and no page.
    """

    namespace: str | None
    pages: int
    report: Report


@guard.run()
def publish(data: Data, output: File, **keywords: Unpack[PublishKeywords]) -> Publication:
    """Build a static site in the folder ``output``."""
    job, options = prepare(data, PublishOptions, keywords)
    job = replace(job, withholding=options.withholding)
    try:
        build = publisher.publish(job, os.fspath(output), options.settings, options.criteria)
    except OSError as error:
        raise OutputError(f"{error.filename or output}: {(error.strerror or str(error)).lower()}") from None
    verdict = build.report
    if build.namespace is None:
        job.monitor.sum_up("".join(text.pieces(text.capped(verdict))) + "Nothing was published.")
    else:
        if not verdict.conforms:
            violations = counted(verdict.count(Severity.VIOLATION), "violation")
            rules = ", ".join(f"{group.count:,} {group.rule.id}" for group in verdict.groups)
            job.monitor.warn(f"{violations} ({rules}); frsad validate lists them")
        job.monitor.sum_up(f"Published {counted(build.pages, 'page')} for {build.namespace} in {output}")
    return Publication(build.namespace, build.pages, Report(verdict))
