import sys

from emicert.cli import main

sys.exit(main())
