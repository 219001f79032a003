package sheet

// The time zone database is built in, because Windows and small containers do not have one.
import _ "time/tzdata"
