"""Brings the warehouse in step with the workspace: plan, read, stage for the checks, publish."""
