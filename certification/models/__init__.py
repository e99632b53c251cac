from certification.models.applications import Application, Decision, State
from certification.models.certificates import Certificate, LabelCounter

__all__ = ["Application", "Certificate", "Decision", "LabelCounter", "State"]
