//go:build !purego

package modular

func init() {
	hasAVX2, hasAVX512 := useAVX2, useAVX512
	choose := func(avx2, avx512 bool) func() { return func() { useAVX2, useAVX512 = avx2, avx512 } }
	kernels = []kernel{{"go", choose(false, false)}}
	if hasAVX2 {
		kernels = append(kernels, kernel{"avx2", choose(true, false)})
	}
	if hasAVX512 {
		kernels = append(kernels, kernel{"avx512", choose(true, true)})
	}
}
