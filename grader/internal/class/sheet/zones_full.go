package sheet

import _ "time/tzdata" // Windows has no list of zones, nor has a small container
