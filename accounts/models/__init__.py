from accounts.models.audit import AuditEntry
from accounts.models.names import BilingualName
from accounts.models.people import Membership, Organisation, Role, User

__all__ = ["AuditEntry", "BilingualName", "Membership", "Organisation", "Role", "User"]
