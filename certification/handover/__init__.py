"""What becomes of cases and labels when a laboratory, a reviewer or a company is put out."""

from accounts.removals import Handover, register
from certification.handover import companies, laboratories, reviewers

register(Handover(companies.touched, companies.carry_out))
register(Handover(laboratories.touched, laboratories.carry_out))
register(Handover(reviewers.touched, reviewers.carry_out, reviewers.successors))
