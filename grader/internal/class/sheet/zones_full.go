package sheet

import (
	// The time zone database is built in, because Windows and small containers do not have one.
	_ "time/tzdata"
)
