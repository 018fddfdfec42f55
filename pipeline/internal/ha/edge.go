package ha

import "github.com/zariski/zariski/bridge"

// DescribeEdge writes an edge's guard and assignments, one a line, as a model would.
func DescribeEdge(ring bridge.Ring, edge bridge.Edge) []string {
	p := &printer{ring: ring}
	var lines []string
	for _, condition := range p.conditions(edge.Guard) {
		lines = append(lines, "when "+condition)
	}
	return append(lines, p.updates(edge.Reset, " := ")...)
}
