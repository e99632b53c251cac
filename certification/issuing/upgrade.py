"""Gives labels that release 0.1.0 granted their first stored certificate."""

from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.migrations.executor import MigrationExecutor

from certification.issuing.services import current_issue
from certification.models import Certificate


def issue_missing_certificates(*, using: str = DEFAULT_DB_ALIAS, **signal: Any) -> None:
    """After every migration, since it needs today's models. The PDFs wait for their first download."""
    executor = MigrationExecutor(connections[using])
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        for label in Certificate.objects.measured().filter(issues=None).order_by("pk"):
            current_issue(label)
