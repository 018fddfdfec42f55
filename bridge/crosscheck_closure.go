package bridge

import (
	"context"
	"fmt"
)

// checkClosures checks the descriptions that stand in for equations too large to find.
func (c *checker) checkClosures(context.Context) error {
	for q, location := range c.result.Locations {
		switch {
		case location.Closure == nil:
		case location.Closure.Dimension > location.Dimension:
			c.record(q, closureCheck, Refuted, fmt.Sprintf("its dimension cannot be %d, since the equations hold on it", location.Closure.Dimension), nil)
		default:
			c.record(q, closureCheck, Unchecked, "its description is beyond this check", nil)
		}
	}
	return nil
}
