"""Makes a workspace, with the bundled catalogues or with none."""

from ..sync.plan import make_plan
from ..sync.read_options import ReadOptions
from ..sync.run_sync import SyncResult, follow
from ..workspace.bundled import copy_bundled, create_workspace
from ..workspace.change import changing
from ..workspace.folders import Workspace


def run_init(workspace: Workspace, empty: bool, options: ReadOptions) -> SyncResult:
    create_workspace(workspace)
    with changing(workspace) as change:
        if not empty:
            copy_bundled(workspace, change.journal)
        return follow(change, make_plan(change), options)
