"""The answers to the user tasks as JSON."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict

from frsad.model.themas import Thema
from frsad.tasks.results import Aboutness, Exploration, Identification, Match, Selection


def matches(found: Sequence[Match]) -> str:
    return _text({"matches": [_match(match) for match in found]})


def _match(match: Match) -> dict[str, object]:
    thema = match.thema
    return _brief(thema) | {
        "name": match.name,
        "fit": match.fit,
        "types": thema.types,
        "deprecated": thema.is_deprecated,
        "schemes": _briefs(thema.schemes),
        "broader": _briefs(thema.broader),
        "own": thema.is_own,
        "used_with": _briefs(match.used_with),
    }


def works(found: Sequence[Aboutness]) -> str:
    return _text({"works": [_work(aboutness) for aboutness in found]})


def _work(aboutness: Aboutness) -> dict[str, object]:
    return _brief(aboutness.work) | {"subject": _brief(aboutness.subject), "through": aboutness.through}


def identification(answer: Identification) -> str:
    return _text(
        {
            "thema": _record(answer.thema),
            "matched": [asdict(nomen) for nomen in answer.nomens],
            "look_alikes": [_record(thema) for thema in answer.look_alikes],
        }
    )


def selection(answer: Selection) -> str:
    return _text(_selection(answer))


def _selection(answer: Selection) -> dict[str, object]:
    return {
        "thema": _brief(answer.thema),
        "nomen": asdict(answer.nomen),
        "reasons": answer.reasons,
        "caption": answer.caption,
        "used_with": [_selection(other) for other in answer.used_with],
    }


def exploration(answer: Exploration) -> str:
    return _text(
        {
            "thema": _record(answer.thema),
            "paths": [_briefs(path) for path in answer.paths],
            "descendants": [_brief(thema) | {"depth": depth} for depth, thema in answer.descendants],
            "relationships": _links(answer.relationships),
        }
    )


def path(start: Thema, steps: Sequence[tuple[str, Thema]]) -> str:
    return _text({"thema": _brief(start), "path": _links(steps)})


def _record(thema: Thema) -> dict[str, object]:
    return _brief(thema) | {
        "types": thema.types,
        "schemes": _briefs(thema.schemes),
        "deprecated": thema.is_deprecated,
        "replaced_by": _briefs(thema.replaced_by),
        "nomens": [asdict(nomen) for nomen in thema.nomens],
        "notes": [{"kind": kind, "text": text} for kind, text in thema.notes],
        "broader": _briefs(thema.broader),
        "narrower": _briefs(thema.narrower),
        "related": _links(thema.related),
        "mappings": _links(thema.mappings),
        "other": [{"property": name, "value": value} for name, value in thema.other],
        "own": thema.is_own,
        "parents": _links(thema.parents),
        "children": _links(thema.children),
        "components": [{"iri": part.iri if part else None, "label": text} for text, part in thema.components],
        "subdivisions": _briefs(thema.subdivisions),
        "subjects": _links(thema.subjects),
        "works": _links(thema.works),
    }


def _brief(thema: Thema) -> dict[str, object]:
    return {"iri": thema.iri, "label": thema.label}


def _briefs(themas: Iterable[Thema]) -> list[dict[str, object]]:
    return [_brief(thema) for thema in themas]


def _links(links: Iterable[tuple[str, Thema]]) -> list[dict[str, object]]:
    return [{"relationship": relationship} | _brief(thema) for relationship, thema in links]


def _text(answer: object) -> str:
    return json.dumps(answer, ensure_ascii=False, indent=2) + "\n"
