"""The process of a job. It takes its order on standard input, and prints changes to the job's fields as JSON lines."""

import json
import sys
from collections.abc import Callable

from gearhouse.pipelines.sync.run_sync import SyncResult
from gearhouse.warehouse.errors import GearhouseError

from .. import api

_FUNCTIONS: dict[str, Callable[..., SyncResult]] = {"add": api.add, "sync": api.sync}


def _report(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


def _progress(reading: str, done: int, total: int) -> None:
    _report(reading=reading, done=done, total=total)


def main() -> None:
    order = json.load(sys.stdin)
    try:
        result = _FUNCTIONS[order["function"]](**order["arguments"], progress=_progress)
    except (GearhouseError, OSError) as error:
        _report(error=str(error))
    except KeyboardInterrupt:
        sys.exit(130)
    else:
        own_notes = tuple(f"{catalog}/{release}: " for catalog, release in result.updated)  # its page shows those
        warnings = [warning for warning in result.warnings if not warning.startswith(own_notes)]
        catalogs = list(dict.fromkeys(catalog for catalog, _ in result.updated))
        _report(messages=[*result.refused, *result.problems, *warnings], catalogs=catalogs)


if __name__ == "__main__":
    main()
