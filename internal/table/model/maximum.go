package model

import (
	"fmt"
	"time"
)

// PastMaximum returns a warning for each timer that is set, by name, past its maximum.
func (t *Table) PastMaximum(settings map[string]time.Duration) (warnings []string) {
	for _, m := range t.Machines {
		for _, timer := range m.Timers {
			if d := settings[timer.Name]; timer.Maximum > 0 && d > timer.Maximum {
				warnings = append(warnings, fmt.Sprintf("timer %s is set to %g s, past its maximum of %g s in %s", timer.Name, d.Seconds(), timer.Maximum.Seconds(), t.Name))
			}
		}
	}
	return warnings
}
