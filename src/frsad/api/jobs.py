"""``validate``, ``infer``, ``explain``, ``shapes``, ``publish`` and ``link``.

Each takes a path, an rdflib graph or dataset, or several of these, and leaves them as they were.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, Unpack, get_args, overload

from frsad.api.inputs import Data, File, Options, inputs, job_for, one_of
from frsad.api.results import LinkedHeading, Publication, Report, public_report
from frsad.editing.repairs.planning import count_mendable
from frsad.errors import OutputError
from frsad.formats.outputs import DEFAULT_FORMAT, named_format
from frsad.runtime import guard, option_checks
from frsad.runtime.job import Withholding
from frsad.validation import validator
from frsad.validation.findings import Severity
from frsad.validation.profiles import PROFILES, Profile, shapes_text
from frsad.validation.user_shapes.checking import ShapesInference

if TYPE_CHECKING:
    from rdflib import Graph

    from frsad.tasks.explaining import Explanation


def validate(
    data: Data,
    *,
    profile: Profile = "frsad",
    shapes: Data = (),
    shapes_inference: ShapesInference = "owlrl",
    ignore: Iterable[str] = (),
    severity: Mapping[str, Literal["violation", "warning", "info"]] | None = None,
    baseline: "File | None" = None,
    **options: Unpack[Options],
) -> Report:
    """Checks the data against the model, SKOS and any further SHACL shapes."""
    one_of("profile", profile, PROFILES)
    one_of("shapes_inference", shapes_inference, get_args(ShapesInference))
    for grade in (severity or {}).values():
        one_of("severity", grade, list(Severity))
    criteria = validator.Criteria(
        profile,
        list(inputs(shapes)),
        {ignore} if isinstance(ignore, str) else set(ignore),
        {rule: Severity(grade) for rule, grade in (severity or {}).items()},
        None if baseline is None else os.fspath(baseline),
        shapes_inference=shapes_inference,
        count_mendable=count_mendable,
    )
    return public_report(validator.validate(job_for(data, options), criteria))


@overload
def infer(data: Data, output: None = None, *, only_new: bool = False, **options: Unpack[Options]) -> "Graph": ...
@overload
def infer(data: Data, output: File, *, only_new: bool = False, **options: Unpack[Options]) -> None: ...
def infer(
    data: Data, output: "File | None" = None, *, only_new: bool = False, **options: Unpack[Options]
) -> "Graph | None":
    """The data with all that follows from it under OWL 2 RL.

    The result is a new graph, or a dataset if the data has named graphs. With ``output`` it goes to that file
    instead, in the format that the extension names; ``.frsad`` makes a saved store.
    """
    job = job_for(data, options)
    if output is None:
        from frsad.inference.in_memory import inferred_graph

        return inferred_graph(job, only_new)
    from frsad.editing.output import allow_replacing_input, write_data

    output_format = named_format(None, os.fspath(output)) or DEFAULT_FORMAT
    with guard.run():
        if not only_new:
            allow_replacing_input(job, os.fspath(output), output_format)
        write_data(job, os.fspath(output), output_format, infers=True, only_new=only_new)
    return None


def explain(data: Data, triple: str | None = None, *, all: bool = False, **options: Unpack[Options]) -> "Explanation":
    """Shows why a triple holds. Without one, it shows why the data is inconsistent."""
    from frsad.tasks.explaining import explain_inconsistencies, explain_triple

    job = job_for(data, options)
    return explain_inconsistencies(job, all) if triple is None else explain_triple(job, triple)


def shapes(profile: Profile = "frsad") -> str:
    """A profile's SHACL shapes as one Turtle text, for other engines."""
    one_of("profile", profile, PROFILES)
    return shapes_text(profile)


def publish(
    data: Data,
    output: File,
    *,
    base_url: str | None = None,
    formats: Iterable[str] = (),
    templates: "File | None" = None,
    strict: bool = False,
    title: str | None = None,
    logo: "File | None" = None,
    accent: str | None = None,
    accent_dark: str | None = None,
    language: str | None = None,
    notation_order: Mapping[str, Literal["decimal", "natural"]] | None = None,
    previous: Data = (),
    hide_notations: bool = False,
    last: Iterable[str] = (),
    folder: Mapping[str, str] | None = None,
    pages: "File | None" = None,
    withhold: Iterable[str] = (),
    include_private: bool = False,
    profile: Profile = "frsad",
    shapes: Data = (),
    shapes_inference: ShapesInference = "owlrl",
    **options: Unpack[Options],
) -> Publication:
    """Builds a static site in the folder ``output``."""
    from frsad.site import publisher
    from frsad.site.settings import Settings, folders_named, formats_named

    one_of("profile", profile, PROFILES)
    one_of("shapes_inference", shapes_inference, get_args(ShapesInference))
    for order in (notation_order or {}).values():
        one_of("notation_order", order, ("decimal", "natural"))
    withholding = Withholding([withhold] if isinstance(withhold, str) else list(withhold), include_private)
    job = replace(job_for(data, options), withholding=withholding)
    criteria = validator.Criteria(profile, list(inputs(shapes)), shapes_inference=shapes_inference)
    settings = Settings(
        job.reading.namespace,
        option_checks.web_address(base_url),
        formats_named([formats] if isinstance(formats, str) else formats),
        None if templates is None else os.fspath(templates),
        strict,
        title,
        None if logo is None else os.fspath(logo),
        option_checks.colour(accent),
        option_checks.colour(accent_dark),
        option_checks.language_tag(language),
        notation_order or {},
        list(inputs(previous)),
        hide_notations,
        [last] if isinstance(last, str) else list(last),
        folders_named(folder or {}),
        None if pages is None else os.fspath(pages),
    )
    try:
        with guard.run():
            done = publisher.publish(job, os.fspath(output), settings, criteria)
    except OSError as error:
        raise OutputError(f"{error.filename or output}: {(error.strerror or str(error)).lower()}") from None
    return Publication(done.namespace, done.pages, public_report(done.report))


def link(
    catalogue: File,
    authority: Data,
    output: "File | None" = None,
    *,
    report: "File | None" = None,
    thesaurus: Iterable[str] = (),
    heading_column: str | None = None,
    language: str | None = None,
    **options: Unpack[Options],
) -> tuple[LinkedHeading, ...]:
    """Matches the headings of MARC records or of a spreadsheet's column, and tells what became of each."""
    from frsad.linking import linker

    codes = [thesaurus] if isinstance(thesaurus, str) else list(thesaurus)
    wanted = linker.LinkOptions(codes, (option_checks.language_tag(language) or "").lower(), heading_column)
    written, listed = (None if file is None else os.fspath(file) for file in (output, report))
    with guard.run():
        headings, _ = linker.link(job_for(authority, options), os.fspath(catalogue), written, listed, wanted)
    return tuple(LinkedHeading(*heading) for heading in headings)
