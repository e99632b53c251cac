from accounts.models.audit import AuditEntry
from accounts.models.names import BilingualName
from accounts.models.people import Membership, Organisation, Role, User
from accounts.models.tokens import ApiToken

__all__ = ["ApiToken", "AuditEntry", "BilingualName", "Membership", "Organisation", "Role", "User"]
