//go:build !amd64 || purego

package modular

func (f Field) addMul(dst, src []uint32, c uint32) { f.addMulGeneric(dst, src, c) }

func (f Field) dot(a, b []uint32) uint32 { return f.dotGeneric(a, b) }

func (f Field) combine(dst *Strip, table []Strip, terms []Multiple) {
	f.combineGeneric(dst, table, terms)
}
