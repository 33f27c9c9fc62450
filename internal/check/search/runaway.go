package search

import "example.com/shall/internal/table/model"

// runawayDistance is further than a protocol counts in a model that can be searched.
const runawayDistance = 100

// runaway names a counter that has gone far from where it started, as the likely
// reason why a search met a limit. It is "" if there is none.
func (c *catalog) runaway() string {
	for _, locals := range c.locals {
		for _, l := range locals {
			for _, v := range l.node.Machine.Vars {
				if moved := l.node.Vars[v.Index] - locals[0].node.Vars[v.Index]; v.Type.Kind == model.Int && max(moved, -moved) > runawayDistance {
					return "; does " + v.Name + " grow without bound?"
				}
			}
		}
	}
	return ""
}
