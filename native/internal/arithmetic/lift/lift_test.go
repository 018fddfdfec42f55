package lift

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/zariski/zariski/internal/exact"
	"github.com/zariski/zariski/native/internal/algebra/factor"
	"github.com/zariski/zariski/native/internal/arithmetic/modpoly"
)

const testVars = 3

// A box specialises known polynomials, and counts how often it is asked to.
type box struct {
	domain Domain
	want   []exact.Poly
	// tamper, if set, may spoil the image of the given number.
	tamper func(call int64, r modpoly.Ring, image []modpoly.Poly) error
	reject bool
	calls  atomic.Int64
}

// boxOf hides z and a monic polynomial in x and y with the given coefficients.
func boxOf(d Domain, coeffs ...exact.Scalar) *box {
	terms := []exact.Term{{Monomial: exact.Power(0, len(coeffs)+1), Coeff: exact.Int(1)}}
	for i, c := range coeffs {
		terms = append(terms, exact.Term{Monomial: exact.Power(1, i), Coeff: c})
	}
	return &box{domain: d, want: []exact.Poly{exact.Var(2), exact.FromTerms(terms)}}
}

func (b *box) image(_ context.Context, at Point) ([]modpoly.Poly, error) {
	call, r := b.calls.Add(1), modpoly.Ring{Field: at.Field, Vars: testVars}
	image := make([]modpoly.Poly, len(b.want))
	for i, f := range b.want {
		var ok bool
		if image[i], ok = at.Poly(r, f); !ok {
			return nil, ErrUnlucky
		}
	}
	if b.tamper != nil {
		return image, b.tamper(call, r, image)
	}
	return image, nil
}

func firstPoint(d Domain) (at Point) {
	for at = range d.Points(context.Background(), 1) {
		break
	}
	return at
}

func (b *box) lift(ctx context.Context) ([]exact.Poly, error) {
	at := firstPoint(b.domain)
	first, err := b.image(ctx, at)
	if err != nil {
		return nil, err
	}
	return Polys(ctx, b.domain, testVars, at, first, b.image, func(got []exact.Poly) (bool, error) {
		return !b.reject && slices.EqualFunc(got, b.want, exact.Poly.Equal), nil
	})
}

// expect checks that the polynomials are recovered from at most so many images.
func (b *box) expect(t *testing.T, images int64) {
	t.Helper()
	got, err := b.lift(t.Context())
	if err != nil || !slices.EqualFunc(got, b.want, exact.Poly.Equal) {
		t.Fatalf("not recovered after %d images: %v", b.calls.Load(), err)
	}
	t.Logf("%d images", b.calls.Load())
	if b.calls.Load() > images {
		t.Errorf("used %d images, want at most %d", b.calls.Load(), images)
	}
}

func huge(bits int) exact.Scalar { return exact.Frac(5, 3).Pow(bits / 4).Add(exact.Int(1)) }

// randomSum returns a sum of terms in the parameters, of at most the degree.
func randomSum(rng *rand.Rand, params, terms, degree int) (sum exact.Scalar) {
	for range terms {
		term := exact.Int((1 + rng.Int64N(5)) * (1 - 2*rng.Int64N(2)))
		for range rng.IntN(degree + 1) {
			term = term.Mul(exact.Param(rng.IntN(params)))
		}
		sum = sum.Add(term)
	}
	return sum
}

func TestImagesUsed(t *testing.T) {
	a, b, c, unit := exact.Param(0), exact.Param(1), exact.Param(2), exact.Int(1)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, test := range []struct {
		name   string
		params int
		images int64
		coeffs []exact.Scalar
	}{
		{"small rationals", 0, 1, []exact.Scalar{exact.Frac(-3, 7), exact.Int(100)}},
		{"thousands of bits", 0, 200, []exact.Scalar{huge(4000), unit}},
		{"idle parameters", 100, 2, []exact.Scalar{exact.Frac(1, 2)}},
		{"circuit", 3, 3, []exact.Scalar{c.Div(a.Mul(b)), a.Inv(), c.Neg()}},
		{"low degree", 3, 20, []exact.Scalar{c.Div(a.Add(b)), a.Mul(b).Div(a.Add(b))}},
		{"high powers", 2, 4, []exact.Scalar{b.Pow(37).Div(a.Pow(125)).Neg()}},
		{"huge powers", 100, 60, []exact.Scalar{b.Pow(100003).Div(a.Pow(700001)).Add(c)}},
		{"high degree below", 2, 400, []exact.Scalar{a.Div(a.Pow(40).Sub(b.Pow(37)))}},
		{"many quadratic", 100, 130, []exact.Scalar{randomSum(rng, 100, 80, 2), randomSum(rng, 100, 5, 1)}},
		{"many quartic", 60, 120, []exact.Scalar{randomSum(rng, 60, 12, 4)}},
		{"many below", 50, 130, []exact.Scalar{randomSum(rng, 50, 30, 2).Div(randomSum(rng, 50, 10, 1))}},
		{"large and symbolic", 2, 120, []exact.Scalar{huge(400).Mul(a).Add(b).Div(a.Add(huge(100)))}},
	} {
		t.Run(test.name, func(t *testing.T) { boxOf(Domain{Params: test.params}, test.coeffs...).expect(t, test.images) })
	}
}

// testTower returns Q(sqrt(2), the cube root of 1 + sqrt(2)).
func testTower(t *testing.T) *exact.Tower {
	tower, s, err := exact.Sqrt(t.Context(), nil, exact.Int(2), factor.Rational)
	if err != nil {
		t.Fatal(err)
	}
	x := exact.Var(0)
	tower, _, err = exact.Root(t.Context(), tower, x.Mul(x).Mul(x).Sub(exact.Const(s.Add(exact.Int(1)))), big.NewRat(1, 1), factor.Rational)
	if err != nil {
		t.Fatal(err)
	}
	return tower
}

func TestRandomCoefficients(t *testing.T) {
	tower := testTower(t)
	for seed := range uint64(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 3))
			d := Domain{Params: rng.IntN(5)}
			if seed%3 == 0 {
				d.Numbers = tower
			}
			coeffs := make([]exact.Scalar, 3)
			for i := range coeffs {
				degree := min(3, 2*d.Params)
				coeffs[i] = randomSum(rng, d.Params, 3, degree).Mul(huge(rng.IntN(40)))
				for j := range d.Numbers.Len() {
					coeffs[i] = coeffs[i].Add(randomSum(rng, d.Params, 1, degree)).Mul(d.Numbers.Number(j))
				}
				if den := randomSum(rng, d.Params, rng.IntN(4), degree); !den.IsZero() {
					coeffs[i] = coeffs[i].Div(den)
				}
			}
			boxOf(d, coeffs...).expect(t, 2000)
		})
	}
}

func TestTermsThatVanishAtFirst(t *testing.T) {
	d := Domain{Params: 1}
	at, a := firstPoint(d), exact.Param(0)
	prime := exact.Int(int64(at.Field.P))
	boxOf(Domain{}, prime).expect(t, 10)
	boxOf(d, a.Sub(exact.Int(int64(at.Params[0])))).expect(t, 30)
	boxOf(d, prime.Mul(a).Add(exact.Int(1))).expect(t, 30)
}

func TestOneBadImageIsSurvived(t *testing.T) {
	spoilers := map[string]func(modpoly.Ring, []modpoly.Poly) error{
		"refused":     func(modpoly.Ring, []modpoly.Poly) error { return ErrUnlucky },
		"other lead":  func(r modpoly.Ring, image []modpoly.Poly) error { image[0] = r.Var(1); return nil },
		"wrong value": func(r modpoly.Ring, image []modpoly.Poly) error { image[1] = r.Add(image[1], r.Const(7)); return nil },
		"extra term":  func(r modpoly.Ring, image []modpoly.Poly) error { image[1] = r.Add(image[1], r.Var(2)); return nil },
	}
	for name, spoil := range spoilers {
		for params, c := range []exact.Scalar{huge(200), huge(60).Div(exact.Param(0).Add(exact.Int(2)))} {
			for bad := int64(2); bad < 12; bad += 2 {
				t.Run(fmt.Sprint(name, params, bad), func(t *testing.T) {
					b := boxOf(Domain{Params: params}, c)
					b.tamper = func(call int64, r modpoly.Ring, image []modpoly.Poly) error {
						if call != bad {
							return nil
						}
						return spoil(r, image)
					}
					b.expect(t, 150)
				})
			}
		}
	}
}

func TestGivingUp(t *testing.T) {
	rejected, wrongFirst, oddFirst := boxOf(Domain{}, huge(8)), boxOf(Domain{}, huge(8)), boxOf(Domain{}, huge(100))
	rejected.reject = true
	wrongFirst.tamper = func(call int64, r modpoly.Ring, image []modpoly.Poly) error {
		if call == 1 {
			image[1] = r.Add(image[1], r.Const(123456789))
		}
		return nil
	}
	oddFirst.tamper = func(call int64, r modpoly.Ring, image []modpoly.Poly) error {
		if call == 1 {
			image[0] = r.Var(1)
		}
		return nil
	}
	for i, b := range []*box{rejected, wrongFirst, oddFirst} {
		if _, err := b.lift(t.Context()); !errors.Is(err, ErrUnlucky) || b.calls.Load() > 20 {
			t.Errorf("box %d: %v after %d images, want ErrUnlucky soon", i, err, b.calls.Load())
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	b := boxOf(Domain{}, huge(4000))
	b.tamper = func(call int64, _ modpoly.Ring, _ []modpoly.Poly) error {
		if call == 20 {
			cancel()
		}
		return nil
	}
	if _, err := b.lift(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestNoPolynomials(t *testing.T) {
	(&box{}).expect(t, 1)
	(&box{domain: Domain{Params: 2}}).expect(t, 2)
}
