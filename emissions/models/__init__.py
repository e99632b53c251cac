from emissions.models.analyses import Analysis, SchemeVersion
from emissions.models.chamber_tests import ChamberTest, Commission, SourceFile
from emissions.models.materials import Category, Material

__all__ = ["Analysis", "Category", "ChamberTest", "Commission", "Material", "SchemeVersion", "SourceFile"]
