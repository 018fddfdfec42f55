package native_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/zariski/zariski/native"
)

var falseClaims = flag.Uint64("false-claims", 16, "how many claims to try that a simulated run breaks")

// falseClaim returns a model whose claim falls short, by one part in 100 to 100,000, of the highest value that some runs reach.
func falseClaim(seed uint64) (text, kind string) {
	p, kind := newPlant(seed)
	height := plantPoly{termOf(p.between(-1, 1), 0), termOf(p.between(-1, 1), 1)}
	if p.IntN(3) == 0 {
		height = append(height, termOf(p.between(0.1, 1), 0, 0), termOf(p.between(0.1, 1), 1, 1))
	}
	highest := math.Inf(-1)
	for range 12 {
		p.simulate(func(s plantState) { highest = max(highest, height.at(s)) })
	}
	bound := highest - (1+math.Abs(highest))*math.Pow(10, -2-3*p.Float64())
	return fmt.Sprintf("%vclaim m0: %v <= %.7f\n", p, height, bound), kind
}

func TestNoNarrowlyFalseClaimIsProved(t *testing.T) {
	outcomes, refuted := map[string]int{}, uint64(0)
	for seed := *randomFirst; seed < *randomFirst+*falseClaims; seed++ {
		text, kind := falseClaim(seed)
		ctx, cancel := context.WithTimeout(t.Context(), *randomPatience)
		proof, err := native.New(native.Options{}).Prove(ctx, read(t, text))
		cancel()
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		d := proof.Decisions[0]
		switch outcomes[fmt.Sprintf("%s: %s", kind, d.Outcome)]++; {
		case d.Outcome == native.Proved:
			t.Errorf("seed %d is proved:\n%s", seed, text)
		case d.Run != nil:
			refuted++
		default:
			t.Logf("seed %d (%s) is not refuted:\n%s", seed, kind, text)
		}
	}
	t.Logf("%d of %d are refuted: %v", refuted, *falseClaims, outcomes)
	if 2*refuted <= *falseClaims {
		t.Error("most should be refuted")
	}
}
