from celery import shared_task

from emissions.services import analyses


@shared_task
def run_analysis(analysis_id: int) -> None:
    analyses.run_analysis(analysis_id)


@shared_task
def sweep_analyses() -> None:
    analyses.sweep()
