import sys

from inkwise_app.cli import main

sys.exit(main())
